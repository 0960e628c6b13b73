"""Where a tour goes: the terminal, JSON, a TSPLIB file, a route and a picture."""

import json
import logging
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.files.text import READ_LOG, naming, printable, remark
from finetsp.files.writing import is_open_as, require_writable

if TYPE_CHECKING:
    from finetsp.algorithms.model.instance import Instance
    from finetsp.algorithms.model.move import Move

_SHOWN_NODES = 60
_ROUTE_TYPES = (".csv", ".geojson")
IMAGE_TYPES = (".png", ".pdf", ".svg", ".jpg", ".jpeg")
DISK_FULL = "finetsp: no space is left on the disk. Free some, and run again"


class _Readings(logging.Handler):
    """Keeps the lines on what was read until there is a result, so that a refusal stays one line."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.lines.append(record.getMessage())


_READINGS = _Readings()


def listen_to_readers() -> None:
    logger = logging.getLogger(READ_LOG)
    logger.setLevel(logging.INFO)
    logger.addHandler(_READINGS)


def say(text: object, err: bool = False) -> None:
    """Print what may hold a user's names."""
    click.echo(printable(str(text)), err=err)


def say_what_was_read() -> None:
    while _READINGS.lines:
        click.echo(_READINGS.lines.pop(0), err=True)


def remark_on_numbering(instance: "Instance") -> None:
    """For a tour whose file counts from 0."""
    remark(f"the tour counts its nodes from 0, but they are shown by their ids: its node 0 is {instance.ids[0]} here")


def input_options(command: Callable[..., Any]) -> Callable[..., Any]:
    help_text = (
        "One block, sheet or member of the file, by its name or its number from 1. 'all' joins blocks of points."
    )
    command = click.option("--part", metavar="NAME", help=help_text)(command)
    command = click.option("--globe", is_flag=True, help="The coordinates are latitude and longitude.")(command)
    help_text = "The two columns of coordinates, by name or number; or the one column of weights in a list of edges."
    return click.option("--columns", default="", metavar="A,B", help=help_text)(command)


def time_limit_option(command: Callable[..., Any]) -> Callable[..., Any]:
    help_text = "Stop searching after this long, with what has been found."
    return click.option("--time-limit", "seconds", type=float, metavar="SECONDS", help=help_text)(command)


def output_options(command: Callable[..., Any]) -> Callable[..., Any]:
    command = click.option("--json", "as_json", is_flag=True, help="Print one JSON object, with the whole tour.")(
        command
    )
    command = click.option("--plot", metavar="IMAGE", help="Draw the tour, as .png, .pdf, .svg or .jpg.")(command)
    command = click.option("--route", metavar="FILE", help="Write the stops in order, as .csv or .geojson.")(command)
    return click.option("--out", metavar="TOUR", help="Write the tour as a TSPLIB file.")(command)


def length_line(length: float, instance: "Instance") -> str:
    return f"length  {f'{length:.15g} {instance.unit}'.strip()} ({instance.metric})"


def check_destinations(files: Sequence[str | None], plot: str | None, source: str | None = None) -> None:
    """Before the work starts, so that a typo in a path does not cost the result."""
    taken = [Path(source).resolve()] if source else []
    for path in map(Path, filter(None, (*files, plot))):
        if path.resolve() in taken or (source == "-" and path.is_file() and is_open_as(path, 0)):
            raise InputError(f"{path}: writing there would overwrite the input or another output")
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, not a file")
        if not path.exists() and not os.access(path.resolve().parent, os.W_OK | os.X_OK):
            raise InputError(f"{path}: the folder does not exist or cannot be written to")
        with naming(path):
            require_writable(path)
        taken.append(path.resolve())
    if plot:
        require_known("image type", Path(plot).suffix.lower(), IMAGE_TYPES)


@dataclass(frozen=True)
class Destinations:
    source: str
    out: str | None
    plot: str | None
    as_json: bool
    route: str | None = None

    def __post_init__(self) -> None:
        check_destinations([self.out, self.route], self.plot, self.source)
        if self.route:
            require_known("ending for a route", Path(self.route).suffix.lower(), _ROUTE_TYPES)

    def read(self, columns: str, globe: bool, part: str | None) -> "Instance":
        """The source's instance, if it suits these destinations."""
        from finetsp.files.instances.reading import read_instance

        instance = read_instance(self.source, columns=columns.split(",") if columns else (), globe=globe, part=part)
        if self.plot and instance.layout is None:
            raise InputError(f"{self.source}: --plot needs coordinates, and this file has only a matrix")
        if self.route:
            from finetsp.files.routes import check_route

            check_route(Path(self.route), instance)
        return instance

    def draw(
        self, instance: "Instance", order: Any, title: str, move: "Move | None" = None, turn: int | None = None
    ) -> None:
        if self.plot:
            import numpy as np

            from finetsp.commands.tour_picture import save_tour

            title = printable(f"{Path(self.source).name}: {title}")
            save_tour(Path(self.plot), instance, np.asarray(order), title, move, turn)

    def deliver(self, instance: "Instance", order: Any, facts: dict[str, Any], lines: list[str]) -> None:
        from finetsp.files.routes import write_route
        from finetsp.files.tours import write_tour

        say_what_was_read()
        ids = instance.ids[order].tolist()
        try:
            if self.out:
                write_tour(self.out, order, instance)
                if Path(self.out).suffix.lower() in (*_ROUTE_TYPES, ".json", ".xlsx"):
                    remark(f"{self.out} is a TSPLIB tour, whatever its ending; for a table or a map, use --route")
            if self.route:
                write_route(Path(self.route), instance, order)
        finally:  # A full disk must not cost the printed result too.
            more = f" ... ({len(ids):,} in all; see --route, --out or --json)" if len(ids) > _SHOWN_NODES else ""
            lines = [*lines, f"tour    {' '.join(map(str, ids[:_SHOWN_NODES]))}{more}"]
            facts = facts | {"tour": ids}
            if instance.names:
                facts["names"] = [instance.names[vertex] for vertex in order]
                lines.append(f"names   {', '.join(facts['names'][:_SHOWN_NODES])}{more and ' ...'}")
            say(json.dumps(facts) if self.as_json else "\n".join(lines))

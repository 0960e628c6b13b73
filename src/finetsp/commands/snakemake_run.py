"""Running Snakemake as a child: its flags, its environment, its log, and stopping it."""

import json
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import click
import platformdirs
import psutil

from finetsp.algorithms.runtime.errors import require_known
from finetsp.algorithms.runtime.sources import PACKAGE
from finetsp.commands.output import say
from finetsp.commands.progress import follow
from finetsp.commands.steps import EVENTS
from finetsp.experiments.planning.workflow import SETTINGS_VARIABLE
from finetsp.experiments.processes import die_with_parent

_DRY = {"-n", "-np", "-pn", "--dry-run", "--dryrun"}
ASKING = _DRY | {"--dag", "--rulegraph", "--filegraph", "--summary", "-S", "--lint", "--list", "-l", "-h", "--help"}
_SHOWN_LINES = 60
_CANCELLING_SECONDS = 90


class Ending(NamedTuple):
    status: int
    done: set[str]  # The keys of the jobs that were done.


def _plain_flag(flag: str, out: Path) -> str:
    """Our profile is found in the package, and a target starts at the output folder."""
    if flag == "profiles/slurm" and not Path(flag).exists():
        return str(PACKAGE / flag)
    path = Path(flag).absolute()
    if path.is_relative_to(out / "results") or path.is_relative_to(out / "plots"):
        return str(path.relative_to(out))
    return flag


def take_settings(flags: list[str], settings: dict[str, Any], out: Path) -> list[str]:
    """Snakemake's flags, less a `--config`, which goes into `settings`."""
    words: list[str] = []
    for flag in flags:
        words += flag.split("=", 1) if flag.startswith("--config=") else [flag]
    kept, is_in_config = [], False
    for word in words:
        if is_in_config and "=" in word and not word.startswith("-"):
            key, _, value = word.partition("=")
            require_known("config key", key, settings)
            settings[key] = value.split(",") if key in ("only", "families") else value
            continue
        is_in_config = word in ("--config", "-C")
        if word == "headline":  # Snakemake's rule of that name.
            settings["headline"] = True
        if not is_in_config:
            kept.append(_plain_flag(word, out))
    return kept


def _cache_folders(out: Path) -> dict[str, str]:
    """Where the user's cache cannot be written, Snakemake, Numba and Matplotlib get one in the output folder."""
    usual = platformdirs.user_cache_path()
    nearest = next(folder for folder in (usual, *usual.parents) if os.path.exists(folder))
    if nearest.is_dir() and os.access(nearest, os.W_OK) and not nearest.is_relative_to("/proc"):
        return {}
    return dict.fromkeys(["XDG_CACHE_HOME", "MPLCONFIGDIR"], str(out / ".snakemake" / "cache"))


def _prepare_child(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # A shell makes its background jobs ignore it.
    die_with_parent(parent)


class _StopError(Exception):
    """We were asked to end, and Snakemake was not told."""


@contextmanager
def _stopping_on_request() -> Iterator[None]:
    def stop(number: int, frame: object) -> None:
        raise _StopError

    wanted = [number for number in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(number) != signal.SIG_IGN]
    before = {number: signal.signal(number, stop) for number in wanted}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _cancel(process: "subprocess.Popen[bytes]") -> None:
    """Do what Ctrl-C does. Only then does Snakemake cancel its jobs on a cluster."""
    with suppress(psutil.Error):
        snakemake = psutil.Process(process.pid)
        for each in (snakemake, *snakemake.children()):
            with suppress(psutil.Error):
                each.send_signal(signal.SIGINT)
    try:
        process.wait(_CANCELLING_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()


def _show_fault(log: Path) -> None:
    lines = log.read_text(errors="replace").splitlines()
    first = next((at for at, line in enumerate(lines) if "Error" in line or "Exception" in line), 0)
    say("\n".join(lines[first : first + _SHOWN_LINES]), err=True)


def run_snakemake(out: Path, results: Path, settings: Any, flags: list[str], pending: dict[str, float]) -> Ending:
    command = [sys.executable, "-P", "-m", "snakemake", "-s", str(PACKAGE / "Snakefile"), "-d", str(out)]
    command += ["--workflow-profile", str(PACKAGE / "profiles" / "default"), *flags]
    environment = os.environ | _cache_folders(out) | {SETTINGS_VARIABLE: json.dumps(settings | {"announce": False})}
    is_aloud = bool({"--verbose", *ASKING} & set(flags))
    log_path = results / "logs" / "snakemake.log"
    log_path.parent.mkdir(exist_ok=True)
    (results / EVENTS).write_text("")
    prepare = partial(_prepare_child, os.getpid())
    with open(log_path, "w") as log:
        streams: Any = {"stdout": sys.stderr if _DRY & set(flags) else None, "stderr": None if is_aloud else log}
        with subprocess.Popen(command, env=environment, preexec_fn=prepare, **streams) as process:
            try:
                with _stopping_on_request():
                    done = follow(process, results / EVENTS, pending, with_bar=not is_aloud)
            except KeyboardInterrupt:
                process.wait()  # It got the signal too, and is cleaning up.
                raise
            except _StopError:
                _cancel(process)
                raise click.Abort from None
    has_failed = process.returncode != 0
    lacks_report = "report" in pending and "report" not in done
    if (has_failed and lacks_report) or (not done and (flags or has_failed)):
        _show_fault(log_path)
    if has_failed and not is_aloud:
        click.echo(f"Snakemake's log: {os.path.relpath(log_path)}", err=True)
    return Ending(process.returncode, done)

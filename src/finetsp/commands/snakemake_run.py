"""Running Snakemake as a child: its flags, its environment, its log, and stopping it."""

import io
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import IO, Any, NamedTuple

import click
import platformdirs
import psutil

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.sources import PACKAGE
from finetsp.commands.output import DISK_FULL, say
from finetsp.commands.progress import follow
from finetsp.commands.steps import EVENTS
from finetsp.experiments.processes import die_with_parent

_DRY = {"-n", "-np", "-pn", "--dry-run", "--dryrun"}
ASKING = _DRY | {"--dag", "--rulegraph", "--filegraph", "--summary", "-S", "--lint", "--list", "-l", "-h", "--help"}
ASKING |= {"--list-rules", "--list-target-rules", "--lt", "--d3dag", "--detailed-summary", "-D"}
_SHOWN_LINES = 60
_FULL_BYTES = 1 << 20  # A disk with less free space than this is the likely cause of a failure.
_CANCELLING_SECONDS = 90


class Ending(NamedTuple):
    status: int
    done: set[str]  # The keys of the jobs that were done.
    said: list[str]  # The lines of Snakemake's output.


def _plain_flag(flag: str, out: Path) -> str:
    """Our profile is found in the package, and a target starts at the output folder."""
    if flag == "profiles/slurm" and not Path(flag).exists():
        return str(PACKAGE / flag)
    path = Path(flag).absolute()
    if path.is_relative_to(out / "results") or path.is_relative_to(out / "plots"):
        return str(path.relative_to(out))
    return flag


def split_flags(flags: list[str], out: Path) -> tuple[list[str], dict[str, Any]]:
    """Snakemake's flags less a `--config`, and the settings of that. A second `--config` would replace ours."""
    words: list[str] = []
    for flag in flags:
        words += flag.split("=", 1) if flag.startswith("--config=") else [flag]
    kept, pairs, is_in_config = [], [], False
    for word in words:
        if is_in_config and "=" in word and not word.startswith("-"):
            pairs.append(word)
            continue
        is_in_config = word in ("--config", "-C")
        if word == "headline":  # Snakemake's rule of that name.
            pairs.append("headline=True")
        if not is_in_config:
            kept.append(_plain_flag(word, out))
    return _looking_behind(kept), _parsed(pairs) if pairs else {}


def _looking_behind(flags: list[str]) -> list[str]:
    """Snakemake is content with a target that exists. Only the rule `all` asks for the descriptions behind it."""
    files = list(takewhile(lambda word: word.startswith(("results/", "plots/")), flags))
    if not files or {"--until", "-U"} & set(flags):
        return flags
    return ["all", *flags, "--until", *files]


def _parsed(pairs: list[str]) -> dict[str, Any]:
    from snakemake.cli import parse_config

    try:
        return dict(parse_config(pairs))
    except ValueError as error:
        raise InputError(str(error)) from None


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


def _cancel(process: "subprocess.Popen[str]") -> None:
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


def _keep(output: IO[str], said: list[str], log: Path) -> None:
    """In memory too, since the disk may be full."""
    with suppress(OSError), open(log, "w", buffering=1, encoding="utf-8") as file:
        for line in output:
            said.append(line.rstrip("\n"))
            file.write(line)
    said += output.read().splitlines()


def show_fault(ending: Ending, out: Path, log: Path) -> None:
    """One line, where the cause is one that we know. Otherwise Snakemake's own words."""
    said = ending.said
    own = [line for line in said if line.startswith("finetsp: ") and "compiling kernels" not in line]
    if shutil.disk_usage(out).free < _FULL_BYTES or any("No space left on device" in line for line in said):
        say(DISK_FULL, err=True)
    elif own:
        say(own[0], err=True)
    elif said:
        first = next((at for at, line in enumerate(said) if "Error" in line or "Exception" in line), 0)
        say("\n".join([*said[first : first + _SHOWN_LINES], f"Snakemake's log: {os.path.relpath(log)}"]), err=True)


def _setting(key: str, value: Any) -> str:
    """Snakemake reads a value as YAML, which JSON is too. It would strip quotes that no spaces shield."""
    text = json.dumps(value, ensure_ascii=False)
    if isinstance(value, str):
        return f"{key}= {text} "
    return f"{key}={text}"


def _start(out: Path, settings: dict[str, Any], flags: list[str], **streams: Any) -> "subprocess.Popen[str]":
    command = [sys.executable, "-P", "-m", "snakemake", "-s", str(PACKAGE / "Snakefile"), "-d", str(out)]
    command += ["--workflow-profile", str(PACKAGE / "profiles" / "default"), *flags, "--config", "announce=False"]
    command += [_setting(key, value) for key, value in settings.items()]
    environment, prepare = os.environ | _cache_folders(out), partial(_prepare_child, os.getpid())
    return subprocess.Popen(command, env=environment, preexec_fn=prepare, text=True, errors="replace", **streams)


def ask_snakemake(out: Path, settings: dict[str, Any], flags: list[str]) -> int:
    """With a flag of ASKING, nothing is run or written."""
    with _start(out, settings, flags, stdout=sys.stderr if _DRY & set(flags) else None) as process:
        return process.wait()


def run_snakemake(
    out: Path, log: Path, settings: dict[str, Any], flags: list[str], pending: dict[str, float]
) -> Ending:
    events = log.parents[1] / EVENTS
    log.parent.mkdir(parents=True, exist_ok=True)
    events.write_text("")
    is_aloud, said = "--verbose" in flags, list[str]()
    with _start(out, settings, flags, stderr=None if is_aloud else subprocess.PIPE) as process:
        keeper = threading.Thread(target=_keep, args=(process.stderr or io.StringIO(), said, log), daemon=True)
        keeper.start()
        try:
            with _stopping_on_request():
                done = follow(process, events, pending, with_bar=not is_aloud)
        except KeyboardInterrupt:
            process.wait()  # It got the signal too, and is cleaning up.
            raise
        except _StopError:
            _cancel(process)
            raise click.Abort from None
        finally:
            keeper.join()
    return Ending(process.returncode, done, said)

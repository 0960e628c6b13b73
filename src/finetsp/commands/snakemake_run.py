"""Running Snakemake as a child: its flags, its environment, its log, and stopping it."""

import argparse
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import click
import platformdirs
import psutil

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.sources import PACKAGE
from finetsp.commands.output import DISK_FULL, say
from finetsp.experiments.processes import die_with_parent

_DRY = {"-n", "-np", "-pn", "--dry-run", "--dryrun"}
ASKING = _DRY | {"--dag", "--rulegraph", "--filegraph", "--summary", "-S", "--lint", "--list", "-l", "-h", "--help"}
ASKING |= {"--list-rules", "--list-target-rules", "--lt", "--d3dag", "--detailed-summary", "-D"}
_SHOWN_LINES = 60
_FULL_BYTES = 1 << 20  # A disk with less free space than this is the likely cause of a failure.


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
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--config", "-C", nargs="*", action="extend", default=[])
    given, others = parser.parse_known_args(flags)
    kept = [_plain_flag(word, out) for word in others]
    if not given.config:
        return kept, {}
    from snakemake.cli import parse_config

    try:
        return kept, dict(parse_config(given.config))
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
    """With a flag of ASKING, nothing is run."""
    with _start(out, settings, flags, stdout=sys.stderr if _DRY & set(flags) else None) as process:
        return process.wait()


def _cancel(snakemake: psutil.Process, asked: list[int], number: int, frame: object) -> None:
    """Do what Ctrl-C does. Only then does Snakemake cancel its jobs on a cluster."""
    asked.append(number)
    if number != signal.SIGINT:  # That reaches all of them by itself.
        for process in (snakemake, *snakemake.children()):
            with suppress(psutil.Error):
                process.send_signal(signal.SIGINT)


def _follow(lines: Iterable[str], is_aloud: bool) -> list[str]:
    """Show each job's message as it starts, with the share of the jobs that Snakemake has done."""
    said, done = [], "0"
    for line in map(str.rstrip, lines):
        said.append(line)
        if progress := re.fullmatch(r"\d+ of \d+ steps \((\d+)[.\d]*%\) done", line):
            done = progress[1]
        if is_aloud:
            say(line, err=True)
        elif job := re.fullmatch(r"Job \d+: (.+)", line):
            say(f"[{done:>2}%] {job[1]}", err=True)
    return said


def run_snakemake(out: Path, log: Path, settings: dict[str, Any], flags: list[str]) -> tuple[int, list[str]]:
    """Its exit status, and the lines that it printed. Those go to the log too, unless the disk is full."""
    asked_to_end: list[int] = []
    with _start(out, settings, flags, stderr=subprocess.PIPE) as process:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, partial(_cancel, psutil.Process(process.pid), asked_to_end))
        said = _follow(process.stderr or (), is_aloud="--verbose" in flags)
    with suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text("\n".join([*said, ""]), encoding="utf-8")
    if asked_to_end:
        raise click.Abort
    return process.returncode, said


def show_fault(said: list[str], out: Path, log: Path) -> None:
    """One line, where the cause is one that we know. Otherwise Snakemake's own words, without the jobs' settings."""
    own = [line for line in said if line.startswith("finetsp: ") and "compiling kernels" not in line]
    if shutil.disk_usage(out).free < _FULL_BYTES or any("No space left on device" in line for line in said):
        say(DISK_FULL, err=True)
    elif own:
        say(own[0], err=True)
    else:
        first = next((at for at, line in enumerate(said) if "Error" in line or "Exception" in line), 0)
        shown = [line.partition(" <<< ")[0] for line in said[first : first + _SHOWN_LINES]]
        say("\n".join([*shown, f"Snakemake's log: {os.path.relpath(log)}"]), err=True)

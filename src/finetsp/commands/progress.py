"""How far a run is: one bar on a terminal, and a line per job in a pipe."""

import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from time import perf_counter

from tqdm import tqdm

_TRUSTED_SECONDS = 60  # The plan's estimate counts as this much evidence about the machine's speed.


def follow(process: "subprocess.Popen[str]", events: Path, pending: dict[str, float], with_bar: bool) -> set[str]:
    """Show the jobs' events until Snakemake ends, and return the keys of the jobs that were done."""
    total, began, started, done = sum(pending.values()), perf_counter(), 0, set[str]()
    layout = "{percentage:3.0f}%|{bar:20}| {desc}"
    hidden = not (with_bar and pending and sys.stderr.isatty())
    with (
        open(events, encoding="utf-8") as lines,
        tqdm(total=total, bar_format=layout, leave=False, disable=hidden) as bar,
    ):
        while True:
            ended = process.poll() is not None
            for event, _, key in (line.strip().partition(" ") for line in lines):
                done |= {key} if event == "done" else set()
                spent = sum(pending.get(other, 0) for other in done)
                pace = (perf_counter() - began + _TRUSTED_SECONDS) / (spent + _TRUSTED_SECONDS)
                text = f"{key.replace('/', ' ')}, about {tqdm.format_interval((total - spent) * pace)} left"
                bar.update(spent - bar.n)
                if event == "start":
                    started += 1
                    bar.set_description_str(text)
                    if hidden:
                        print(f"[{started}/{max(started, len(pending))}] {text}", file=sys.stderr, flush=True)
            if ended:
                return done
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.5)

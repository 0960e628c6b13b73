"""What Rust's `cargo bench` prints, with Criterion or with the built-in harness. Sizes stand in the names."""

import re
from collections.abc import Sequence

from finetsp.files.timings.tools.output import Result, ToolOutput
from finetsp.files.timings.units import unit_in_cell

_ESTIMATES = re.compile(r"time: ++\[[\d.]++ \S++ ([\d.]++) (\S++) [\d.]++ [^\s\]]++\]")  # The middle one is the best.
_BUILT_IN = re.compile(r"^test (\S[^\n]{0,200}?) ++\.\.\. bench: ++([\d,.]++) ns/iter", re.MULTILINE)


def _criterion_results(text: str) -> list[Result]:
    """A long name has a line of its own."""
    results, line_before = [], ""
    for line in text.split("\n"):
        estimates = _ESTIMATES.search(line)
        unit = unit_in_cell(estimates[2]) if estimates else None
        if estimates and unit:
            name = line[: estimates.start()].strip() or line_before.strip()
            results.append(Result(name, {}, unit.seconds * float(estimates[1])))
        line_before = line
    return results


def from_text(text: str, times: Sequence[str]) -> ToolOutput | None:
    results = _criterion_results(text) if "time: " in text else []
    if results:
        return ToolOutput("Criterion's text", "the middle estimate", results)
    rows = _BUILT_IN.findall(text)
    results = [Result(name, {}, 1e-9 * float(nanoseconds.replace(",", ""))) for name, nanoseconds in rows]
    return ToolOutput("the text of cargo bench", "'ns/iter'", results) if results else None

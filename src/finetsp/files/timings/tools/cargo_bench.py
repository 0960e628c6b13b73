"""What Rust's `cargo bench` prints, with Criterion or with the built-in harness. Sizes stand in the names."""

import re
from collections.abc import Sequence

from finetsp.files.timings.tools.output import Result, ToolOutput
from finetsp.files.units import unit_in_cell

_ESTIMATES = re.compile(r"time: ++\[[\d.]++ \S++ ([\d.]++) (\S++) [\d.]++ [^\s\]]++\]")  # The middle one is the best.
_BUILT_IN = re.compile(r"test (\S.{0,200}?) ++\.\.\. bench: ++([\d,.]++) ns/iter")


def from_text(text: str, times: Sequence[str]) -> ToolOutput | None:
    """In Criterion's text, a long name has a line of its own."""
    results, line_before = [], ""
    records: dict[int, dict[str, str]] = {}
    for number, line in enumerate(text.split("\n"), start=1):
        estimates = _ESTIMATES.search(line)
        if estimates and (unit := unit_in_cell(estimates[2])):
            name = line[: estimates.start()].strip()
            results.append(Result(name or line_before.strip(), {}, unit.seconds * float(estimates[1])))
            records |= {number if name else number - 1: {}, number: {"the outer estimates": estimates[0]}}
        elif row := _BUILT_IN.match(line):
            results.append(Result(row[1], {}, 1e-9 * float(row[2].replace(",", ""))))
            records[number] = {"what follows the time": line[row.end() :]}
        line_before = line
    if not results:
        return None
    return ToolOutput("the text of cargo bench", "the middle estimate, or 'ns/iter'", results, [], records)

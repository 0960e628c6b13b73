"""Tools' texts that we know and do not read. The general reader would find some columns in them."""

import re

from finetsp.algorithms.runtime.errors import InputError

# By its mark: what the text is, and what to give in its place.
_TEXTS = {
    r"Time \((?:mean|abs) ": ("hyperfine's console text", "run it with --export-json FILE"),
    r"Name \(time in \S{1,3}\)": ("pytest-benchmark's console table", "run it with --benchmark-json FILE"),
    r"Mean \+- std dev: ": ("pyperf's console text", "run it with -o FILE.json"),
    r"\bsec/op ++(?:│|vs base)|old time/op": ("benchstat's table", "give the text of go test -bench itself"),
    r"benchmark name ++samples ++iterations": ("Catch2's console table", "write a table of 'n' and 'seconds'"),
    r"fastest ++│ slowest": ("Divan's table", "write a table of 'n' and 'seconds'"),
}


def refuse_known_text(text: str) -> None:
    for mark, (form, advice) in _TEXTS.items():
        if re.search(mark, text):
            raise InputError(f"this is {form}, which is not read; {advice}")

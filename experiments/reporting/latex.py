"""Text, claims and tables as LaTeX that needs no package."""

import re
from collections.abc import Sequence

from finetsp.experiments.fitting.claims import tokens_of

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}"}
)
_SYMBOLS = {"log": r"\log ", "log2": r"\log_2 ", "log10": r"\log_{10} ", "lg": r"\lg ", "ln": r"\ln "}
_SYMBOLS |= {"*": r"\cdot ", "o": "O"}


def latex_text(text: str) -> str:
    """A line may break after an underscore, and within a long word."""
    marked = re.sub(r"_|[^\s_]{8}(?=[^\s_]{5})", "\\g<0>\0", " ".join(text.split()))
    return marked.translate(_ESCAPES).replace("\0", r"\allowbreak{}")


def latex_row(cells: Sequence[str]) -> str:
    return " & ".join(rf"\raggedright {cell}" for cell in cells) + r" \tabularnewline"


def latex_table(widths: Sequence[int], header: Sequence[str], body: Sequence[str]) -> list[str]:
    """The widths are in points. With 4 between the columns, they must fit the 345 of `article`."""
    columns = "".join(f"p{{{width}pt}}" for width in widths)
    start = [r"{\footnotesize\setlength{\tabcolsep}{2pt}\noindent", rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}"]
    return [*start, r"\hline", latex_row(header), *body, r"\hline", r"\end{tabular}\par\medskip}"]


def _until(tokens: list[str], *ends: str) -> str:
    """Take the tokens up to one of these, and drop that."""
    parts = []
    while tokens and tokens[0] not in ends:
        parts.append(_atom(tokens))
    del tokens[:1]
    return "".join(parts).strip()


def _argument(tokens: list[str]) -> str:
    """In braces, which replace any parentheses."""
    if tokens[0] == "(":
        del tokens[0]
        inner = _until(tokens, ")")
    else:
        inner = _atom(tokens)
    return f"{{{inner}}}"


def _atom(tokens: list[str]) -> str:
    token = tokens.pop(0)
    if token == "(":
        return f"({_until(tokens, ')')})"
    if token == "^":
        exponent = _argument(tokens)
        return f"^{{{exponent}{_atom(tokens)}}}" if tokens[:1] == ["^"] else f"^{exponent}"
    if token == "sqrt":
        return rf"\sqrt{_argument(tokens)}"
    if token == "comb":
        del tokens[0]
        return rf"{{{_until(tokens, ',')} \choose {_until(tokens, ')')}}}"
    return _SYMBOLS.get(token, token)


def latex_claim(claim: str) -> str:
    """For a claim that can be parsed."""
    return "$" + _until(tokens_of(claim)).replace(r"\log", r"\allowbreak\log") + "$"

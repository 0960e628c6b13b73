"""Figures as data addresses, so that the report needs no other file."""

import base64
import io
from pathlib import Path

from matplotlib.figure import Figure

_DPI = 160


def _address(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def embedded(png: Path) -> str:
    return _address(png.read_bytes())


def drawn(figure: Figure) -> str:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=_DPI)
    return _address(buffer.getvalue())

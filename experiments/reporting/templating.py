"""Filling in the templates, which hold all the prose."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from finetsp.experiments.judging.logarithms import per_doubling
from finetsp.experiments.reporting.small_tables.bounds import advice_text, answer_text
from finetsp.experiments.tables import words

TEMPLATES = Path(__file__).with_name("templates")


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update({name: helper for name, helper in vars(words).items() if name.endswith("_text")})
    environment.globals.update(answer_text=answer_text, advice_text=advice_text)
    environment.globals.update(per_doubling=per_doubling, listing=words.listing)
    environment.tests["known"] = lambda number: number == number  # An empty cell is NaN.
    return environment


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)

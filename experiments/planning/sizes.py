"""At which sizes a method is timed. They follow from the config alone."""

import math
from typing import Any

from finetsp.algorithms.runtime.errors import InputError

# A quadratic program then has six sizes between 80 ms, which clears Python's start-up, and the default budget.
PER_DOUBLING = 3


def _for_preset(given: Any, preset: str) -> Any:
    if isinstance(given, dict) and "from" not in given:
        return given.get(preset)
    return given


def listed_sizes(given: Any, preset: str, per_doubling: int = PER_DOUBLING) -> tuple[int, ...]:
    """From a list or a range, or from one of those per preset."""
    given = _for_preset(given, preset)
    if given is None:
        raise InputError(f"there are no sizes for preset {preset!r}")
    if isinstance(given, dict):
        if given["to"] < given["from"]:
            raise InputError("sizes: 'to' is below 'from'")
        per_doubling = given.get("per_doubling", per_doubling)
        steps = int(math.log2((given["to"] + 0.5) / given["from"]) * per_doubling)
        given = [round(given["from"] * 2 ** (step / per_doubling)) for step in range(steps + 1)]
    return tuple(sorted({int(size) for size in given}))


def sizes_of_method(options: dict[str, Any], shared: Any, preset: str) -> tuple[tuple[int, ...], bool]:
    """Its sizes, and whether a budget may end them sooner. `shared` has the experiment's."""
    own = _for_preset(options.get("sizes"), preset)
    up_to = _for_preset(options.get("up_to"), preset)
    sizes = listed_sizes(own or shared, preset)
    if up_to not in (None, "all"):
        sizes = tuple(n for n in sizes if n <= up_to)
    if not sizes:
        raise InputError(f"up_to: {up_to} is below every size")
    return sizes, own is None and up_to is None

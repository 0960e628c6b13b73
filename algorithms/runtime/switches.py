"""Which of Numba's switches change the generated code. Asking does not import it."""

import os

# Any other may.
_HARMLESS = ("CACHE_DIR", "NUM_THREADS", "THREADING_LAYER", "DEBUG_CACHE")
_PROCESSOR = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES")


def changes_code(switch: str) -> bool:
    return switch.startswith("NUMBA_") and not switch.endswith(_HARMLESS)


def chosen_processor() -> dict[str, str]:
    """The switches that name another processor to compile for. A run heeds and records these, and no others."""
    return {name: os.environ[name] for name in _PROCESSOR if name in os.environ}


def clear_switches() -> None:
    for name in [name for name in os.environ if changes_code(name) and name not in _PROCESSOR]:
        del os.environ[name]

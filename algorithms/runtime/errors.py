"""The errors that bad input raises."""

import errno
from collections.abc import Collection

UPGRADING = "CHANGELOG.md says what replaces a name of an earlier version"


class InputError(ValueError):
    """Input that cannot be used. The message is one line and names the cause."""


class TooLargeError(InputError):
    """A request that needs more memory than is available."""


class UnsuitableError(InputError):
    """A method that is not made for this instance, or for this k."""


def is_disk_full(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)


def require_known(kind: str, name: object, valid: Collection[str], advice: str = "") -> None:
    """Refuse a name that is not among the valid ones, and list those."""
    if not isinstance(name, str) or name not in valid:
        refusal = f"unknown {kind} {name!r}; choose from {', '.join(valid)}"
        raise InputError(f"{refusal}. {advice}" if advice else refusal)

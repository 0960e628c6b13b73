import numpy as np
import pytest

SNIPPETS = [
    b"\n",
    b" ",
    b",",
    b";",
    b"-1",
    b"0",
    b"1e999",
    b"9" * 25,
    b"nan",
    b"EOF",
    b":",
    b'"',
    b"\x00",
    b"\xff",
    b"#",
]


@pytest.fixture
def damage():
    def damage(content, seed):
        """Truncate, cut, repeat, overwrite or insert, one to three times."""
        rng = np.random.default_rng(seed)
        for _ in range(rng.integers(1, 4)):
            at, size = rng.integers(len(content) + 1), rng.integers(1, 12)
            head, tail = content[:at], content[at:]
            snippet = SNIPPETS[rng.integers(len(SNIPPETS))]
            content = (
                head + [b"", tail[size:], tail[:size] + tail, rng.bytes(1) + tail[1:], snippet + tail][rng.integers(5)]
            )
        return content

    return damage

"""The hardest signature of each k.

The number of signatures does not depend on n, so the theorem stands or falls with one whose largest
non-interfering set has only ⌈k/3⌉ edges. An alternating cycle of three edges has just one such edge, so the
signature is as many of those in a row as fit, and cycles of two edges for the rest.
"""

from finetsp.algorithms.kopt.signatures import TWO_MOVE, Signature, type_signature

# At these k, the tandem method gets through a row of cycles too easily. These have as few non-interfering edges.
HARDER_FOR_TANDEM: dict[int, Signature] = {
    4: (2, 4, 0, 6, 1, 7, 3, 5),
    7: (2, 4, 0, 5, 1, 3, 8, 10, 6, 12, 7, 13, 9, 11),
    8: (4, 8, 9, 12, 0, 13, 10, 15, 1, 2, 6, 14, 3, 5, 11, 7),
}


def hardest_signature(k: int) -> Signature:
    pairs = -k % 3
    signature: Signature = ()
    for cycle in [type_signature(0)] * ((k - 2 * pairs) // 3) + [TWO_MOVE] * pairs:
        signature += tuple(len(signature) + end for end in cycle)
    return signature


def hardest_for_both(k: int) -> Signature:
    """One that gives Theorem 6 and the tandem method their full exponents."""
    return HARDER_FOR_TANDEM.get(k) or hardest_signature(k)

"""The union of disks alone, query by query against a scan."""

import numpy as np
import pytest
from brute import awkward_points

from finetsp.algorithms.bottleneck.coverage import covered
from finetsp.algorithms.runtime.meter import counting
from finetsp.generators import disks


def scanned(centres, queries, radius):
    offsets = queries[:, None] - centres
    return np.tril(np.sqrt(offsets[..., 0] ** 2 + offsets[..., 1] ** 2) <= radius).any(axis=1)


@pytest.mark.parametrize("scan", [False, True])
def test_every_query_is_answered_as_a_scan_answers_it(scan):
    answers = []
    for seed in range(1500):
        rng = np.random.default_rng(seed)
        n = rng.integers(1, 150)
        centres = awkward_points(rng, n) * rng.choice([0.05, 0.3, 1]) + rng.choice([0, 0, 1e9])
        radius = rng.choice([0, 1e-30, 0.5, 1, 2**0.5, 5, rng.random() * 3])
        angle = 2 * np.pi * (rng.random(n) if seed % 2 else rng.integers(0, 12, n) / 12)
        reach = radius * (1 + rng.normal(size=(n, 1)) * rng.choice([0, 1e-12, 1e-3, 0.3]))
        queries = centres[rng.integers(0, np.arange(n) + 1)] + reach * np.column_stack([np.cos(angle), np.sin(angle)])
        expected = scanned(centres, queries, radius)
        assert covered(centres, queries, radius, scan).tolist() == expected.tolist(), seed
        answers += expected.tolist()
    assert 0.1 < np.mean(answers) < 0.95


def test_thousands_of_arcs_on_one_envelope_are_searched_and_not_scanned():
    centres, queries = np.hsplit(disks.facing_arcs(4000, np.random.default_rng(0)), 2)
    with counting() as tally:
        answers = covered(centres, queries, 1.0)
    assert answers.tolist() == scanned(centres, queries, 1.0).tolist()
    assert tally.steps < 4000 * 200


@pytest.mark.parametrize("cells", [1, 40])
def test_large_envelopes_that_keep_losing_arcs_are_answered_as_a_scan_answers_them(cells):
    """Centres on a slowly widening circle, so that new arcs hide runs of old ones; queries near the union's edge."""
    rng, n = np.random.default_rng(cells), 30_000
    homes = 10 * rng.integers(0, cells, (2, n, 1)) + 0.25
    angles = np.exp(2j * np.pi * rng.random((2, n)))
    radius = 0.2 + 1e-5 * (np.arange(n) // 6000)
    reach = radius + 1 - abs(rng.normal(size=n)) * 10.0 ** -rng.integers(3, 9, n)
    centres, queries = homes + np.stack([(rim := angles * [radius, reach]).real, rim.imag], axis=2)
    expected = covered(centres, queries, 1.0, scan=True)
    assert covered(centres, queries, 1.0).tolist() == expected.tolist()
    assert 0.1 < expected.mean() < 0.9

"""Which times get another round."""

from finetsp.experiments.scatter import scatter_of

SIZES = [2**power for power in range(5, 13)]


def test_a_series_that_bends_smoothly_needs_no_more_rounds():
    assert scatter_of([(n, n**2 + 100 * n) for n in SIZES]).is_precise


def test_the_sizes_that_a_slow_spell_hit_lie_above_the_curve():
    times = [(n, n**2 * (1.8 if n in (128, 1024) else 1)) for n in SIZES]
    scatter = scatter_of(times)
    assert not scatter.is_precise
    assert {128, 1024} <= {n for n, seconds in times if scatter.lies_above(n, seconds)}
    assert not scatter.lies_above(256, 256**2)


def test_four_sizes_are_too_few_however_many_seeds_they_have():
    assert scatter_of([(n, n) for n in SIZES[:4]] * 3) is None

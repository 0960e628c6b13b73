"""A user's first config: sizes are added where too few clear the start-up, and an open answer says what to change."""

import pytest
from plans import make_plan

from finetsp.experiments.measuring import ladder, timing
from finetsp.experiments.measuring.calls import Probe
from finetsp.experiments.measuring.instances import TRIVIAL, generate, read_checksums
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.planning.run import Run

CONFIG = """presets:
  quick: {budget_seconds: 10}
experiments:
  trial:
    sizes: SIZES
    input: [echo, "{n}"]
    algorithms:
      copy: {command: [cat], claim: n}
"""


def piloted(folder, sizes, monkeypatch):
    """By a made-up clock: 10 ms to start, and 0.1 ms per item. So sizes from 300 on count."""

    def probe(self, n, seed):
        return Outcome("ok", Probe(0.01 + (0 if seed == TRIVIAL else 1e-4 * n), None))

    monkeypatch.setattr(ladder.Ladder, "_probe", probe)
    (folder / "c.yaml").write_text(CONFIG.replace("SIZES", sizes))
    plan = make_plan("quick", config_file=str(folder / "c.yaml"))
    job = Run(plan).timing["measure/trial/input"]
    generate(job, folder / "instances")
    with Worker(job.subjects[0].method, 1) as worker:
        climber = ladder.Ladder(job.subjects[0], "total", job.limits, folder / "instances", worker)
        timing._pilot(job, [climber], folder / "instances")
    assert {record.instance for record in climber.records} == set(read_checksums(folder / "instances").values())
    return [record.n for record in climber.records]


def test_sizes_are_added_within_a_range_until_enough_clear_the_start_up(tmp_path, monkeypatch):
    sizes = piloted(tmp_path, "{from: 64, to: 1024}", monkeypatch)
    assert sizes == [64, 128, 256, 304, 362, 431, 512, 609, 724, 861, 1024]


@pytest.mark.parametrize("sizes", ["[64, 128, 256, 512, 1024]", "{from: 320, to: 40960}"])
def test_a_list_and_a_long_enough_range_stay_as_they_are(tmp_path, monkeypatch, sizes):
    found = piloted(tmp_path, sizes, monkeypatch)
    assert found == [found[0] * 2**step for step in range(len(found))]

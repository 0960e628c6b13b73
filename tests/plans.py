"""Plans from a few settings, as the tests need them."""

from finetsp.experiments.planning.config_file import merged_config
from finetsp.experiments.planning.plan import plan_of


def make_plan(preset, only=(), config_file=None, **settings):
    return plan_of(merged_config({"preset": preset, "only": list(only), **settings}, config_file))

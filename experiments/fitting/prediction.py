"""What a series will measure at a size that it has not reached."""

import math
from typing import NamedTuple

import numpy as np

from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.fitting.growth import Growth, log_curve
from finetsp.experiments.fitting.slopes import honest_interval, regress, t_quantile

_LARGEST_LOG = 709.0


class Prediction(NamedTuple):
    value: float
    low: float
    high: float


def predict(growth: Growth, size: float, drift: float) -> Prediction:
    """The growth, corrected by a line through its residuals.

    The interval has the scatter of one measurement. Beyond the measured sizes it widens by the doubt about the slope,
    and by `drift`, a change of slope that no series can foretell.
    """
    sizes = np.append(growth.n, size)
    curve = log_curve(growth.name, sizes)
    if parse_claim(growth.name).is_polynomial:
        places = np.log(sizes)
    else:  # An error in the base grows with the exponent, and caches are as nothing beside it.
        places, drift = curve, drift / 10
    x, ratio = places[:-1], np.log(growth.y) - curve[:-1]
    line = regress(x, ratio)
    edge = float(np.clip(places[-1], x[0], x[-1]))
    beyond = places[-1] - edge

    residuals = ratio - line.intercept - line.slope * x
    leverage = 1 + 1 / len(x) + (edge - x.mean()) ** 2 / np.sum((x - x.mean()) ** 2)
    scatter = t_quantile(len(x) - 2) * math.sqrt(residuals @ residuals / (len(x) - 2) * leverage)
    slopes = honest_interval(x, ratio)
    least, most = sorted([(slopes.low - drift) * beyond, (slopes.high + drift) * beyond])
    centre = curve[-1] + line.intercept + line.slope * edge
    logs = centre + line.slope * beyond, centre + least - scatter, centre + most + scatter
    return Prediction(*(growth.overhead + (math.exp(log) if log < _LARGEST_LOG else math.inf) for log in logs))

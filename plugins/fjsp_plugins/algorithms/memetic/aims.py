"""Where along the front a short search is sent."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.facts import Facts


class Aim(NamedTuple):
    """The least weighted load and carbon within a makespan, from one row of the archive.

    The weights make a usual change of machine cost about as much as an operation's time.
    `rivals` are the rows that are no worse than some one schedule in every further objective.
    """

    horizon: float
    load_weight: float
    carbon_weight: float
    row: int
    rivals: NDArray[np.intp]


def draw_aim(facts: Facts, values: sdk.RealTable, rng: np.random.Generator) -> Aim:
    """A random aim. Most start from the best schedule for it, and some from any that fits."""
    rivals, weights = _rivals(values[:, 3:], rng), _weights(facts, values, rng)
    lengths = values[rivals, 0]
    horizon = lengths[rng.integers(len(rivals))]
    if rng.random() < 0.5:
        # The front is steepest near its fastest end, so most horizons lie there.
        beyond = (np.ptp(lengths) + 2 * facts.usual_time) * 1.1 * rng.random() ** 2.5
        horizon = lengths.min() + (np.floor(beyond) if facts.whole else beyond)
    fits = rivals[lengths <= horizon + facts.usual_time * max(rng.uniform(-2, 1), 0)]
    costs = (values[fits, 1:3] * weights).sum(axis=1)
    if rng.random() < 0.2:
        costs += rng.exponential(2 * facts.usual_time, len(costs))
    return Aim(float(horizon), weights[0], weights[1], int(fits[costs.argmin()]), rivals)


def _rivals(further: sdk.RealTable, rng: np.random.Generator) -> NDArray[np.intp]:
    if not further.size:
        return np.arange(len(further))
    pivot = further.sum(axis=1).argmin() if rng.random() < 0.3 else rng.integers(len(further))
    return np.flatnonzero((further <= further[pivot]).all(axis=1))


def _weights(facts: Facts, values: sdk.RealTable, rng: np.random.Generator) -> sdk.Reals:
    share = min(max(rng.uniform(-0.1, 1.3), 0.002), 0.998)
    spreads = np.maximum(np.ptp(values[:, 1:3], axis=0), facts.regrets)
    weights: sdk.Reals = np.array([1 - share, share]) / spreads
    mixed = weights[0] * facts.times + weights[1] * facts.emissions
    return weights * facts.usual_time / facts.regret(mixed / weights.sum()) / float(weights.sum())

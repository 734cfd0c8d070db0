"""The two-sided rank-sum test.

Runs on a small shop often reach the same front. With any tie, SciPy falls back on the normal
approximation, which finds three runs against three significant. So small samples are counted here.
"""

from functools import lru_cache

import numpy as np

from fjsp_desktop.sdk import Reals

_EXACT_UP_TO = 60
"""Runs in both samples together."""


def rank_sum_test(own: Reals, other: Reals) -> tuple[float, bool]:
    """The p-value, and whether `own` tends to be the lower."""
    pooled = np.sort(np.concatenate([own, other]))
    if pooled[0] == pooled[-1]:
        return 1.0, False
    total = int(_doubled_ranks(own, pooled).sum())
    is_lower = total < len(own) * (len(pooled) - 1)
    if len(pooled) > _EXACT_UP_TO:
        from scipy import stats

        return float(stats.mannwhitneyu(own, other).pvalue), is_lower
    chances = _chances(tuple(_doubled_ranks(pooled, pooled).tolist()), len(own))
    return min(2 * float(min(chances[: total + 1].sum(), chances[total:].sum())), 1.0), is_lower


def _doubled_ranks(values: Reals, pooled: Reals) -> np.ndarray:
    """Counted from 0. Ties share their mean rank, which is whole once it is doubled."""
    return pooled.searchsorted(values, "left") + pooled.searchsorted(values, "right") - 1


@lru_cache(maxsize=256)
def _chances(ranks: tuple[int, ...], drawn: int) -> Reals:
    """The chance of each sum, when so many of the rising ranks are drawn."""
    ways = np.zeros((drawn + 1, sum(ranks[-drawn:]) + 1))
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, : ways.shape[1] - rank].copy()
    chances: Reals = ways[drawn] / ways[drawn].sum()
    return chances

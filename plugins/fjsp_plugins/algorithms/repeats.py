"""A converged population holds each point many times, and selection need look at it only once."""

from typing import NamedTuple

import numpy as np

from fjsp_desktop.sdk import Ints, RealTable


class Distinct(NamedTuple):
    """The different points by rising sum, how often each occurs, and which one each row is."""

    points: RealTable
    copies: Ints
    of_row: Ints


def distinct(points: RealTable) -> Distinct:
    """Several times as fast as `numpy.unique` along an axis."""
    order = np.lexsort((*points.T, points.sum(axis=1)))
    is_new = np.append(True, np.diff(points[order], axis=0).any(axis=1))
    of_row = np.empty(len(points), np.int32)
    of_row[order] = np.cumsum(is_new) - 1
    return Distinct(points[order[is_new]], np.bincount(of_row).astype(np.int32), of_row)

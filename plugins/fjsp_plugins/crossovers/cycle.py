"""CX."""

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.crossovers.labels import Bench, Children, Pairs, keep_and_fill, label, set_up


@sdk.inline
def _keep_every_other_cycle(bench: Bench) -> None:
    """A cycle holds the same labels in both parents, so one marking serves both children."""
    first, second = bench.labels
    partner, done = bench.spare, np.uint32(len(first))
    for position in range(len(first)):
        partner[first[position]] = second[position]
    keep = True
    for operation in first:
        if partner[operation] != done:
            while partner[operation] != done:
                following = partner[operation]
                bench.kept[operation], partner[operation] = keep, done
                operation = following
            keep = not keep


@sdk.kernel
def _cross(pairs: Pairs, bench: Bench) -> None:
    for pair in range(len(pairs.sequences[0])):
        label(pairs, bench, pair)
        _keep_every_other_cycle(bench)
        for side in range(2):
            keep_and_fill(pairs, bench, pair, side, 0)


def cx(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, rng: np.random.Generator
) -> Children:
    """Positions split into cycles, which come from each parent in turn."""
    pairs, bench = set_up(first, second, shop)
    _cross(pairs, bench)
    return pairs.children()

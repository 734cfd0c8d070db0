"""OBX and PBX, which draw each position with probability one half."""

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.crossovers.labels import (
    Bench,
    Children,
    Pairs,
    coin_flips,
    keep_and_fill,
    label,
    set_up,
)


@sdk.kernel
def _cross(pairs: Pairs, bench: Bench, drawn: sdk.FlagTable, of_other: bool) -> None:
    for pair in range(len(drawn)):
        label(pairs, bench, pair)
        for side in range(2):
            labels = bench.labels[1 - side if of_other else side]
            for position in range(len(labels)):
                bench.kept[labels[position]] = drawn[pair, position] != of_other
            keep_and_fill(pairs, bench, pair, side, 0)


def order_based(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, drawn: sdk.FlagTable
) -> Children:
    """OBX at the given positions."""
    pairs, bench = set_up(first, second, shop)
    _cross(pairs, bench, drawn, True)
    return pairs.children()


def position_based(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, drawn: sdk.FlagTable
) -> Children:
    """PBX at the given positions."""
    pairs, bench = set_up(first, second, shop)
    _cross(pairs, bench, drawn, False)
    return pairs.children()


def obx(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, rng: np.random.Generator
) -> Children:
    """The operations at random positions of one parent take its order within the other."""
    return order_based(first, second, shop, coin_flips(rng, first.sequences.shape))


def pbx(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, rng: np.random.Generator
) -> Children:
    """One parent's operations stay at random positions; the rest fill in the other's order."""
    return position_based(first, second, shop, coin_flips(rng, first.sequences.shape))

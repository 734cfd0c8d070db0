"""OX and PMX, which keep a slice of one parent."""

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.crossovers.labels import (
    Bench,
    Children,
    Pairs,
    child_row,
    inherit_machines,
    keep_and_fill,
    label,
    random_slices,
    set_up,
)


@sdk.inline
def _map_clashes(pairs: Pairs, bench: Bench, pair: int, side: int, start: int, stop: int) -> None:
    own, other, mapping = bench.labels[side], bench.labels[1 - side], bench.spare
    child = pairs.child_sequences[child_row(pairs, pair, side)]
    for position in range(start, stop):
        mapping[own[position]] = other[position]
        child[position] = pairs.job_of[own[position]]
    for first, last in ((0, start), (stop, len(own))):
        for position in range(first, last):
            operation = other[position]
            while bench.kept[operation]:
                operation = mapping[operation]
            child[position] = pairs.job_of[operation]
    inherit_machines(pairs, bench, pair, side)


@sdk.kernel
def _cross(pairs: Pairs, bench: Bench, slices: sdk.IntTable, mapped: bool) -> None:
    for pair in range(len(slices)):
        label(pairs, bench, pair)
        start, stop = slices[pair, 0] + 0, slices[pair, 1] + 0
        for side in range(2):
            for position, operation in enumerate(bench.labels[side]):
                bench.kept[operation] = start <= position < stop
            if mapped:
                _map_clashes(pairs, bench, pair, side, start, stop)
            else:
                keep_and_fill(pairs, bench, pair, side, stop)


def ordered(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, slices: sdk.IntTable
) -> Children:
    """OX with the given start and stop for each pair."""
    pairs, bench = set_up(first, second, shop)
    _cross(pairs, bench, slices, False)
    return pairs.children()


def partially_mapped(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, slices: sdk.IntTable
) -> Children:
    """PMX with the given start and stop for each pair."""
    pairs, bench = set_up(first, second, shop)
    _cross(pairs, bench, slices, True)
    return pairs.children()


def ox(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, rng: np.random.Generator
) -> Children:
    """One parent's slice stays; the rest fill in the other's order, from after the slice."""
    return ordered(first, second, shop, random_slices(rng, *first.sequences.shape))


def pmx(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, rng: np.random.Generator
) -> Children:
    """One parent's slice stays; the rest come from the other, mapped where they clash."""
    return partially_mapped(first, second, shop, random_slices(rng, *first.sequences.shape))

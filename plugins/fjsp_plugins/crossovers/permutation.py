"""The permutation crossovers: CX, OBX, PBX, OX and PMX."""

from collections.abc import Callable

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.crossovers.operation_labels import (
    Children,
    Pairs,
    Workspace,
    allocate,
    child_row,
    coin_flips,
    inherit_machines,
    keep_and_fill,
    label,
    random_slices,
)


@sdk.inline
def _keep_every_other_cycle(workspace: Workspace) -> None:
    """A cycle holds the same labels in both parents, so one marking serves both children."""
    first, second = workspace.labels
    partner, done = workspace.scratch, np.uint32(len(first))
    for position in range(len(first)):
        partner[first[position]] = second[position]
    keep = True
    for operation in first:
        if partner[operation] != done:
            while partner[operation] != done:
                following = partner[operation]
                workspace.kept[operation], partner[operation] = keep, done
                operation = following
            keep = not keep


@sdk.kernel
def _cross_cycles(pairs: Pairs, workspace: Workspace) -> None:
    for pair in range(len(pairs.sequences[0])):
        label(pairs, workspace, pair)
        _keep_every_other_cycle(workspace)
        for side in range(2):
            keep_and_fill(pairs, workspace, pair, side, 0)


def cx(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, rng: np.random.Generator
) -> Children:
    """Positions split into cycles, which come from each parent in turn."""
    pairs, workspace = allocate(first, second, shop)
    _cross_cycles(pairs, workspace)
    return pairs.children()


@sdk.kernel
def _cross_at_positions(
    pairs: Pairs, workspace: Workspace, drawn: sdk.FlagTable, of_other: bool
) -> None:
    for pair in range(len(drawn)):
        label(pairs, workspace, pair)
        for side in range(2):
            labels = workspace.labels[1 - side if of_other else side]
            for position in range(len(labels)):
                workspace.kept[labels[position]] = drawn[pair, position] != of_other
            keep_and_fill(pairs, workspace, pair, side, 0)


@sdk.inline
def _map_clashes(
    pairs: Pairs, workspace: Workspace, pair: int, side: int, start: int, stop: int
) -> None:
    own, other, mapping = workspace.labels[side], workspace.labels[1 - side], workspace.scratch
    child = pairs.child_sequences[child_row(pairs, pair, side)]
    for position in range(start, stop):
        mapping[own[position]] = other[position]
        child[position] = pairs.job_of[own[position]]
    for first, last in ((0, start), (stop, len(own))):
        for position in range(first, last):
            operation = other[position]
            while workspace.kept[operation]:
                operation = mapping[operation]
            child[position] = pairs.job_of[operation]
    inherit_machines(pairs, workspace, pair, side)


@sdk.kernel
def _cross_at_slices(
    pairs: Pairs, workspace: Workspace, slices: sdk.IntTable, mapped: bool
) -> None:
    for pair in range(len(slices)):
        label(pairs, workspace, pair)
        start, stop = slices[pair, 0], slices[pair, 1]
        for side in range(2):
            for position, operation in enumerate(workspace.labels[side]):
                workspace.kept[operation] = start <= position < stop
            if mapped:
                _map_clashes(pairs, workspace, pair, side, start, stop)
            else:
                keep_and_fill(pairs, workspace, pair, side, stop)


def _crossover(description: str, *, at_slices: bool, variant: bool) -> Callable[..., Children]:
    """Each kernel serves two crossovers, and `variant` is its last argument."""

    def crossover(
        first: sdk.Chromosomes,
        second: sdk.Chromosomes,
        shop: sdk.ShopArrays,
        rng: np.random.Generator,
    ) -> Children:
        pairs, workspace = allocate(first, second, shop)
        if at_slices:
            _cross_at_slices(pairs, workspace, random_slices(rng, *first.sequences.shape), variant)
        else:
            _cross_at_positions(pairs, workspace, coin_flips(rng, first.sequences.shape), variant)
        return pairs.children()

    crossover.__doc__ = description
    return crossover


obx = _crossover(
    "The operations at random positions of one parent take its order within the other.",
    at_slices=False,
    variant=True,
)
pbx = _crossover(
    "One parent's operations stay at random positions; the rest fill in the other's order.",
    at_slices=False,
    variant=False,
)
ox = _crossover(
    "One parent's slice stays; the rest fill in the other's order, from after the slice.",
    at_slices=True,
    variant=False,
)
pmx = _crossover(
    "One parent's slice stays; the rest come from the other, mapped where they clash.",
    at_slices=True,
    variant=True,
)

"""A crossover in the whole-population form, with a compiled kernel."""

import numpy as np

from fjsp_desktop import sdk


@sdk.kernel
def _fill(kept: sdk.FlagTable, other: sdk.IntTable, child: sdk.Out[sdk.IntTable]) -> None:
    for row in range(len(child)):
        source = 0
        for position in range(child.shape[1]):
            if not kept[row, child[row, position]]:
                while kept[row, other[row, source]]:
                    source += 1
                child[row, position] = other[row, source]
                source += 1


def jox(
    first: sdk.Chromosomes, second: sdk.Chromosomes, shop: sdk.ShopArrays, rng: np.random.Generator
) -> tuple[sdk.Chromosomes, sdk.Chromosomes]:
    """Half of the jobs keep one parent's places and machines; the rest follow the other parent."""
    kept = rng.random((len(first), len(shop.releases))) < 0.5

    def children(own: sdk.Chromosomes, other: sdk.Chromosomes) -> sdk.Chromosomes:
        sequences = own.sequences.copy()
        _fill(kept, other.sequences, sequences)
        machines = np.where(kept[:, shop.job_of], own.machines, other.machines)
        return sdk.Chromosomes(sequences, machines)

    return children(first, second), children(second, first)


@sdk.hookimpl
def fjsp_crossovers() -> list[sdk.Crossover]:
    return [sdk.Crossover("jox", jox, label="Job-based (JOX)", batch=True)]

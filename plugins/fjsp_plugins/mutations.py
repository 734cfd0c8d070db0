"""The built-in mutations. Both swap genes and move operations to other machines."""

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Ints, IntTable, Out, Reals


@sdk.kernel
def _swap(sequences: Out[IntTable], rows: Ints, positions: Ints, draws: Reals) -> None:
    count = sequences.shape[1]
    for index in range(len(rows)):
        genes, one = sequences[rows[index]], positions[index]
        other = (one + 1 + int(draws[index] * (count - 1))) % count
        genes[one], genes[other] = genes[other], genes[one]


@sdk.kernel
def _reassign(
    option_starts: Ints,
    options: Ints,
    machines: Out[IntTable],
    rows: Ints,
    operations: Ints,
    draws: Reals,
) -> None:
    for index in range(len(rows)):
        row, operation = rows[index], operations[index]
        able = options[option_starts[operation] : option_starts[operation + 1]]
        drawn = able[int(draws[index] * (len(able) - 1))]
        machines[row, operation] = able[-1] if drawn == machines[row, operation] else drawn


def _mutated(
    children: sdk.Chromosomes,
    shop: sdk.ShopArrays,
    rng: np.random.Generator,
    swaps: tuple[Ints, Ints],
    moves: tuple[Ints, Ints],
) -> sdk.Chromosomes:
    """Copies in which the genes at the given rows and columns are changed."""
    sequences, machines = children.sequences.copy(), children.machines.copy()
    _swap(sequences, *swaps, rng.random(len(swaps[0])))
    _reassign(shop.option_starts, shop.options, machines, *moves, rng.random(len(moves[0])))
    return sdk.Chromosomes(sequences, machines)


def swap_reassign(
    children: sdk.Chromosomes, shop: sdk.ShopArrays, rng: np.random.Generator, probability: float
) -> sdk.Chromosomes:
    """A child that is drawn has two genes swapped and one operation moved to another machine."""
    rows = np.flatnonzero(rng.random(len(children)) < probability).astype(np.int32)
    positions = rng.integers(len(shop.job_of), size=len(rows), dtype=np.int32)
    flexible = np.flatnonzero(np.diff(shop.option_starts) > 1).astype(np.int32)
    operations = (
        flexible[rng.integers(len(flexible), size=len(rows))] if len(flexible) else positions
    )
    return _mutated(children, shop, rng, (rows, positions), (rows, operations))


def per_gene(
    children: sdk.Chromosomes, shop: sdk.ShopArrays, rng: np.random.Generator, probability: float
) -> sdk.Chromosomes:
    """Each gene that is drawn is swapped with another, or given another machine."""

    def drawn() -> tuple[Ints, Ints]:
        rows, columns = np.nonzero(rng.random(children.sequences.shape, np.float32) < probability)
        return rows.astype(np.int32), columns.astype(np.int32)

    return _mutated(children, shop, rng, drawn(), drawn())


@sdk.hookimpl
def fjsp_mutations() -> list[sdk.Mutation]:
    return [
        sdk.Mutation("swap-reassign", swap_reassign, label="Swap and reassign", batch=True),
        sdk.Mutation("per-gene", per_gene, label="Per gene", batch=True),
    ]

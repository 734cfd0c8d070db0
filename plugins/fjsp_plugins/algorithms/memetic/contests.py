"""The two figures that get a search of their own: the makespan and the total tardiness."""

from typing import Protocol

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.facts import Facts
from fjsp_plugins.local_search.lateness import Chaser
from fjsp_plugins.local_search.tabu import Walker

_PATIENCE = 1_500
_ANNEALING_PER_OPERATION = 100_000


class Runner(Protocol):
    """A local search for one figure, which goes on over several generations."""

    def start(self, genes: sdk.Chromosome, costs: sdk.Reals, rng: np.random.Generator) -> None:
        """Begin at a feasible chromosome. `costs` lean it towards some options."""

    def advance(self, work: int, halt: sdk.Flags) -> tuple[float, bool]:
        """Search on. Gives the best figure so far, and whether the search is over."""

    def best(self) -> sdk.Chromosome:
        """The chromosome with that figure."""


class MakespanRunner:
    """A tabu search that ends when it has long found nothing better."""

    def __init__(self, facts: Facts) -> None:
        self._walker, self._facts = Walker(facts.shop, False), facts

    def start(self, genes: sdk.Chromosome, costs: sdk.Reals, rng: np.random.Generator) -> None:
        self._walker.shorten(genes, costs, int(rng.integers(2**62)))

    def advance(self, work: int, halt: sdk.Flags) -> tuple[float, bool]:
        self._walker.advance(work, halt)
        patience = min(_PATIENCE, 40 * self._facts.operations)
        return self._walker.length, self._walker.idle_iterations > patience

    def best(self) -> sdk.Chromosome:
        return self._walker.best


class TardinessRunner:
    """An annealing from a random heat."""

    def __init__(self, facts: Facts) -> None:
        self._chaser, self._facts = Chaser(facts.shop), facts

    def start(self, genes: sdk.Chromosome, costs: sdk.Reals, rng: np.random.Generator) -> None:
        heat = self._facts.usual_time * 0.15 * 8 ** rng.random()
        work = self._facts.amount(_ANNEALING_PER_OPERATION)
        self._chaser.start(genes, costs, int(rng.integers(2**62)), heat, work)

    def advance(self, work: int, halt: sdk.Flags) -> tuple[float, bool]:
        self._chaser.advance(work, halt)
        return self._chaser.tardiness, self._chaser.is_cold

    def best(self) -> sdk.Chromosome:
        return self._chaser.best

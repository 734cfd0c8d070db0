"""The default solver: local searches inside a co-evolution. docs/method.md describes it."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.dispatching import Dispatcher, batch, in_order
from fjsp_plugins.algorithms.memetic.facts import Facts
from fjsp_plugins.algorithms.memetic.race import Race
from fjsp_plugins.algorithms.memetic.shares import Shares
from fjsp_plugins.algorithms.memetic.steering import Steering
from fjsp_plugins.local_search.archive import leads, merged
from fjsp_plugins.local_search.retiming import Timed

_RACE_SHARE = 0.6
"""Of a generation's work, while there is one race. Two races get it in the same proportion."""
_WORK_PER_OPERATION = 120_000
_KNOWN_OBJECTIVES = {"makespan", "total_load", "carbon", "tardiness"}


def memetic(search: sdk.Search) -> Iterator[sdk.Population]:
    """Tabu search, annealing and retiming, bred by the crossovers. Made to find the best front."""
    minds_dues = "tardiness" in search.objectives and np.isfinite(search.arrays.dues).any()
    facts, shares = Facts(search.arrays, bool(minds_dues)), Shares(search.crossovers)
    search.report_shares(shares.current)
    archive = _first_archive(search, facts)
    contests = ["makespan", "tardiness"][: 1 + facts.minds_dues]
    yield archive
    races = [Race(search, facts, name, shares) for name in contests]
    steering = Steering(search, facts, shares)
    while True:
        running = [race for race in races if not race.is_won(archive)]
        archive = _improved(search, facts, archive, running, steering)
        archive = _evolved(search, facts, archive, shares)
        search.report_shares(shares.current)
        yield archive


def _first_archive(search: sdk.Search, facts: Facts) -> sdk.Population:
    retime = facts.retimer()
    first = _scored(search, [retime(genes) for genes in Dispatcher(search, facts).first()])
    earlier = search.earlier()
    carried = _carried_over(search, facts, earlier) if earlier else first.take([])
    return merged(carried, first, search.size)


def _improved(
    search: sdk.Search, facts: Facts, archive: sdk.Population, races: list[Race], steering: Steering
) -> sdk.Population:
    """One generation of local search. Its tasks do not depend on the number of threads."""
    work = facts.amount(_WORK_PER_OPERATION)
    each = int(work * _RACE_SHARE / (1 + _RACE_SHARE * (len(races) - 1))) if races else 0
    tasks = [task for race in races for task in race.tasks(archive, each)]
    steered = steering.tasks(archive, work - each * len(races), not races)
    parts = search.map(lambda task: task(), steered + tasks)
    owners = [at for at, part in enumerate(parts) for timed in part for _ in timed.starts]
    gains = np.zeros(len(parts))
    if owners:
        newcomers = _scored(search, [timed for part in parts for timed in part])
        np.maximum.at(gains, owners, leads(newcomers.values, archive.values))
        archive = merged(archive, newcomers, search.size)
    steering.learn(gains[: len(steered)].tolist())
    return archive


def _carried_over(search: sdk.Search, facts: Facts, earlier: sdk.Population) -> sdk.Population:
    """After an edit the earlier schedules come as the decoder times them, so retime them."""
    if earlier.starts is not None:
        return earlier
    retime = facts.retimer()
    return _scored(search, [retime(genes) for genes in in_order(search, earlier)])


def _evolved(
    search: sdk.Search, facts: Facts, archive: sdk.Population, shares: Shares
) -> sdk.Population:
    """Plain evolution, with every crossover. Nothing else serves an objective of the user's."""
    pairs = 2 if facts.is_large or _KNOWN_OBJECTIVES.issuperset(search.objectives) else 20
    mates = search.rng.integers(len(archive), size=(len(search.crossovers), 2 * pairs))
    first, *others = map(partial(search.cross, archive), mates, search.crossovers)
    children = search.evaluate(search.mutate(first.join(*others)))
    rows = np.flatnonzero(leads(children.values, archive.values))
    if not len(rows):
        return archive
    for index in np.unique(rows // (2 * pairs)):
        shares.record(search.crossovers[index], 1.0)
    genes, retime = in_order(search, children.take(rows)), facts.retimer()
    as_decoded = search.evaluate(batch(genes), search.decode(children.take(rows)).starts)
    retimed = _scored(search, [retime(child) for child in genes])
    return merged(archive, retimed.join(as_decoded), search.size)


def _scored(search: sdk.Search, found: Sequence[Timed]) -> sdk.Population:
    genes = batch([timed.genes for timed in found for _ in timed.starts])
    return search.evaluate(genes, np.vstack([timed.starts for timed in found]))

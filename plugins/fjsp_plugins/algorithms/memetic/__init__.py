"""The default solver: local searches inside a co-evolution. docs/method.md describes it."""

from collections.abc import Iterator, Sequence

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.dispatching import Dispatcher, batch, in_order
from fjsp_plugins.algorithms.memetic.facts import Facts
from fjsp_plugins.algorithms.memetic.race import Race
from fjsp_plugins.algorithms.memetic.shares import Shares
from fjsp_plugins.algorithms.memetic.steering import Steering
from fjsp_plugins.algorithms.memetic.tuning import T
from fjsp_plugins.local_search.archive import merged
from fjsp_plugins.local_search.retiming import Timed

_WORK_PER_OPERATION = 64_000
_KNOWN_OBJECTIVES = {"makespan", "total_load", "carbon", "tardiness"}


def memetic(search: sdk.Search) -> Iterator[sdk.Population]:
    """Tabu search, annealing and retiming, bred by the crossovers. Made to find the best front."""
    minds_dues = "tardiness" in search.objectives and np.isfinite(search.arrays.dues).any()
    facts, shares = Facts(search.arrays, bool(minds_dues)), Shares(search.crossovers)
    search.report_shares(shares.current)
    archive = _first_archive(search, facts)
    yield archive
    if earlier := search.earlier():
        archive = merged(archive, _carried_over(search, facts, earlier), search.size)
    contests = ["makespan", "tardiness"][: 1 + facts.minds_dues]
    races, steering = (
        [Race(search, facts, name, shares) for name in contests],
        Steering(search, facts),
    )
    while True:
        running, work = (
            [r for r in races if not r.is_won(archive)],
            facts.amount(_WORK_PER_OPERATION),
        )
        share = T["race"] / (1 + T["race"] * (len(running) - 1)) if running else 0.0
        tasks = [task for race in running for task in race.tasks(archive, int(work * share))]
        tasks += (
            steering.tasks(archive, int(work * (1 - share * len(running)))) if T["steer"] else []
        )
        found = [timed for part in search.map(lambda task: task(), tasks) for timed in part]
        if not _KNOWN_OBJECTIVES.issuperset(search.objectives):
            archive = merged(archive, _children(search, facts, archive, shares), search.size)
        archive = merged(archive, _scored(search, found), search.size) if found else archive
        search.report_shares(shares.current)
        yield archive


def _first_archive(search: sdk.Search, facts: Facts) -> sdk.Population:
    retime = facts.retimer()
    first = _scored(search, [retime(genes) for genes in Dispatcher(search, facts).first()])
    return merged(first.take([]), first, search.size)


def _carried_over(search: sdk.Search, facts: Facts, earlier: sdk.Population) -> sdk.Population:
    """After an edit the earlier schedules come as the decoder times them, so retime them."""
    if earlier.starts is not None:
        return earlier
    retime = facts.retimer()
    return _scored(search, [retime(genes) for genes in in_order(search, earlier)])


def _children(
    search: sdk.Search, facts: Facts, archive: sdk.Population, shares: Shares
) -> sdk.Population:
    """Plain evolution, which is all that can serve an objective that no local search knows."""
    mates = search.rng.integers(len(archive), size=8 if facts.is_large else 100)
    children = search.mutate(search.cross(archive, mates, shares.draw(search.rng)))
    return search.evaluate(batch(in_order(search, children)))


def _scored(search: sdk.Search, found: Sequence[Timed]) -> sdk.Population:
    genes = batch([timed.genes for timed in found for _ in timed.starts])
    return search.evaluate(genes, np.vstack([timed.starts for timed in found]))

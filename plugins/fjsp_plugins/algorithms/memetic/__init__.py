"""The default solver: local searches inside a co-evolution. docs/method.md describes it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.dispatch import RULES
from fjsp_plugins.algorithms.memetic.adaptive_shares import AdaptiveShares
from fjsp_plugins.algorithms.memetic.archive import Archive, archive_size, margins
from fjsp_plugins.algorithms.memetic.construction import Constructor, evaluate_timed, in_start_order
from fjsp_plugins.algorithms.memetic.instance_stats import InstanceStats
from fjsp_plugins.algorithms.memetic.portfolio import Portfolio
from fjsp_plugins.algorithms.memetic.projection import projected

_KNOWN_OBJECTIVES = {"makespan", "total_load", "carbon", "tardiness", "cost", "moved"}


def memetic(search: sdk.Search) -> Iterator[sdk.Population]:
    """Tabu search, annealing and retiming, bred by the crossovers. Made to find the best front."""
    stats, shares = InstanceStats.of(search), AdaptiveShares(search.crossovers)
    search.report_shares(shares.current)
    earlier = search.earlier()
    archive = Archive(search, stats, _first_schedules(search, stats, earlier))
    yield archive.members
    if stats.shop.has_started.all():
        return
    for genes in projected(search, stats, archive):
        archive.add(_retimed(search, stats, search.evaluate(genes)))
        yield archive.members
    portfolio, rules = Portfolio(search, stats, shares, earlier), list(search.rules)
    if stats.is_large:  # The compiled dispatching does as well as the textbook's rules, far sooner.
        rules = [name for name in rules if name not in {rule.name for rule in RULES}]
    while True:
        portfolio.step(archive)
        # Rules are plain Python, so a large shop takes them one at a time.
        for _ in rules[: 1 if stats.is_large else None]:
            archive.add(_retimed(search, stats, search.dispatch(rules.pop())))
        _evolution_step(search, stats, archive, shares)
        search.report_shares(shares.current)
        yield archive.members


def _first_schedules(
    search: sdk.Search, stats: InstanceStats, earlier: sdk.Population | None
) -> sdk.Population:
    constructor, retime = Constructor(search, stats), stats.retimer()
    first = evaluate_timed(search, stats, list(map(retime, constructor.first())))
    if earlier is None:
        return first
    # After an edit the earlier schedules come as the decoder times them, so retime them.
    rows = np.unique(np.linspace(0, len(earlier) - 1, archive_size(search)).round())
    return first.join(_retimed(search, stats, earlier.take(rows)))


def _retimed(search: sdk.Search, stats: InstanceStats, given: sdk.Population) -> sdk.Population:
    """The schedules with their chromosomes in the order of time, which the searches need."""
    if given.starts is not None:
        return given
    return evaluate_timed(search, stats, list(map(stats.retimer(), in_start_order(search, given))))


def _evolution_step(
    search: sdk.Search, stats: InstanceStats, archive: Archive, shares: AdaptiveShares
) -> None:
    """Plain evolution, with every crossover. Nothing else serves an objective of the user's."""
    is_served = _KNOWN_OBJECTIVES.issuperset(search.objectives)
    if is_served and stats.is_large:
        return
    pairs, members = 2 if stats.is_large or is_served else 20, archive.members
    mates = search.rng.integers(len(members), size=(len(search.crossovers), 2 * pairs))
    first, *others = map(partial(search.cross, members), mates, search.crossovers)
    children = search.evaluate(search.mutate(first.join(*others)))
    rows = np.flatnonzero(margins(children.values, members.values))
    for index in np.unique(rows // (2 * pairs)):
        shares.record(search.crossovers[index], 1.0)
    if len(rows):
        archive.add(_retimed(search, stats, children.take(rows)))

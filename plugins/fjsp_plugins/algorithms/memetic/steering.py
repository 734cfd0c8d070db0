"""Short searches along the front. Ways to start them compete for the effort."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.aims import Aim, draw_aim
from fjsp_plugins.algorithms.memetic.dispatching import Dispatcher, in_order
from fjsp_plugins.algorithms.memetic.facts import Facts
from fjsp_plugins.algorithms.memetic.race import Task
from fjsp_plugins.algorithms.memetic.shares import Shares
from fjsp_plugins.local_search.annealing import Annealer, Goal
from fjsp_plugins.local_search.retiming import Retimer, Timed
from fjsp_plugins.local_search.tabu import Walker

_WAYS = ("anneal", "reheat", "walk", "relieve", "cross", "dispatch")
_ANNEAL_ONLY = _WAYS[:2]


@dataclass
class _Hand:
    walker: Walker
    anneal: Annealer
    retime: Retimer
    way: str = ""
    crossover: str = ""


class Steering:
    """Each search is a tabu search, which packs well, and then an annealing, which sees standby."""

    def __init__(self, search: sdk.Search, facts: Facts, crossovers: Shares) -> None:
        self._search, self._facts, self._crossovers = search, facts, crossovers
        self._ways = Shares(_WAYS, memory=0.95)
        shop, dues = facts.shop, facts.minds_dues
        self._hands = [
            _Hand(Walker(shop, dues), Annealer(shop, dues), facts.retimer()) for _ in range(4)
        ]

    def tasks(self, archive: sdk.Population, work: int, alone: bool) -> list[Task]:
        """This generation's searches: a few long ones do better than many short ones."""
        hands = self._hands if alone else self._hands[:2]
        return [self._task(hand, archive, work // len(hands)) for hand in hands]

    def learn(self, gains: Sequence[float]) -> None:
        """Take note of how far each of the last searches got beyond the archive."""
        for hand, gain in zip(self._hands, gains, strict=False):
            self._ways.record(hand.way, gain)
            if hand.way == "cross":
                self._crossovers.record(hand.crossover, float(gain > 0))

    def _task(self, hand: _Hand, archive: sdk.Population, work: int) -> Task:
        facts, rng = self._facts, self._search.rng
        aim, hand.way = draw_aim(facts, archive.values, rng), self._ways.draw(rng)
        genes = sdk.Chromosome(archive.sequences[aim.row], archive.machines[aim.row])
        goal, known = self._goal(aim, archive.values, hand.way), archive.values[aim.rivals, :3]
        if hand.way in _ANNEAL_ONLY:
            return partial(self._anneal, hand, genes, goal, known, work)
        costs = self._costs(aim, archive if hand.way == "relieve" else None)
        if hand.way == "cross":
            hand.crossover = self._crossovers.draw(rng)
            genes = self._child(archive, aim.row, hand.crossover)
        elif hand.way == "dispatch":
            strength = 0.05 * 40 ** rng.random()
            genes = Dispatcher(self._search, facts).random(
                strength * costs, aim.horizon, facts.minds_dues
            )
        return partial(self._walk, hand, genes, costs, goal, known, work)

    def _child(self, archive: sdk.Population, row: int, crossover: str) -> sdk.Chromosome:
        search, points = self._search, sdk.scaled(archive.values)
        near = np.argsort(np.abs(points - points[row]).sum(axis=1), kind="stable")[:20]
        child = search.cross(archive, [row, search.rng.choice(near)], crossover).take([0])
        return in_order(search, search.mutate(child))[0]

    def _costs(self, aim: Aim, relieved: sdk.Population | None) -> sdk.Reals:
        """Work on a machine that is on anyway saves standby, by an amount left to chance.

        To relieve a schedule is to charge each machine's standby to its work instead, which
        drives the work off machines that are on for little.
        """
        facts, shop, rng = self._facts, self._facts.shop, self._search.rng
        charges = -shop.standby_rates * (1.0 if shop.on_until_makespan else rng.random())
        if relieved is not None and relieved.starts is not None:
            idling = facts.idling(relieved.machines[aim.row], relieved.starts[aim.row])
            charges += shop.standby_rates * idling * rng.uniform(0, 2, len(idling))
        carbon = facts.emissions + facts.times * charges[shop.options]
        return aim.load_weight * facts.times + aim.carbon_weight * carbon

    def _goal(self, aim: Aim, values: sdk.RealTable, way: str) -> Goal:
        facts, rng = self._facts, self._search.rng
        heat = 0.07 * 5 ** (rng.random() + (way == "reheat"))
        goal = Goal(
            seed=int(rng.integers(2**62)),
            temperature=facts.usual_time * heat,
            period=1 + facts.operations // 12,
            horizon=aim.horizon,
            lateness_fine=3 * 30 ** rng.random(),
            load_limit=np.inf,
            load_fine=0.0,
            load_weight=aim.load_weight,
            carbon_weight=aim.carbon_weight,
        )
        if way not in _ANNEAL_ONLY or rng.random() >= 0.2:
            return goal
        # Weights alone never reach a point in a dent of the front, but a limit on the load does.
        limit = values[aim.row, 1] + facts.regrets[0] * rng.normal(0, 0.7)
        return goal._replace(
            load_limit=round(limit) if facts.whole else limit,
            load_fine=2 * facts.usual_time / facts.regrets[0],
            load_weight=0.0,
            carbon_weight=facts.usual_time / facts.regrets[1],
        )

    def _walk(
        self,
        hand: _Hand,
        genes: sdk.Chromosome,
        costs: sdk.Reals,
        goal: Goal,
        known: sdk.RealTable,
        work: int,
    ) -> list[Timed]:
        hand.walker.cheapen(genes, costs, goal.seed, goal.horizon)
        hand.walker.advance(work // 2, self._search.halt)
        goal = goal._replace(horizon=max(goal.horizon, hand.walker.length))
        return self._anneal(hand, hand.walker.best, goal, known, work // 2)

    def _anneal(
        self, hand: _Hand, genes: sdk.Chromosome, goal: Goal, known: sdk.RealTable, work: int
    ) -> list[Timed]:
        finds = hand.anneal(genes, goal, known, work, self._search.halt)
        return [hand.retime(found, horizon) for found, horizon in finds]

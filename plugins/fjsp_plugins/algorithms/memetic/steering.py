"""Short searches along the front, each for the least weighted load and carbon within a makespan."""

from functools import partial
from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.dispatching import Dispatcher, in_order
from fjsp_plugins.algorithms.memetic.facts import Facts
from fjsp_plugins.algorithms.memetic.race import Task
from fjsp_plugins.algorithms.memetic.tuning import T
from fjsp_plugins.local_search.annealing import Annealer, Goal
from fjsp_plugins.local_search.retiming import Retimer, Timed
from fjsp_plugins.local_search.tabu import Walker


class _Aim(NamedTuple):
    """The weights make a usual change of machine cost about as much as an operation's time."""

    horizon: float
    load_weight: float
    carbon_weight: float
    row: int


class _Hand(NamedTuple):
    walker: Walker
    anneal: Annealer
    retime: Retimer


class Steering:
    """Draws aims at random, and starts each search from the archive's best schedule for its aim."""

    def __init__(self, search: sdk.Search, facts: Facts) -> None:
        self._search, self._facts, shop, dues = search, facts, facts.shop, facts.minds_dues
        self._hands = [
            _Hand(Walker(shop, dues), Annealer(shop, dues), facts.retimer())
            for _ in range(T["tasks"])
        ]
        self._regrets = facts.regret(facts.times), facts.regret(facts.emissions)
        self._idle_carbon = facts.times * shop.standby_rates[shop.options]

    def tasks(self, archive: sdk.Population, work: int) -> list[Task]:
        """This generation's searches."""
        return [self._task(hand, archive, work // len(self._hands)) for hand in self._hands]

    def _task(self, hand: _Hand, archive: sdk.Population, work: int) -> Task:
        search, rng = self._search, self._search.rng
        rows = self._rivals(archive)
        aim = self._aim(archive.values, rows)
        genes = sdk.Chromosome(archive.sequences[aim.row], archive.machines[aim.row])
        draw = rng.random() * (T["tabu"] + T["anneal"] + T["seed"])
        if draw < T["anneal"]:
            return partial(
                self._anneal,
                hand,
                genes,
                self._goal(aim, archive.values),
                archive.values[rows, :3],
                work,
            )
        costs = self._costs(aim)
        if draw < T["anneal"] + T["seed"]:
            genes = Dispatcher(search, self._facts).random(
                costs * 0.05 * 40 ** rng.random(), aim.horizon, self._facts.minds_dues
            )
        elif rng.random() < T["cross"]:
            points = sdk.scaled(archive.values)
            near = np.argsort(np.abs(points - points[aim.row]).sum(axis=1), kind="stable")[:20]
            name = search.crossovers[rng.integers(len(search.crossovers))]
            genes = in_order(
                search, search.cross(archive, [aim.row, rng.choice(near)], name).take([0])
            )[0]
        return partial(self._walk, hand, genes, costs, aim.horizon, int(rng.integers(2**62)), work)

    def _rivals(self, archive: sdk.Population) -> np.ndarray:
        """The rows that are as good as a random one in every further objective."""
        further, rng = archive.values[:, 3:], self._search.rng
        if not further.size:
            return np.arange(len(archive))
        pivot = further.sum(axis=1).argmin() if rng.random() < 0.3 else rng.integers(len(further))
        return np.flatnonzero((further <= further[pivot]).all(axis=1))

    def _aim(self, values: sdk.RealTable, rows: np.ndarray) -> _Aim:
        rng, facts, lengths = self._search.rng, self._facts, values[rows, 0]
        share = min(max(rng.uniform(-0.1, 1.3), 0.002), 0.998)
        weights = np.array([1 - share, share]) / np.maximum(
            np.ptp(values[:, 1:3], axis=0), self._regrets
        )
        weights *= facts.usual_time / facts.regret(
            weights[0] * facts.times + weights[1] * facts.emissions
        )
        horizon = lengths[rng.integers(len(rows))]
        if rng.random() < 0.5:
            beyond = (np.ptp(lengths) + 2 * facts.usual_time) * 1.1 * rng.random() ** 2.5
            horizon = lengths.min() + (np.floor(beyond) if facts.whole else beyond)
        fits = rows[lengths <= horizon + facts.usual_time * max(rng.uniform(-2, 1), 0)]
        return _Aim(
            float(horizon), weights[0], weights[1], fits[(values[fits, 1:3] @ weights).argmin()]
        )

    def _costs(self, aim: _Aim) -> sdk.Reals:
        """Work on a machine that is on anyway saves standby. How much of it is left to chance."""
        facts = self._facts
        saved = 1.0 if facts.shop.on_until_makespan else self._search.rng.random()
        carbon = facts.emissions - saved * self._idle_carbon
        return aim.load_weight * facts.times + aim.carbon_weight * carbon

    def _goal(self, aim: _Aim, values: sdk.RealTable) -> Goal:
        rng = self._search.rng
        load = values[aim.row, 1]
        weights, limit, fine = (aim.load_weight, aim.carbon_weight), np.inf, 0.0
        if rng.random() < T["limit"]:
            weights = 0.0, self._facts.usual_time / self._regrets[1]
            limit, fine = (
                load + self._regrets[0] * rng.normal(0, 0.7),
                2 * self._facts.usual_time / self._regrets[0],
            )
            limit = round(limit) if self._facts.whole else limit
        return Goal(
            seed=int(rng.integers(2**62)),
            temperature=T["temp"] * self._facts.usual_time * 0.05 * 20 ** rng.random(),
            horizon=aim.horizon,
            lateness_fine=T["fine"] * 2 * 5 ** rng.random(),
            load_limit=limit,
            load_fine=fine,
            load_weight=weights[0],
            carbon_weight=weights[1],
            period=1 + int(self._facts.operations * T["period"]), k0=T["a0"], k1=T["a1"], k2=T["a2"],
        )

    def _walk(
        self,
        hand: _Hand,
        genes: sdk.Chromosome,
        costs: sdk.Reals,
        horizon: float,
        seed: int,
        work: int,
    ) -> list[Timed]:
        hand.walker.cheapen(genes, costs, seed, horizon)
        hand.walker.advance(work, self._search.halt)
        return [hand.retime(hand.walker.best)]

    def _anneal(
        self, hand: _Hand, genes: sdk.Chromosome, goal: Goal, known: sdk.RealTable, work: int
    ) -> list[Timed]:
        finds = hand.anneal(genes, goal, known, work, self._search.halt)
        return [hand.retime(found, horizon) for found, horizon in finds]

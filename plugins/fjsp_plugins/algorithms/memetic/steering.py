"""Short searches along the front, each for the least weighted load and carbon within a makespan."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.local_search import seeds
from fjsp_plugins.local_search.annealing import Annealer
from fjsp_plugins.algorithms.memetic.facts import Facts
from fjsp_plugins.local_search.retiming import Retimer, Timed
from fjsp_plugins.local_search.tabu import Walker
from fjsp_plugins.algorithms.memetic.tuning import T


class Aim(NamedTuple):
    """Weights are scaled so that a usual change of machine costs about one usual operation time."""

    horizon: float
    load_weight: float
    carbon_weight: float
    row: int


class _Hand(NamedTuple):
    walker: Walker
    anneal: Annealer
    retime: Retimer


class Steering:
    def __init__(self, search: sdk.Search, facts: Facts) -> None:
        self._search, self._facts, shop = search, facts, facts.shop
        self._hands = [
            _Hand(Walker(shop), Annealer(shop), Retimer(shop, facts.whole)) for _ in range(T["tasks"])
        ]
        self._regrets = facts.regret(facts.times), facts.regret(facts.emissions)
        self._idle_carbon = facts.times * shop.standby_rates[shop.options]

    def tasks(self, archive: sdk.Population, effort: float) -> list[Callable[[], list[Timed]]]:
        rng, tasks = self._search.rng, []
        work = int(self._facts.amount(32_000) * effort / len(self._hands))
        known = archive.values[:, :3].copy()
        known.flags.writeable = False
        for hand in self._hands:
            aim, own = self._aim(known), np.random.default_rng(rng.integers(2**62))
            genes = sdk.Chromosome(archive.sequences[aim.row], archive.machines[aim.row])
            draw = rng.random() * (T["tabu"] + T["anneal"] + T["seed"])
            if draw < T["anneal"]:
                tasks.append(partial(self._anneal, hand, genes, aim, known, work, own))
                continue
            if draw < T["anneal"] + T["seed"]:
                genes = self.seed(aim, rng)
            elif rng.random() < T["cross"]:
                near = np.argsort(np.abs(sdk.scaled(known) - sdk.scaled(known)[aim.row]).sum(axis=1))[:20]
                name = self._search.crossovers[rng.integers(len(self._search.crossovers))]
                child = self._search.cross(archive, [aim.row, rng.choice(near)], name)
                genes = sdk.Chromosome(child.sequences[0], child.machines[0])
            tasks.append(partial(self._walk, hand, genes, aim, work, own))
        return tasks

    def _aim(self, known: sdk.RealTable) -> Aim:
        rng, facts = self._search.rng, self._facts
        share = np.clip(rng.uniform(-0.1, 1.3), 0.002, 0.998)
        spreads = np.maximum(np.ptp(known[:, 1:], axis=0), self._regrets)
        weights = np.array([1 - share, share]) / spreads
        weights *= facts.usual_time / facts.regret(weights[0] * facts.times + weights[1] * facts.emissions)
        low, high = known[:, 0].min(), known[:, 0].max()
        if rng.random() < 0.5:
            horizon = known[rng.integers(len(known)), 0]
        else:
            horizon = low + (high - low + 2 * facts.usual_time) * 1.1 * rng.random() ** 2.5
        horizon = np.floor(horizon) if facts.whole else horizon
        costs = known[:, 1:] @ weights
        fits = np.flatnonzero(known[:, 0] <= horizon + (facts.usual_time * rng.random() if rng.random() < 0.3 else 0))
        return Aim(float(horizon), *weights.tolist(), int(fits[costs[fits].argmin()]))

    def _costs(self, aim: Aim, rng: np.random.Generator) -> sdk.Reals:
        facts = self._facts
        saved = 1.0 if facts.shop.on_until_makespan else rng.random()
        return aim.load_weight * facts.times + aim.carbon_weight * (facts.emissions - saved * self._idle_carbon)

    def seed(self, aim: Aim, rng: np.random.Generator) -> sdk.Chromosome:
        facts, shop = self._facts, self._facts.shop
        costs = self._costs(aim, rng) * 0.05 * 40 ** rng.random()
        machines = seeds.levelled(shop, facts.times, costs, aim.horizon, rng)
        spread = rng.random(len(shop.releases)) * facts.bound * rng.random() ** 4
        sequence = seeds.most_work_first(shop, machines, spread)
        tables = self._search.decode(sdk.Chromosomes(sequence[None], machines[None]))
        return sdk.Chromosome(shop.job_of[np.argsort(tables.starts[0] + tables.ends[0], kind="stable")], machines)

    def _walk(self, hand: _Hand, genes: sdk.Chromosome, aim: Aim, work: int, rng: np.random.Generator) -> list[Timed]:
        hand.walker.start(genes, self._costs(aim, rng), int(rng.integers(2**62)), aim.horizon, True)
        hand.walker.advance(work, self._search.halt)
        return [hand.retime(hand.walker.best)]

    def _anneal(self, hand: _Hand, genes: sdk.Chromosome, aim: Aim, known: sdk.RealTable, work: int, rng: np.random.Generator) -> list[Timed]:
        facts = self._facts
        horizon, row, limit = aim.horizon, aim.row, np.inf
        length, load, carbon = known[row]
        settings = dict(seed=rng.integers(2**62), temperature=T["temp"] * facts.usual_time * 0.05 * 20 ** rng.random(), horizon=horizon,
            lateness_fine=T["fine"] * 2 * 5 ** rng.random(), load_limit=limit, load_fine=0.0, load_weight=aim.load_weight, carbon_weight=aim.carbon_weight, length=length, carbon=carbon)
        finds = hand.anneal(genes, settings, known, work, self._search.halt)
        return [hand.retime(found, horizon) for found, horizon in finds]

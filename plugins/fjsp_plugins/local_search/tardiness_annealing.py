"""Simulated annealing for weighted tardiness, alone or against load, carbon and moved work."""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Flags, Index, Ints, Out
from fjsp_plugins.local_search.exchanges import (
    LONGEST_BATCH,
    Exchange,
    Options,
    draw_exchange,
    estimate,
)
from fjsp_plugins.local_search.graph import Graph, empty_graph, load, move, save
from fjsp_plugins.local_search.incremental_timing import (
    Prices,
    Timing,
    conclude,
    new_timing,
    prepare,
    propagate,
    touch,
    update_flows,
)
from fjsp_plugins.local_search.longest_paths import update_ends
from fjsp_plugins.local_search.random_numbers import random_uniform

_MOST_STEPS = 2 * LONGEST_BATCH + 1
_TIE_BREAK = 1e-6
"""Of equally good schedules, that whose jobs finish sooner is kept."""


class TardinessGoal(NamedTuple):
    """What is minimised beside the weighted tardiness, in units of it.

    `urgency` is charged for each unit of each job's finish time, and only guides the search.
    `overrun` is charged for each unit by which each job finishes beyond the `horizon`.
    """

    urgency: float = 0.0
    horizon: float = np.inf
    overrun: float = 0.0
    load_weight: float = 0.0
    carbon_weight: float = 0.0
    move_weight: float = 0.0


class _Progress:
    """`extra` is the cost of load, carbon and moved work, relative to the first schedule."""

    extra: float
    best: float
    best_tardiness: float


class _Step:
    """One operation's part in the move being tried."""

    time: float
    operation: Index
    machine: Index
    behind: Index
    old_machine: Index
    old_behind: Index
    stayed: bool


class _Workspace(NamedTuple):
    prices: sdk.Records[Prices]
    exchange: sdk.Records[Exchange]
    progress: sdk.Records[_Progress]
    steps: sdk.Records[_Step]
    best_order: Out[Ints]
    best_machines: Out[Ints]


@sdk.inline
def _plan_steps(graph: Graph, exchange: Exchange, steps: sdk.Records[_Step]) -> int:
    """Split a move into those of single operations. On one machine, the shorter run moves."""
    count, is_local = 0, exchange.machine == exchange.other_machine
    for side in range(2):
        if is_local and (exchange.size <= exchange.other_size) == bool(side):
            continue
        source = exchange.other_place if side else exchange.place
        target = exchange.place if side else exchange.other_place + is_local * exchange.other_size
        behind = graph.queues[np.uint32(target - 1)]
        for offset in range(exchange.other_size if side else exchange.size):
            step = steps[count]
            step.operation, step.behind = graph.queues[np.uint32(source + offset)], behind
            step.machine = exchange.machine if side else exchange.other_machine
            behind, count = step.operation, count + 1
    return count


@sdk.inline
def _keeps_old_order(graph: Graph, timing: Timing, shop: Options, operation: int) -> bool:
    """Whether it is on its old machine, in its old order with the nearest ones that stay."""
    node, start = graph.nodes[operation], shop.planned_starts[operation]
    if shop.planned_machines[operation] != node.machine:
        return False
    before, after, count = node.before, node.after, len(graph.order)
    while before < count and not timing.marks[before].stays:
        before = graph.nodes[before].before
    while after < count and not timing.marks[after].stays:
        after = graph.nodes[after].after
    is_later = before >= count or shop.planned_starts[before] <= start
    return bool(is_later and (after >= count or start <= shop.planned_starts[after]))


@sdk.inline
def _setup_time(graph: Graph, exchange: Exchange) -> float:
    other = graph.bounds[exchange.other_machine].setup_time
    return graph.bounds[exchange.machine].setup_time + other * (
        exchange.machine != exchange.other_machine
    )


@sdk.inline
def _try(
    graph: Graph, timing: Timing, shop: Options, room: _Workspace, count: int, most: float
) -> bool:
    """Make the planned steps, and take them back unless the cost rises by `most` or less."""
    prices, exchange = room.prices[0], room.exchange[0]
    extra, done, way = -exchange.load_weight * _setup_time(graph, exchange), 0, 1
    is_kept = False
    # One loop makes the steps and takes them back, so that `move` is compiled once.
    while 0 <= done < count:
        step = room.steps[done]
        node, mark = graph.nodes[step.operation], timing.marks[step.operation]
        machine, behind, time = step.old_machine, step.old_behind, step.time
        if way > 0:
            step.old_machine, step.old_behind, step.time = node.machine, node.before, node.time
            machine, behind, step.stayed = step.machine, step.behind, mark.stays
            time, mark.closes = shop.times[step.operation, machine], -np.inf
            for changed in (step.operation, node.after, graph.nodes[behind].after):
                touch(graph, timing, prices, changed)
        first, last = move(graph, step.operation, machine, behind, time)
        prices.work += 40 + 2 * (last - first)
        if way < 0 or first < 0:
            mark.stays, way = step.stayed, -1
        else:
            mark.stays = exchange.move_weight > 0 and _keeps_old_order(
                graph, timing, shop, step.operation
            )
            carbon = (
                shop.emissions[step.operation, machine]
                - shop.emissions[step.operation, step.old_machine]
            )
            extra += exchange.load_weight * (time - step.time) + exchange.carbon_weight * carbon
            extra += exchange.move_weight * (int(step.stayed) - int(mark.stays))
            if done + 1 == count:
                extra += exchange.load_weight * _setup_time(graph, exchange)
                is_kept = propagate(graph, timing, prices, most - extra)
                way, done = (1, done) if is_kept else (-1, done + 1)
        done += way
    conclude(graph, timing, prices, is_kept)
    room.progress[0].extra += extra * is_kept
    return is_kept


@sdk.inline
def _take_stock(graph: Graph, timing: Timing, room: _Workspace) -> None:
    """Update the flows, and keep the schedule if it is the best."""
    prices, progress = room.prices[0], room.progress[0]
    tardiness, overrun, ends = update_flows(graph, timing, prices)
    score = tardiness + prices.overrun * overrun + progress.extra
    score += _TIE_BREAK * ends / len(graph.order)
    prices.work += 2 * (len(graph.order) - graph.started)
    if score < progress.best:
        progress.best, progress.best_tardiness = score, tardiness
        save(graph, room.best_order, room.best_machines)


@sdk.kernel
def _anneal(
    graph: Graph,
    timing: Timing,
    shop: Options,
    room: _Workspace,
    temperatures: tuple[float, float],
    work: int,
    halt: Flags,
) -> None:
    prices, exchange = room.prices[0], room.exchange[0]
    update_ends(graph, timing.calendars, 0)
    prepare(graph, timing, prices)
    prices.work, is_stale, due_at = 0, True, 0
    while True:
        is_over = prices.work >= work or halt[0]
        if is_stale and (is_over or prices.work >= due_at):
            _take_stock(graph, timing, room)
            is_stale, due_at = False, prices.work + 8 * (len(graph.order) - graph.started)
        if is_over:
            return
        prices.work += 8
        if not draw_exchange(graph, timing, shop, exchange):
            continue
        temperature = temperatures[0] + (temperatures[1] - temperatures[0]) * prices.work / work
        rise = estimate(graph, timing, shop, prices, exchange)
        if rise > 12 * temperature + exchange.move_weight:
            continue
        most = -temperature * np.log(random_uniform(exchange))
        count = _plan_steps(graph, exchange, room.steps)
        for index in range(count * (exchange.move_weight > 0)):
            step = room.steps[index]
            goes_home = shop.planned_machines[step.operation] == step.machine
            rise += exchange.move_weight * (
                1 if timing.marks[step.operation].stays else -int(goes_home)
            )
        if rise <= most:
            is_stale |= _try(graph, timing, shop, room, count, most)


def moved_in(shop: sdk.ShopArrays, genes: sdk.Chromosome) -> Flags:
    """The operations that a chromosome in the order of time moves from the old plan."""
    ranks = np.argsort(genes.sequence, kind="stable").astype(np.float64)
    return sdk.moved_operations(shop, genes.machines, ranks, ranks)


class TardinessAnnealer:
    """An annealing that can be paused and resumed. Each thread needs its own."""

    def __init__(self, shop: sdk.ShopArrays, stretch: float = 1.0) -> None:
        """`stretch` is how much longer the clock's time is than the machines' open time."""
        self._shop, self._graph = shop, empty_graph(shop, True)
        self._timing = new_timing(shop, self._graph, 3 * _MOST_STEPS)
        plan = shop.planned_machines, shop.planned_starts
        self._options = Options(shop.option_starts, shop.options, shop.times, shop.emissions, *plan)
        self._stretch, lasts = stretch, shop.job_starts[1:] - 1
        finishes = np.where(shop.has_started, shop.pinned_ends, -np.inf) + shop.waits
        late = finishes[lasts] - shop.dues
        self._settled_tardiness = float(late.clip(0) @ shop.weights)

    def start(self, genes: sdk.Chromosome, goal: TardinessGoal, seed: int) -> None:
        """Begin at a feasible chromosome."""
        shop, count = self._shop, len(genes.machines)
        load(shop.job_starts, shop.times, self._graph, *genes)
        if goal.move_weight:
            stays = ~moved_in(shop, genes) & (shop.planned_machines >= 0)
            self._timing.marks["stays"][:count] = stays
        terms = goal._asdict()
        weights = {
            name: terms.pop(name) for name in TardinessGoal._fields if name.endswith("_weight")
        }
        best_order, best_machines = np.empty((2, count), np.int32)
        self._room = _Workspace(
            prices=sdk.record(Prices, stretch=self._stretch, **terms),
            exchange=sdk.record(Exchange, seed=seed, **weights),
            progress=sdk.record(_Progress, best=np.inf),
            steps=sdk.records(_Step, _MOST_STEPS),
            best_order=best_order,
            best_machines=best_machines,
        )

    def advance(
        self, work: int, temperatures: tuple[float, float], smoothing: float, halt: Flags
    ) -> None:
        """Go on for that much work, while the temperature goes from the first to the second."""
        self._room.prices["smoothing"][0] = smoothing if self._stretch > 1 else 0.0
        _anneal(self._graph, self._timing, self._options, self._room, temperatures, work, halt)

    @property
    def score(self) -> float:
        """The cost of the best schedule so far, up to a constant."""
        return float(self._room.progress["best"][0])

    @property
    def tardiness(self) -> float:
        """That of the best schedule so far."""
        return float(self._room.progress["best_tardiness"][0]) + self._settled_tardiness

    @property
    def current(self) -> sdk.Chromosome:
        """The schedule that it has come to."""
        graph, count = self._graph, len(self._graph.order)
        machines = graph.nodes["machine"][:count].astype(np.int32)
        return sdk.Chromosome(self._shop.job_of[graph.order], machines)

    @property
    def best(self) -> sdk.Chromosome:
        """The best schedule so far."""
        room = self._room
        return sdk.Chromosome(self._shop.job_of[room.best_order], room.best_machines.copy())

"""A shop floor run by dispatching: whenever a machine is free, it takes a waiting operation.

The dispatcher places operations in a given order. Here the order arises as time passes, so no
machine stands idle while work is waiting for it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fjsp_desktop.jit.heap import Heap, new_heap, pop, push
from fjsp_desktop.jit.kernels import inline, kernel
from fjsp_desktop.jit.plain import run_now
from fjsp_desktop.jit.signatures import Flags, Ints, Out, Reals, RealTable
from fjsp_desktop.model import Shop
from fjsp_desktop.model.shop import read_only
from fjsp_desktop.timing.arrays import ShopArrays, arrays_of
from fjsp_desktop.timing.bounds import work_after
from fjsp_desktop.timing.calendars import EPSILON, NEVER, first_span_after
from fjsp_desktop.timing.dispatcher import Placement
from fjsp_desktop.timing.rules import job_ready
from fjsp_desktop.timing.schedule import Schedule
from fjsp_desktop.timing.sequences import assemblies_last_first
from fjsp_desktop.timing.setups import setup_time
from fjsp_desktop.timing.timeline import Timeline, book, find_place, new_timeline, reset

_NONE = -1


class Preferences(NamedTuple):
    """How free machines choose: the option with the least sum of these terms goes first.

    They are the option's entry of `priorities`, and `setup_weight` times the time that the machine
    would spend on set-up and on waiting. An infinite priority rules an option out. An operation
    joins the queues `look_ahead` before it is ready, so that a machine may wait for it.
    """

    priorities: Reals
    setup_weight: float = 0.0
    look_ahead: float = 0.0


class _FloorState(NamedTuple):
    """`events` holds jobs by their arrival, and after them machines by when they next choose.

    Machine m's queue is `queues[slot_starts[m]:queue_stops[m]]`, as options in order of arrival. It
    may still list operations that have gone to another machine.
    """

    timeline: Timeline
    placed: Placement
    events: Heap
    queues: Out[Ints]
    queue_stops: Out[Ints]
    is_awake: Out[Flags]
    previous: Out[Ints]
    open_feeders: Out[Ints]
    readies: Out[Reals]
    clock: Out[Reals]
    owners: Out[Ints]


def _new_floor(shop: ShopArrays) -> _FloorState:
    (count, machines), jobs = shop.times.shape, len(shop.releases)
    chosen = shop.options[shop.option_starts[:-1]]
    floor = _FloorState(
        timeline=new_timeline(shop),
        placed=Placement(chosen, np.full(count, np.inf), np.full(count, np.inf)),
        events=new_heap(jobs + machines),
        queues=np.empty(len(shop.options), np.int32),
        queue_stops=shop.slot_starts[:-1].copy(),
        is_awake=np.zeros(machines, np.bool_),
        previous=np.full(machines, _NONE, np.int32),
        open_feeders=np.diff(shop.feeder_starts),
        readies=np.empty(count),
        clock=np.zeros(1),
        owners=np.repeat(np.arange(count, dtype=np.int32), np.diff(shop.option_starts)),
    )
    run_now(_open, shop, floor)
    return floor


@kernel
def _open(shop: ShopArrays, floor: _FloorState) -> None:
    reset(shop, floor.timeline, floor.placed.machines, True)
    for operation in shop.pinned:
        if shop.has_started[operation]:
            machine = floor.placed.machines[operation]
            end = max(shop.pinned_ends[operation], floor.timeline.last_booked[machine])
            floor.timeline.last_booked[machine], floor.previous[machine] = end, operation
    for job in range(len(shop.releases)):
        if floor.open_feeders[job] == 0:
            _announce(shop, floor, job, 0.0)


@inline
def _announce(shop: ShopArrays, floor: _FloorState, job: int, look_ahead: float) -> None:
    operation = floor.timeline.next_operations[job]
    ready = max(job_ready(shop, floor.placed.ends, job, operation), shop.earliest[operation])
    floor.readies[operation] = ready
    push(floor.events, job, ready - look_ahead if shop.pinned_ends[operation] == np.inf else 0.0)


@inline
def _complete(
    shop: ShopArrays,
    floor: _FloorState,
    operation: int,
    start: float,
    end: float,
    look_ahead: float,
) -> None:
    job = shop.job_of[operation]
    floor.placed.starts[operation], floor.placed.ends[operation] = start, end
    floor.timeline.next_operations[job] += 1
    if operation + 1 < shop.job_starts[job + 1]:
        _announce(shop, floor, job, look_ahead)
        return
    for index in range(shop.consumer_starts[job], shop.consumer_starts[job + 1]):
        floor.open_feeders[shop.consumers[index]] -= 1
        if floor.open_feeders[shop.consumers[index]] == 0:
            _announce(shop, floor, shop.consumers[index], look_ahead)


@inline
def _wake(shop: ShopArrays, floor: _FloorState, machine: int) -> None:
    """Let a machine choose once it is free and open."""
    if not floor.is_awake[machine]:
        time = max(floor.clock[0], floor.timeline.last_booked[machine], shop.now)
        calendars, span = shop.calendars, first_span_after(shop.calendars, machine, time)
        while span < calendars.offsets[machine + 1] and calendars.starts[span] <= time + EPSILON:
            time, span = calendars.ends[span], span + 1
        floor.is_awake[machine] = True
        push(floor.events, len(shop.releases) + machine, time)


@inline
def _next_free_machine(shop: ShopArrays, floor: _FloorState, preferences: Preferences) -> int:
    """Let time pass until a machine is free and has a queue. Gives -1 once all is placed."""
    while floor.events.size[0]:
        event = pop(floor.events)
        floor.clock[0] = max(floor.clock[0], floor.events.keys[event])
        if event < len(shop.releases):
            _arrive(shop, floor, floor.timeline.next_operations[event], preferences)
            continue
        machine = event - len(shop.releases)
        floor.is_awake[machine], stop = False, shop.slot_starts[machine]
        if floor.timeline.last_booked[machine] > floor.clock[0]:
            _wake(shop, floor, machine)
            continue
        for place in range(shop.slot_starts[machine], floor.queue_stops[machine]):
            floor.queues[stop] = floor.queues[place]
            stop += floor.placed.ends[floor.owners[floor.queues[place]]] == np.inf
        floor.queue_stops[machine] = stop
        if stop > shop.slot_starts[machine]:
            return machine
    return _NONE


@inline
def _arrive(shop: ShopArrays, floor: _FloorState, operation: int, preferences: Preferences) -> None:
    start, end = shop.earliest[operation], shop.pinned_ends[operation]
    if end < np.inf:
        _complete(shop, floor, operation, start, end, preferences.look_ahead)
        return
    for option in range(shop.option_starts[operation], shop.option_starts[operation + 1]):
        if preferences.priorities[option] < np.inf:
            machine = shop.options[option]
            floor.queues[floor.queue_stops[machine]] = option
            floor.queue_stops[machine] += 1
            _wake(shop, floor, machine)


@inline
def _start(shop: ShopArrays, floor: _FloorState, chosen: int, preferences: Preferences) -> None:
    """Start an option, unless another free machine would end its operation sooner.

    If downtime holds it up, busy machines are considered too.
    """
    operation, machine, timeline = floor.owners[chosen], shop.options[chosen], floor.timeline
    ready, now = floor.readies[operation], floor.clock[0]
    gap, start, end = find_place(shop, timeline, operation, machine, ready, False)
    setup = setup_time(shop.setups, machine, floor.previous[machine], operation)
    is_held_up, target = start > max(now + setup, ready) + EPSILON, machine
    for option in range(shop.option_starts[operation], shop.option_starts[operation + 1]):
        other = shop.options[option]
        is_free = is_held_up or timeline.last_booked[other] <= now
        if option != chosen and is_free and preferences.priorities[option] < np.inf:
            place = find_place(shop, timeline, operation, other, ready, False)
            if place[2] < end - EPSILON:
                target, (gap, start, end) = other, place
    book(shop, timeline, operation, target, gap, start, end)
    floor.placed.machines[operation], floor.previous[target] = target, operation
    _complete(shop, floor, operation, start, min(end, NEVER), preferences.look_ahead)
    _wake(shop, floor, machine)


@kernel
def _run(shop: ShopArrays, floor: _FloorState, preferences: Preferences) -> None:
    while True:
        machine = _next_free_machine(shop, floor, preferences)
        if machine == _NONE:
            return
        chosen, least = _NONE, np.inf
        for place in range(shop.slot_starts[machine], floor.queue_stops[machine]):
            option = floor.queues[place]
            if preferences.priorities[option] < least:
                operation = floor.owners[option]
                setup = setup_time(shop.setups, machine, floor.previous[machine], operation)
                lost = max(setup, floor.readies[operation] - floor.clock[0])
                key = preferences.priorities[option] + preferences.setup_weight * lost
                chosen, least = (option, key) if key < least else (chosen, least)
        _start(shop, floor, chosen, preferences)


def run_floor(shop: ShopArrays, preferences: Preferences) -> Placement:
    """Dispatch by fixed preferences. The result may miss a pin, or end at `NEVER`."""
    floor, priorities = _new_floor(shop), read_only(preferences.priorities)
    run_now(_run, shop, floor, Preferences(priorities, *map(float, preferences[1:])))
    return floor.placed


@kernel
def _step(
    shop: ShopArrays,
    floor: _FloorState,
    preferences: Preferences,
    chosen: int,
    options: Out[Ints],
    table: Out[RealTable],
) -> int:
    """Start the chosen option, and go on until a machine has a choice. Gives its queue's length."""
    while True:
        if chosen != _NONE:
            _start(shop, floor, chosen, preferences)
        machine = _next_free_machine(shop, floor, preferences)
        if machine == _NONE:
            return 0
        first = shop.slot_starts[machine]
        chosen, count = floor.queues[first], int(floor.queue_stops[machine] - first)
        if count > 1:
            for index in range(count):
                options[index] = floor.queues[first + index]
                operation, previous = floor.owners[options[index]], floor.previous[machine]
                table[0, index] = floor.readies[operation]
                table[1, index] = setup_time(shop.setups, machine, previous, operation)
            return count


def run_floor_by(shop: ShopArrays, choose: Callable[[float, Ints, Reals, Reals], int]) -> Placement:
    """Dispatch by asking `choose(now, options, ready times, set-ups)` for a place in the queue."""
    floor, neutral = _new_floor(shop), Preferences(read_only(np.zeros(len(shop.options))))
    jobs, chosen = len(shop.releases), _NONE
    options, table = np.empty(jobs, np.int32), np.empty((2, jobs))
    while count := run_now(_step, shop, floor, neutral, chosen, options, table):
        place = choose(float(floor.clock[0]), options[:count], table[0, :count], table[1, :count])
        chosen = int(options[place])
    return floor.placed


def needed_by(shop: ShopArrays) -> Reals:
    """Each job's due time, brought forward so that the assemblies that it feeds can keep theirs."""
    dues, times = shop.dues.copy(), shop.times.min(axis=1) + shop.waits
    lengths = np.add.reduceat(times, shop.job_starts[:-1])
    for job, feeders in assemblies_last_first(shop):
        dues[feeders] = np.minimum(dues[feeders], dues[job] - lengths[job])
    return dues


def earliest_due_date(shop: Shop) -> Schedule | None:
    """A quick plan that needs no compiler, or `None` if it does not fit the pins and calendars.

    Jobs without a due time come last, those with the most work left first.
    """
    arrays = arrays_of(shop)
    times, dues = arrays.times.min(axis=1), needed_by(arrays)[arrays.job_of]
    ranks = np.argsort(np.lexsort((-work_after(arrays, times, arrays.waits), dues)))
    priorities = np.repeat(ranks.astype(np.float64), np.diff(arrays.option_starts))
    placed = run_floor(arrays, Preferences(priorities))
    schedule = Schedule.build(shop, placed.machines, placed.starts)
    return None if placed.ends.max() >= NEVER or schedule.fault() else schedule

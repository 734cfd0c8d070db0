"""The neighbours of a plan, each estimated from ends and tails (Mastrolilli and Gambardella 2000).

An operation of the critical path may go to another machine, or change the first or the last
operation of its block: the run of critical operations on its machine.
"""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Calendars, Index, Indices, Ints, Out
from fjsp_plugins.local_search.chance import below
from fjsp_plugins.local_search.paths import (
    end_from,
    first_ending_after,
    job_ready,
    job_tail,
    length_through,
    tail_from,
)
from fjsp_plugins.local_search.plan import Plan

ARCS = 1 << 15
_TABU = 1e100


class Option:
    """A machine for an operation: its cost there, and until which iteration it is forbidden."""

    time: float
    cost: float
    machine: Index
    tabu_until: Index


class Walk:
    """The state of one tabu search. A plan scores `weight × max(length, floor) + cost`."""

    seed: int
    iteration: int
    work: int
    horizon: float
    floor: float
    weight: float
    cost: float
    length: float
    best_length: float
    best_cost: float
    best_iteration: int
    steering: bool
    # The best move so far in this iteration.
    score: float
    ties: int
    operation: Index
    option: Index
    behind: Index


class Choices(NamedTuple):
    """Operation o has `options[starts[o]:starts[o + 1]]`, and is now on `options[taken[o]]`.

    `arcs` says, by a hash of two operations, until when the first may not go before the second.
    """

    starts: Ints
    options: sdk.Records[Option]
    taken: Out[Indices]
    arcs: Out[Indices]


@sdk.inline
def arc(first: int, second: int) -> int:
    """The entry of `Choices.arcs` for one operation before another."""
    return (first * 1021 + second) & (ARCS - 1)


@sdk.inline
def _offer(
    walk: Walk, length: float, extra: float, tabu: bool, operation: int, option: int, behind: int
) -> None:
    score = walk.weight * max(length, walk.floor) + extra
    if score <= walk.score:
        if tabu and (walk.steering or length >= walk.best_length):
            score = _TABU  # It is taken only if every other move is tabu too.
        if score <= walk.score:
            walk.ties = walk.ties + 1 if score == walk.score else 1
            if walk.ties == 1 or below(walk, walk.ties) == 0:
                walk.score, walk.operation = score, operation
                walk.option, walk.behind = option, behind


@sdk.inline
def _best_place(
    plan: Plan, calendars: Calendars, walk: Walk, option: Option, ready: float, following: float
) -> tuple[float, int]:
    """The shortest path through an operation on another machine, and the step to go behind.

    It lies after all that end before the job is ready, and before all with a shorter tail.
    """
    machine, shortest = option.machine, np.inf
    best = first_ending_after(plan, machine, ready)
    ahead = plan.steps[plan.queues[np.uint32(best - 1)]]
    for place in range(best, plan.lines[machine].foot + 1):
        end = end_from(calendars, machine, max(ready, ahead.end), option.time)
        ahead = plan.steps[plan.queues[np.uint32(place)]]
        length = length_through(calendars, machine, walk.horizon, end, max(following, ahead.tail))
        best, shortest = (place if length < shortest else best), min(length, shortest)
        walk.work += 8 if len(calendars.starts) else 2
        if ahead.tail <= following:
            break
    walk.work += 8
    return shortest, plan.queues[np.uint32(best - 1)]


@sdk.inline
def try_machines(
    plan: Plan,
    calendars: Calendars,
    choices: Choices,
    walk: Walk,
    operation: int,
    dearest: float,
    least: float,
) -> None:
    """Offer the best places on each other machine that costs less than `dearest` more."""
    steps, step = plan.steps, plan.steps[operation]
    ready, following = job_ready(plan, step), job_tail(plan, step)
    horizon, gap = walk.horizon, (steps[step.before].end, steps[step.after].tail)
    left_behind = max(least, length_through(calendars, step.machine, horizon, gap[0], gap[1]))
    now = choices.options[choices.taken[operation]].cost
    for index in range(choices.starts[operation], choices.starts[operation + 1]):
        option = choices.options[np.uint32(index)]
        extra, machine, walk.work = option.cost - now, option.machine, walk.work + 2
        if machine == step.machine or extra >= dearest:
            continue
        hope = length_through(calendars, machine, horizon, ready + option.time, following)
        if walk.weight * max(hope, left_behind, walk.floor) + extra > walk.score:
            continue
        length, behind = _best_place(plan, calendars, walk, option, ready, following)
        tabu = option.tabu_until > walk.iteration
        _offer(walk, max(length, left_behind), extra, tabu, operation, index, behind)


@sdk.inline
def _try_later(
    plan: Plan, calendars: Calendars, choices: Choices, walk: Walk, operation: int, skip: int
) -> None:
    """Offer later places on its machine that pass more than `skip` operations."""
    steps, step, horizon = plan.steps, plan.steps[operation], walk.horizon
    on, ready, following = step.machine, job_ready(plan, step), job_tail(plan, step)
    free, longest, tabu, passed = steps[step.before].end, 0.0, False, step.after
    while passed < len(plan.order) and passed != step.job_after:
        other = steps[passed]
        if other.tail <= steps[step.job_after].tail - steps[step.job_after].time:
            break
        free = end_from(calendars, on, max(free, job_ready(plan, other)), other.time)
        longest = max(longest, length_through(calendars, on, horizon, free, job_tail(plan, other)))
        tabu |= choices.arcs[arc(passed, operation)] > walk.iteration
        walk.work += 9 if len(calendars.starts) else 3
        if walk.weight * longest > walk.score:
            break
        if skip <= 0:
            end = end_from(calendars, on, max(free, ready), step.time)
            tail = max(following, steps[other.after].tail)
            length = max(longest, length_through(calendars, on, horizon, end, tail))
            _offer(walk, length, 0.0, tabu, operation, choices.taken[operation], passed)
        skip, passed = skip - 1, other.after


@sdk.inline
def _try_earlier(
    plan: Plan, calendars: Calendars, choices: Choices, walk: Walk, operation: int, skip: int
) -> None:
    """Offer earlier places on its machine that pass more than `skip` operations."""
    steps, step, horizon = plan.steps, plan.steps[operation], walk.horizon
    on, ready, following = step.machine, job_ready(plan, step), job_tail(plan, step)
    tail, longest, tabu, passed = steps[step.after].tail, 0.0, False, step.before
    while passed < len(plan.order) and passed != step.job_before:
        other = steps[passed]
        if other.end <= steps[step.job_before].end - steps[step.job_before].time:
            break
        tail = max(tail, job_tail(plan, other))
        tail = tail_from(calendars, on, horizon, tail, other.time)
        longest = max(longest, length_through(calendars, on, horizon, job_ready(plan, other), tail))
        tabu |= choices.arcs[arc(operation, passed)] > walk.iteration
        walk.work += 9 if len(calendars.starts) else 3
        if walk.weight * longest > walk.score:
            break
        if skip <= 0:
            end = end_from(calendars, on, max(ready, steps[other.before].end), step.time)
            length = max(longest, length_through(calendars, on, horizon, end, max(following, tail)))
            _offer(walk, length, 0.0, tabu, operation, choices.taken[operation], other.before)
        skip, passed = skip - 1, other.before


@sdk.inline
def try_blocks(
    plan: Plan, calendars: Calendars, choices: Choices, walk: Walk, path: Indices
) -> None:
    """Offer the moves that give a block of the path, listed backwards, a new first or last one."""
    last = 0
    while last < len(path):
        first = last
        while first + 1 < len(path) and plan.steps[path[first]].before == path[first + 1]:
            first += 1
        opening, closing = plan.steps[path[first]], plan.steps[path[last]]
        # A block that opens the plan gains nothing from a new first operation, unless it has gaps.
        gaps = len(calendars.starts) > 0
        new_first = gaps or job_ready(plan, opening) > 0
        new_last = gaps or last > 0 or closing.slack_needed > 0
        for at in range(last, first + 1 if first > last else last):
            if at > last and (new_last or (at == first and new_first)):
                skip = 0 if at == first and new_first else at - last - 1
                _try_later(plan, calendars, choices, walk, path[at], skip)
            if at < first and (new_first or (at == last and new_last)):
                skip = 0 if at == last and new_last else first - at - 1
                _try_earlier(plan, calendars, choices, walk, path[at], skip)
        last = first + 1

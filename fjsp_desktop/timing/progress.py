"""What has happened on the floor by a given time: the plan, corrected by reports."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from fjsp_desktop.jit.plain import plain_view
from fjsp_desktop.model import TOLERANCE, Shop, SpanKind
from fjsp_desktop.model.spans import within
from fjsp_desktop.timing.calendars import (
    NEVER,
    block_slot,
    calendars_of,
    closed_time,
    earliest_slot,
    open_time_before,
)
from fjsp_desktop.timing.reports import Report, Status, check_reports

OVERDUE_SHARE = 0.1
"""How much of its time is taken to be left of running work that should have ended."""


class Work(NamedTuple):
    """An operation's time on a machine, which is -1 if that has been deleted.

    `setup_start` is when the machine was taken for it. A fact is not bound by the shop's rules.
    """

    machine: int
    start: float
    end: float
    setup: float
    setup_start: float
    is_fact: bool = False


class Progress(NamedTuple):
    """The work that is done or goes on, and the share done of each operation that was cut short."""

    begun: dict[int, Work]
    interrupted: dict[int, float]


def progress_at(
    shop: Shop,
    expected: dict[int, Work],
    now: float,
    reports: Iterable[Report] = (),
    *,
    resume: bool = False,
) -> Progress:
    """Take the reports as facts, and the `expected` work as done as far as they allow.

    Expected work is put off by what it waits for, and has not started if that takes it past `now`.
    Work that meets downtime is interrupted. It keeps its share done if a report says what is left,
    or with `resume`. Raises `ProgressError` for reports that contradict each other or the time.
    """
    listed = check_reports(shop, list(reports), now)
    floor = _ProgressState(shop, expected, now, resume)
    for report in listed.values():
        if report.status != Status.NOT_STARTED:
            floor.take_report(report)
    order = [op for job in shop.job_order for op in range(*shop.job_starts[job : job + 2])]
    for operation in reversed(order):
        if operation in floor.reported_starts:
            for earlier in set(shop.predecessors(operation)) - listed.keys():
                floor.infer_done(earlier, floor.reported_starts[operation])
    floor.held_back |= listed.keys() - floor.begun.keys()
    turns: dict[int, float] = {}
    for operation in order:
        own = expected[operation].start if operation in expected else 0.0
        turns[operation] = max([own, *(turns[op] for op in shop.predecessors(operation))])
    for operation in sorted(order, key=turns.__getitem__):
        if operation not in listed and operation not in floor.begun:
            floor.take_as_planned(operation)
    return Progress(floor.begun, floor.interrupted)


class _ProgressState:
    """The state that `progress_at` builds up."""

    def __init__(self, shop: Shop, expected: dict[int, Work], now: float, resume: bool) -> None:
        self._shop, self._expected, self._now, self._resume = shop, expected, now, resume
        self._calendars = plain_view(calendars_of(shop.closed, shop.machines))
        self._facts: defaultdict[int, list[Work]] = defaultdict(list)
        self._taken: defaultdict[int, list[tuple[float, float]]] = defaultdict(list)
        """When each machine is known to have been busy. A time that is only guessed is left out."""
        self._behind: dict[int, float] = {}
        """For each machine, the end of the last planned work that was put off there."""
        self.begun: dict[int, Work] = {}
        self.interrupted: dict[int, float] = {}
        self.reported_starts: dict[int, float] = {}
        self.held_back: set[int] = set()
        """Operations that are known to be unfinished and not running."""

    def take_report(self, report: Report) -> None:
        operation, now = report.operation, self._now
        machine, planned = self._machine(operation, report.machine), self._expected.get(operation)
        time = self._time(operation, machine)
        if report.status == Status.DONE:
            start, end = self._done_times(report, machine, time)
        else:
            start, left = self._running_times(report, machine, time)
            end = report.end or self._end_after(machine, now, left)
        self.reported_starts[operation] = start
        if report.status == Status.RUNNING and (stop := self._stop(machine, now, end)) is not None:
            is_told = (report.remaining, report.quantity_done, report.end) != (None, None, None)
            left -= self._open_time(machine, now, stop)
            self._interrupt(operation, 1 - left / time if time else 0.0, is_told)
            return
        is_same = planned is not None and planned[:2] == (machine, start)
        setup, since = planned[3:5] if planned and is_same else (0.0, start)
        self._add_fact(operation, Work(machine, start, end, setup, since, True))
        if is_same or report.start is not None or report.end is not None:
            self._taken[machine].append((start, end))
        elif report.status == Status.RUNNING:
            self._taken[machine].append((now, end))

    def infer_done(self, operation: int, by: float) -> None:
        """A later step has begun, so this one must have ended."""
        if operation in self.begun:
            by = min(by, self.begun[operation].end)
        work, machine = self._expected.get(operation), self._machine(operation, None)
        if work is None or work.machine != machine or work.end > by + TOLERANCE:
            start = self._start_before(machine, by, self._time(operation, machine))
            start = work.start if work and work.start < by else start
            self._add_fact(operation, Work(machine, start, by, 0.0, start, True))
        else:
            self.begun[operation] = work._replace(is_fact=True)
        self.reported_starts[operation] = self.begun[operation].start

    def take_as_planned(self, operation: int) -> None:
        shop, now, work = self._shop, self._now, self._expected.get(operation)
        if work is None or not (work.setup_start < now - TOLERANCE or work.is_fact):
            return
        is_history = bool(shop.has_started[operation])
        if (work := self._as_allowed(operation, work, is_history)) is None:
            self.held_back.add(operation)
            return
        if is_history and work.end <= shop.now + TOLERANCE:
            self.begun[operation] = work._replace(is_fact=True)
            return
        is_finished = work.end <= now + TOLERANCE
        time = math.nan if work.machine < 0 else float(shop.times[operation, work.machine])
        if math.isnan(time) and not is_finished:
            self._interrupt(operation, 0.0)
            return
        is_kept = is_finished or work.is_fact
        end = work.end if is_kept else self._end_after(work.machine, work.start, time)
        since = shop.now if is_history else work.setup_start if work.start >= now else work.start
        if (stop := self._stop(work.machine, since, end)) is None:
            is_fact = is_kept or not self._keeps_rules(operation, work, time)
            self.begun[operation] = work._replace(end=end, is_fact=is_fact)
        elif work.start >= now:
            self.held_back.add(operation)
        else:
            self._interrupt(operation, self._share_done(work, time, stop))

    def _as_allowed(self, operation: int, work: Work, is_history: bool) -> Work | None:
        """Planned work at the first time that the reports allow; None if it has not begun by now.

        What was recorded before is never put off. Work that waited directly for reported work, and
        would not be over yet, has not begun, or the floor would have reported that too.
        """
        ready, follows_report = work.start, False
        for earlier in self._shop.predecessors(operation):
            before, planned = self.begun.get(earlier), self._expected.get(earlier)
            if earlier in self.held_back or (not before and work.start >= self._now):
                return None
            if before and (planned is None or before.end > planned.end + TOLERANCE):
                wait_end = before.end + self._shop.waits[earlier]
                ready = max(ready, wait_end)
                follows_report |= earlier in self.reported_starts and wait_end > work.start
        is_free = not any(_meets(work, *span) for span in self._taken[work.machine])
        if is_history:
            return work if is_free or work.is_fact or work.end <= self._now else None
        is_behind = self._behind.get(work.machine, 0.0) > work.setup_start + TOLERANCE
        if is_free and not is_behind and ready <= work.start + TOLERANCE:
            return work
        late = None if work.machine < 0 else self._put_off(work, ready)
        is_open = late is not None and late.end > self._now + TOLERANCE
        return None if is_open and (follows_report or not is_free) else late

    def _put_off(self, work: Work, ready: float) -> Work | None:
        machine, setup = work.machine, work.setup
        time, free = self._open_time(machine, work.start, work.end), self._behind.get(machine, 0.0)
        while True:
            start, end = block_slot(self._calendars, machine, free, ready, setup, time)
            if start >= self._now - TOLERANCE:
                return None
            since = self._start_before(machine, start, setup)
            late = Work(machine, float(start), float(end), setup, float(since))
            if not (ends := [span[1] for span in self._taken[machine] if _meets(late, *span)]):
                self._behind[machine] = late.end
                return late
            free = max(*ends, free + TOLERANCE)

    def _keeps_rules(self, operation: int, work: Work, time: float) -> bool:
        """Whether running work can be held by a plain pin, which later edits of its time move."""
        shop, earlier = self._shop, self._shop.predecessors(operation)
        ends = (self.begun[o].end + shop.waits[o] if o in self.begun else math.inf for o in earlier)
        ready = max([shop.releases[shop.job_of[operation]], *ends])
        start, end = earliest_slot(self._calendars, work.machine, work.start, time)
        is_alone = not any(_meets(work, *fact[1:3]) for fact in self._facts[work.machine])
        is_timely = max(ready, start) <= work.start + TOLERANCE and abs(end - work.end) <= TOLERANCE
        return bool(is_alone and is_timely)

    def _done_times(self, report: Report, machine: int, time: float) -> tuple[float, float]:
        planned, start, end = self._expected.get(report.operation), report.start, report.end
        if end is None:
            is_as_planned = planned and start in (None, planned.start)
            likely = self._now if start is None else self._end_after(machine, start, time)
            end = min(planned.end if planned and is_as_planned else likely, self._now)
        if start is None:
            start = self._start_before(machine, end, time)
            start = planned.start if planned and planned.start < end else start
        return min(start, end), end

    def _running_times(self, report: Report, machine: int, time: float) -> tuple[float, float]:
        """When it started, and how much open time it still needs."""
        now, planned, left = self._now, self._expected.get(report.operation), report.remaining
        if report.end is not None:
            left = self._open_time(machine, now, report.end)
        elif left is None and report.quantity_done is not None:
            whole = time / (1 - self._shop.operations[report.operation].share_done)
            pieces = self._shop.quantities[self._shop.job_of[report.operation]] or 1.0
            left = whole * float(1 - report.quantity_done / pieces)
        start = report.start
        if start is None and planned and planned.start < now:
            start = planned.start
        elif start is None:
            start = self._start_before(
                machine, now, max(time - (time if left is None else left), 0)
            )
        if left is None:
            left = time - self._open_time(machine, start, now)
            left = left if left > TOLERANCE else OVERDUE_SHARE * time
        return start, left

    def _machine(self, operation: int, given: int | None) -> int:
        planned = self._expected.get(operation)
        if given is not None:
            return given
        return planned.machine if planned and planned.machine >= 0 else self._fastest(operation)

    def _fastest(self, operation: int) -> int:
        times = self._shop.times[operation].tolist()
        return min((time, at) for at, time in enumerate(times) if not math.isnan(time))[1]

    def _time(self, operation: int, machine: int) -> float:
        """On a machine that the shop gives no time for, it takes as long as on its usual one."""
        times = self._shop.times[operation, [machine, self._machine(operation, None)]].tolist()
        known = (time for time in times if not math.isnan(time))
        return float(next(known, self._shop.times[operation, self._fastest(operation)]))

    def _end_after(self, machine: int, start: float, time: float) -> float:
        """When work that is under way ends. Downtime is not waited for, so that `_stop` sees it."""
        left, at = time, start
        can_pause = self._shop.machines[machine].can_pause
        for span in within(self._shop.closed[machine], start, math.inf) if can_pause else ():
            if (
                span.kind == SpanKind.DOWN
                or span.start >= at + left - TOLERANCE
                or span.end >= NEVER
            ):
                break
            left, at = left - max(span.start - at, 0), span.end
        return at + left if time else start

    def _start_before(self, machine: int, end: float, time: float) -> float:
        return min(max(open_time_before(self._calendars, machine, end, time), 0.0), end)

    def _open_time(self, machine: int, start: float, end: float) -> float:
        return max(end - start - closed_time(self._calendars, machine, start, end), 0.0)

    def _stop(self, machine: int, start: float, end: float) -> float | None:
        """When downtime cuts into work, if it does."""
        spans = within(self._shop.closed[machine], start + TOLERANCE, end - TOLERANCE)
        stops = (max(span.start, start) for span in spans if span.kind == SpanKind.DOWN)
        return next(stops, None) if end > start + 2 * TOLERANCE else None

    def _share_done(self, work: Work, time: float, stop: float) -> float:
        """Planned work is counted until the stop or until now, whichever comes first."""
        left = self._open_time(work.machine, min(stop, self._now), work.end) if work.is_fact else 0
        done = (
            time - left if left else self._open_time(work.machine, work.start, min(stop, self._now))
        )
        return done / time if time else 0.0

    def _interrupt(self, operation: int, share: float, is_told: bool = False) -> None:
        self.interrupted[operation] = min(max(share, 0.0), 0.999) * (is_told or self._resume)
        self.held_back.add(operation)

    def _add_fact(self, operation: int, work: Work) -> None:
        self.begun[operation] = work
        self._facts[work.machine].append(work)


def _meets(work: Work, start: float, end: float) -> bool:
    return start < work.end - TOLERANCE and work.setup_start < end - TOLERANCE

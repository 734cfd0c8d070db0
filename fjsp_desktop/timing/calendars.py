"""Machines' breaks and down spans as arrays, and how work fits around them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fjsp_desktop.jit.kernels import inline
from fjsp_desktop.jit.signatures import Flags, Ints, IntTable, Reals
from fjsp_desktop.model import Machine, Span, SpanKind
from fjsp_desktop.model.shop import read_only

NEVER = 1e18
"""When a machine that is down for good comes back."""

EPSILON = 1e-7
"""Work that overruns a gap or a shift by less than this fits. It covers summed rounding errors."""


class Calendars(NamedTuple):
    """Machine m is closed in the sorted, disjoint spans `offsets[m]` up to `offsets[m + 1]`.

    Its spans before `shortcuts[m, int(t * pace)]` are over by time t.
    """

    offsets: Ints
    starts: Reals
    ends: Reals
    is_down: Flags
    shortcuts: IntTable
    pace: float


def calendars_of(closed: Sequence[Sequence[Span]], machines: Sequence[Machine]) -> Calendars:
    """From each machine's merged spans. Where it cannot pause, every break counts as down."""
    distinct = {id(spans): spans for spans in closed}
    tables = {
        key: np.reshape([(s.start, s.end, s.kind == SpanKind.DOWN) for s in spans], (-1, 3))
        for key, spans in distinct.items()
    }
    table = np.vstack([tables[id(spans)] for spans in closed], dtype=np.float64)
    starts, ends = table[:, 0].copy(), np.minimum(table[:, 1], NEVER)
    offsets = offsets_of([len(spans) for spans in closed])
    steps = min(4 * max(map(len, closed)) + 1, 4_096)
    pace = steps / max(float(np.quantile(starts, 0.9)), 1e-6) if len(starts) else 0.0
    marks = (np.arange(steps) - 1e-6) / (pace or 1)
    shortcuts = np.array([a + np.searchsorted(ends[a:b], marks) for a, b in pairwise(offsets)])
    can_pause = np.repeat([machine.can_pause for machine in machines], np.diff(offsets))
    is_down = read_only((table[:, 2] > 0) | ~can_pause)
    lookup = read_only(shortcuts.astype(np.int32))
    return Calendars(offsets, read_only(starts), read_only(ends), is_down, lookup, pace)


def offsets_of(counts: ArrayLike) -> Ints:
    """Where each of some consecutive groups of these sizes begins, and where the last one ends."""
    return read_only(np.append(0, np.cumsum(counts)).astype(np.int32))


@inline
def first_span_after(calendars: Calendars, machine: int, time: float) -> int:
    """The first span of the machine that ends after `time`."""
    step = int(min(max(time * calendars.pace, 0.0), calendars.shortcuts.shape[1] - 1.0))
    span: int = calendars.shortcuts[np.uint32(machine), np.uint32(step)]
    while span < calendars.offsets[machine + 1] and calendars.ends[np.uint32(span)] <= time:
        span += 1
    return span


@inline
def earliest_slot(
    calendars: Calendars, machine: int, ready: float, time: float
) -> tuple[float, float]:
    """The earliest start at or after `ready` of work that takes `time`, and its end."""
    start, end = ready, ready + time
    if len(calendars.starts) == 0:
        return start, end
    for span in range(first_span_after(calendars, machine, ready), calendars.offsets[machine + 1]):
        if calendars.starts[span] >= end - EPSILON:
            break
        if calendars.is_down[span] or calendars.starts[span] <= start + EPSILON:
            start = calendars.ends[span]
            end = start + time
        else:
            end += calendars.ends[span] - calendars.starts[span]
    return start, end


@inline
def latest_slot(calendars: Calendars, machine: int, due: float, time: float) -> tuple[float, float]:
    """The latest start of work that takes `time` and ends by `due`, and its end."""
    start, end = due - time, due
    if len(calendars.starts) == 0:
        return start, end
    last = min(first_span_after(calendars, machine, due), calendars.offsets[machine + 1] - 1)
    for span in range(last, calendars.offsets[machine] - 1, -1):
        if calendars.ends[span] <= start + EPSILON:
            break
        if calendars.starts[span] >= end - EPSILON:
            continue
        if calendars.is_down[span] or calendars.ends[span] >= end - EPSILON:
            end = calendars.starts[span]
            start = end - time
        else:
            start -= calendars.ends[span] - calendars.starts[span]
    return start, end


@inline
def open_time_before(calendars: Calendars, machine: int, time: float, length: float) -> float:
    """The latest moment from which the machine is open for `length` until `time`."""
    start = time - length
    if length == 0 or len(calendars.starts) == 0:
        return start
    last = min(first_span_after(calendars, machine, time), calendars.offsets[machine + 1] - 1)
    for span in range(last, calendars.offsets[machine] - 1, -1):
        if calendars.ends[span] <= start + EPSILON:
            break
        start -= max(min(calendars.ends[span], time) - calendars.starts[span], 0.0)
    return start


@inline
def block_slot(
    calendars: Calendars, machine: int, free: float, ready: float, setup: float, time: float
) -> tuple[float, float]:
    """The earliest start and end of work that is `ready` then, on a machine that is `free` then.

    Its set-up lies directly before it, and may run before it is ready. Both are one block, which
    pauses over breaks and never meets a down span.
    """
    start = max(free + setup, ready)
    if len(calendars.starts) == 0:
        return start, start + time
    span, stop = first_span_after(calendars, machine, start - setup), calendars.offsets[machine + 1]
    if span == stop or calendars.starts[span] >= start + time - EPSILON:
        return start, start + time
    if setup == 0:
        return earliest_slot(calendars, machine, start, time)
    begin = max(free, open_time_before(calendars, machine, ready, setup))
    while True:
        set_up = earliest_slot(calendars, machine, begin, setup)[1]
        start, end = earliest_slot(calendars, machine, max(set_up, ready), time)
        retry = -1.0
        for span in range(first_span_after(calendars, machine, set_up - EPSILON), stop):
            if calendars.starts[span] >= start - EPSILON:
                break
            retry = calendars.ends[span] if calendars.is_down[span] else retry
        if retry <= begin:
            return start, end
        begin = retry


@inline
def open_stretch(calendars: Calendars, machine: int, end: float) -> tuple[float, float]:
    """When the machine last opened before some work ends, and when it next closes."""
    span = first_span_after(calendars, machine, end - EPSILON)
    opens = calendars.ends[span - 1] if span > calendars.offsets[machine] else -np.inf
    return opens, calendars.starts[span] if span < calendars.offsets[machine + 1] else np.inf


@inline
def closed_time(calendars: Calendars, machine: int, start: float, end: float) -> float:
    """How much of start..end the machine is closed."""
    closed = 0.0
    for span in range(first_span_after(calendars, machine, start), calendars.offsets[machine + 1]):
        if calendars.starts[span] >= end:
            break
        closed += min(end, calendars.ends[span]) - max(start, calendars.starts[span])
    return closed


class ClosedTime:
    """`closed_time` for whole arrays of times up to `until`. With `only_down`, no break counts."""

    def __init__(
        self, calendars: Calendars, until: float = np.inf, *, only_down: bool = False
    ) -> None:
        kept = (calendars.is_down | (not only_down)) & (calendars.starts <= until)
        counts = np.diff(calendars.offsets)
        self._machines = np.repeat(np.arange(len(counts)), counts)[kept]
        self._starts = calendars.starts[kept]
        self._lengths = calendars.ends[kept] - self._starts
        # Complex numbers sort by their real part first, so one search serves all machines.
        self._keys = self._machines + 1j * self._starts
        groups = np.split(self._lengths, np.flatnonzero(np.diff(self._machines)) + 1)
        self._earlier = np.concatenate([np.cumsum(np.append(0.0, own))[:-1] for own in groups])

    def between(
        self, machines: ArrayLike, starts: ArrayLike, ends: ArrayLike
    ) -> NDArray[np.float64]:
        """How long each machine is closed from a start to an end. The arguments are broadcast."""
        return self._before(machines, ends) - self._before(machines, starts)

    def _before(self, machines: ArrayLike, times: ArrayLike) -> NDArray[np.float64]:
        on, until = np.asarray(machines), np.asarray(times, dtype=np.float64)
        if not len(self._keys):
            return np.zeros(np.broadcast(on, until).shape)
        span = np.searchsorted(self._keys, on + 1j * until) - 1
        closed = self._earlier[span] + np.minimum(until - self._starts[span], self._lengths[span])
        return np.where((span >= 0) & (self._machines[span] == on), closed, 0.0)

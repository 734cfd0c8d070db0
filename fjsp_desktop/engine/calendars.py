"""Fitting work around a machine's breaks and down spans."""

from fjsp_desktop.engine.arrays import Calendars
from fjsp_desktop.engine.kernels import inline

EPSILON = 1e-9
"""Rounding error that must not make an operation miss a gap which fits it exactly."""


@inline
def _first_span_after(calendars: Calendars, machine: int, time: float) -> int:
    """The first span of the machine that ends after `time`."""
    low, high = calendars.offsets[machine] + 0, calendars.offsets[machine + 1] + 0
    while low < high:
        middle = (low + high) >> 1
        if calendars.ends[middle] > time:
            high = middle
        else:
            low = middle + 1
    first: int = low
    return first


@inline
def earliest_slot(
    calendars: Calendars, machine: int, ready: float, time: float
) -> tuple[float, float]:
    """The earliest start at or after `ready` of work that takes `time`, and its end."""
    start, end = ready, ready + time
    if len(calendars.starts) == 0:
        return start, end
    for span in range(_first_span_after(calendars, machine, ready), calendars.offsets[machine + 1]):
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
    last = min(_first_span_after(calendars, machine, due), calendars.offsets[machine + 1] - 1)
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
def closed_time(calendars: Calendars, machine: int, start: float, end: float) -> float:
    """How much of start..end the machine is closed."""
    closed = 0.0
    for span in range(calendars.offsets[machine], calendars.offsets[machine + 1]):
        closed += max(0.0, min(end, calendars.ends[span]) - max(start, calendars.starts[span]))
    return closed

"""The days and shifts of a plan."""

import math
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple

from fjsp_desktop.model import TOLERANCE, InputError, Shop, SpanKind
from fjsp_desktop.model.spans import within
from fjsp_desktop.results.wording import DAY, HOUR, TimeFormat, format_figure, round_step
from fjsp_desktop.timing import Schedule

_MOST_DAYS = 4000
_MOST_PERIODS = 12
"""A plan that is not counted in days is cut into at most this many equal periods."""
_LONGEST_PAUSE = HOUR
"""In seconds. In a shop that lists its breaks instead of its shifts, a longer one ends a shift."""


class Period(NamedTuple):
    """A named stretch of a plan, in the shop's time. A day or shift of a dated plan has a `day`."""

    name: str
    start: float
    end: float
    day: date | None = None


class PeriodChoice(NamedTuple):
    """An entry in a list of periods. That for the whole plan has no `period`."""

    text: str
    period: Period | None = None
    is_shift: bool = False


def period_choices(schedule: Schedule, machine: int | None = None) -> list[PeriodChoice]:
    """The whole plan, then each day with work, and after a day its shifts if it has several."""
    choices = [PeriodChoice("Whole plan")]
    if not TimeFormat.of(schedule).in_days:
        return choices
    every_shift, today = worked(schedule, shifts(schedule, machine)), date.today()
    near = {today: " (today)", today + timedelta(days=1): " (tomorrow)"}
    for day in worked(schedule, days(schedule)):
        choices.append(PeriodChoice(day.name + near.get(day.day or date.min, ""), day))
        own = [shift for shift in every_shift if day.start <= shift.start + TOLERANCE < day.end]
        if len(own) > 1 or any(shift.end > day.end + TOLERANCE for shift in own):
            choices += [PeriodChoice(shift.name, shift, is_shift=True) for shift in own]
    return choices


def days(schedule: Schedule) -> list[Period]:
    """The days from now to the last operation's end, each from midnight to midnight.

    Without a plan start they count from time 0, and a plan without a calendar has equal periods.
    """
    words, first = TimeFormat.of(schedule), schedule.shop.now
    last, step = max(float(schedule.ends.max()), first), DAY / words.units.seconds
    by_day, lead = words.in_days and (last - first) / step < _MOST_DAYS, 0.0
    if not by_day:
        step = round_step((last - first) / _MOST_PERIODS or 1.0)
    elif words.start:
        midnight = datetime.combine(words.start.date(), time())
        lead = (words.start - midnight).total_seconds() / words.units.seconds
    low = math.floor((first + lead) / step + 1e-9)
    found = []
    for number in range(low, max(math.ceil((last + lead) / step - 1e-9), low + 1)):
        start, end = number * step - lead, (number + 1) * step - lead
        day = words.start.date() + timedelta(days=number) if by_day and words.start else None
        span = f"{format_figure(start)}–{format_figure(end)} {words.units.time}"
        name = words.day(day) if day else f"Day {number + 1}" if by_day else span
        found.append(Period(name, start, end, day))
    return found


def shifts(schedule: Schedule, machine: int | None = None) -> list[Period]:
    """The shifts from now to the last operation's end: one machine's, or else the shop's."""
    shop, words, whole_days = schedule.shop, TimeFormat.of(schedule), days(schedule)
    if machine is None:
        machine = _typical_machine(shop)
    if whole_days[0].day and (shop.shifts, shop.machines[machine].shifts) != (None, None):
        spans = _listed_shifts(shop, machine, whole_days)
    elif words.in_days:
        spans = _between_breaks(shop, machine, whole_days[-1].end)
    else:
        spans = []
    first, last = shop.now + TOLERANCE, float(schedule.ends.max()) - TOLERANCE
    return [_shift(words, start, end) for start, end in spans if end > first and start < last]


def period_at(schedule: Schedule, machine: int, when: date | int) -> Period | None:
    """The day with that date or that number from 1, or the machine's shift at a `datetime`.

    It is `None` outside the plan, and between shifts.
    """
    shop, length = schedule.shop, DAY / schedule.shop.units.seconds
    if isinstance(when, int) and shop.start is None:
        return Period(f"Day {when}", (when - 1) * length, when * length)
    if shop.clock is None:
        raise InputError("the plan has no start, so give the day as a number from 1")
    if isinstance(when, datetime):
        at = shop.clock.time_of(when)
        periods = shifts(schedule, machine) or days(schedule)
        return next((period for period in periods if period.start <= at < period.end), None)
    day = shop.clock.start.date() + timedelta(days=when - 1) if isinstance(when, int) else when
    return next((period for period in days(schedule) if period.day == day), None)


def worked(schedule: Schedule, periods: Sequence[Period]) -> list[Period]:
    """Those of the periods in which any machine sets up or works."""
    busy = schedule.segments.only(schedule.segments.is_busy)
    starts, ends = busy.start + TOLERANCE, busy.end - TOLERANCE
    return [period for period in periods if ((starts < period.end) & (ends > period.start)).any()]


def present(schedule: Schedule) -> float:
    """The time on the wall clock, while that lies within the plan; otherwise the plan's `now`."""
    shop = schedule.shop
    time = shop.clock.time_of(datetime.now()) if shop.clock else shop.now
    return time if shop.now <= time < schedule.makespan else shop.now


def _typical_machine(shop: Shop) -> int:
    """A machine with the calendar that most have."""
    patterns = [(shop.shifts_of(machine), len(machine.downtime)) for machine in shop.machines]
    return patterns.index(max(dict.fromkeys(patterns), key=patterns.count))


def _listed_shifts(shop: Shop, machine: int, whole_days: list[Period]) -> list[tuple[float, float]]:
    minute, pattern = 60 / shop.units.seconds, sorted(set(shop.shifts_of(shop.machines[machine])))
    first, length = whole_days[0], DAY / shop.units.seconds
    assert first.day
    spans = []
    for number in range(-1, len(whole_days)):  # A night shift may reach in from the day before.
        day, midnight = first.day + timedelta(days=number), first.start + number * length
        for shift in pattern:
            if shift.day == day.weekday() and day not in shop.holidays:
                start = midnight + shift.start * minute
                spans.append((start, start + shift.minutes * minute))
    return spans


def _between_breaks(shop: Shop, machine: int, end: float) -> list[tuple[float, float]]:
    least = _LONGEST_PAUSE / shop.units.seconds
    closed = within(shop.closed[machine], 0.0, end)
    nights = [
        (s.start, s.end) for s in closed if s.kind == SpanKind.BREAK and s.end - s.start > least
    ]
    gaps = pairwise([(0.0, 0.0), *nights, (end, end)]) if nights else ()
    return [(before[1], after[0]) for before, after in gaps if before[1] < after[0]]


def _shift(words: TimeFormat, start: float, end: float) -> Period:
    if words.start is None:
        span = f"{format_figure(start)}–{words.length(end)}"
        return Period(f"Day {words.day_number(start)}, {span}", start, end)
    begins, ends = words.date_of(start), words.date_of(end)
    return Period(f"{words.day(begins)}, {begins:%H:%M}–{ends:%H:%M}", start, end, begins.date())

"""Numbers, dates and durations as a planner says them, for the window and the exports alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Self

from fjsp_desktop.model import Shop, SpanKind, Units
from fjsp_desktop.timing import Schedule

MINUTE, HOUR, DAY = 60, 3600, 86400
"""In seconds."""
CLOCK_STEPS = (
    *(count * unit for unit in (1, MINUTE) for count in (1, 2, 5, 10, 15, 30)),
    *(count * HOUR for count in (1, 2, 3, 6, 12)),
    *(count * DAY for count in (1, 2, 7, 14, 28)),
)
"""The lengths that are round on a clock or a calendar, in seconds."""
_DIGITS = 4


def format_figure(value: float) -> str:
    """Four significant digits, or the whole part and one decimal, with no trailing zeros."""
    if not math.isfinite(value):
        return "–"
    if abs(value) < 1e-9:
        return "0"
    return _trimmed(value, max(_DIGITS - 1 - math.floor(math.log10(abs(value))), 1))


def exact(value: float, decimals: int = 3) -> str:
    """A time with the digits that someone who works to it needs."""
    return format_figure(value) if abs(value) < 0.1 and decimals <= 3 else _trimmed(value, decimals)


def _trimmed(value: float, decimals: int) -> str:
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".").replace(",", "\u202f")


def rough(value: float) -> str:
    """A figure for a sentence, where four digits before the point need none after it."""
    return format_figure(round(value) if 1000 <= abs(value) < math.inf else value)


def money(amount: float, currency: str) -> str:
    """An amount in whole units from 100 on, and with two decimals below."""
    text = format_figure(round(amount)) if abs(amount) >= 99.995 else f"{amount:z.2f}"
    return f"{text} {currency}".strip()


def round_step(least: float) -> float:
    """The least of 1, 2 and 5 times a power of ten that is at least so large."""
    power = 10.0 ** math.floor(math.log10(least))
    return next((count * power for count in (1, 2, 5) if count * power >= least), 10 * power)


def counted(count: int, noun: str) -> str:
    """A count and its noun: "1 run", "2 runs"."""
    return f"{format_figure(count)} {noun}{'' if count == 1 else 's'}"


def percent(share: float) -> str:
    """The size of a share as a percentage, with a decimal only where it is small."""
    value = abs(share) * 100
    if value < 0.05:
        return "under 0.1%"
    return f"{format_figure(round(value, 1 if value < 5 else 0))}%"


def covered_share(share: float) -> str:
    """A part of a whole, rounded down so that it never reads as all of it."""
    if share < 0.01:
        return "under 1%" if share else "none"
    return f"{min(math.floor(100 * share + 1e-9), 99)}%"


def joined(names: Sequence[str], most: int = 3) -> str:
    """Names in a sentence: "A", "A and B", or "A, B and 4 others" if there are more than `most`."""
    if len(names) > most:
        names = [*names[: most - 1], counted(len(names) - most + 1, "other")]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def capitalised(text: str) -> str:
    """The text with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]


def one_line(name: str) -> str:
    """A name without the line breaks and control codes that a label or an SVG file cannot hold."""
    if name.isprintable():
        return name
    return "".join(" " if c < " " or c in "\x85\u2028\u2029\ufffe\uffff" else c for c in name)


def day_name(day: date) -> str:
    """A day without its year: "Thu 24 Dec"."""
    return f"{day:%a} {day.day} {day:%b}"


def full_date(at: datetime) -> str:
    """A date and time that cannot be read day-first by one and month-first by another."""
    return f"{day_name(at)} {at.year}, {at:%H:%M}"


@dataclass(frozen=True)
class TimeFormat:
    """Words the times of one plan.

    With a `start`, the date of time 0, a point in time is a date. With `in_days`, a stretch of time
    is told in days and hours. Otherwise both are numbers in the shop's own unit.
    """

    units: Units
    start: datetime | None = None
    with_seconds: bool = False
    in_days: bool = False

    @classmethod
    def of(cls, schedule: Schedule) -> Self:
        """The format that suits a schedule."""
        return cls.for_plan(schedule.shop, schedule.makespan)

    @classmethod
    def for_plan(cls, shop: Shop, makespan: float) -> Self:
        """The format for a plan of some length. One that outlasts the calendar has no dates.

        A shop without a start still counts in days if its machines close for breaks.
        """
        units, start, length = shop.units, shop.start, makespan * shop.units.seconds
        if start is None or not 2 * length + 60 * DAY < (datetime.max - start).total_seconds():
            spans = (span for machine in shop.machines for span in machine.downtime)
            return cls(units, in_days=length > DAY and any(s.kind == SpanKind.BREAK for s in spans))
        return cls(units, start, units.seconds < MINUTE or length < 10 * MINUTE, in_days=True)

    def length(self, time: float) -> str:
        """A stretch of time exactly, in the shop's unit."""
        return f"{exact(time)} {self.units.time}"

    def duration(self, time: float) -> str:
        """A stretch of clock time, rounded to its two largest units: "2 d 3 h", "1 h 20 min"."""
        if not self.in_days:
            return f"{rough(time)} {self.units.time}"
        seconds = time * self.units.seconds
        if seconds >= 100 * DAY:
            return f"{format_figure(round(seconds / DAY))} d"
        for large, name, small, small_name in (
            (DAY, "d", HOUR, "h"),
            (HOUR, "h", MINUTE, "min"),
            (MINUTE, "min", 1 if self.with_seconds else MINUTE, "s"),
        ):
            # The next smaller pair of units would round a time this close up to one whole `large`.
            if seconds >= large - (0.5 if large == MINUTE else MINUTE / 2):
                whole, rest = divmod(round(seconds / small), large // small)
                return f"{format_figure(whole)} {name}" + f" {rest} {small_name}" * bool(rest)
        return f"{format_figure(round(seconds) or seconds)} s" if seconds else "0 min"

    def rough_duration(self, time: float) -> str:
        """Like `duration`, but in one unit where that is within a quarter: "3 d", "19 h"."""
        seconds = time * self.units.seconds
        step = next((unit for unit in (DAY, HOUR) if self.in_days and seconds >= 2 * unit), None)
        return self.duration(round(seconds / step) * step / self.units.seconds if step else time)

    def hours(self, time: float) -> str:
        """An amount of work. It is never in days, since a working day has no fixed length."""
        hours = time * self.units.seconds / HOUR
        if not self.in_days or hours < 10:
            return self.duration(time)
        return f"{format_figure(round(hours, 1 if hours < 100 else 0))} h"

    def day_number(self, time: float) -> int:
        """The day of a plan without dates in which a time lies, from 1."""
        return math.floor(time * self.units.seconds / DAY + 1e-9) + 1

    def date_of(self, time: float) -> datetime:
        """The date of a time, rounded as it is shown. The format must have a start."""
        assert self.start is not None
        grain, start = 1 if self.with_seconds else MINUTE, self.start
        seconds = round(time * self.units.seconds / grain) * grain
        least, most = ((datetime.min - start).days + 2) * DAY, (datetime.max - start).days * DAY
        return start + timedelta(seconds=min(max(seconds, least), most))

    def due_date(self, due: float) -> date:
        """A due time as a `datetime`, or as a plain `date` if it is the end of that day."""
        at = self.date_of(due)
        return at.date() - timedelta(days=1) if at.time() == time() else at

    def moment(self, time: float) -> str:
        """A point in time, in full: "Thu 24 Dec, 14:20"."""
        if self.start is None:
            return self.length(time)
        at = self.date_of(time)
        return f"{self.day(at)}, {self._time_of_day(at)}"

    def due(self, due: float) -> str:
        """A due time in full. The end of a day is told as that day: "Thu 24 Dec"."""
        if self.start is None or isinstance(day := self.due_date(due), datetime):
            return self.moment(due)
        return self.day(day)

    def brief(self, time: float, horizon: float) -> str:
        """A point in time, as short as a plan that ends at `horizon` allows."""
        if self.start is None:
            return format_figure(time)
        at, last = self.date_of(time), self.date_of(horizon)
        days = max(abs(each.date() - self.start.date()).days for each in (at, last))
        day = "" if days == 0 else f"{at:%a} " if days < 7 and time >= 0 else f"{at.day} {at:%b} "
        return day + self._time_of_day(at)

    def brief_due(self, due: float, horizon: float) -> str:
        """A due time like `brief`, but the end of a day is told as that day."""
        if self.start is None or isinstance(day := self.due_date(due), datetime):
            return self.brief(due, horizon)
        return f"{day.day} {day:%b}"

    def brief_finish(self, finish: float, horizon: float) -> str:
        """A finish like `brief`, but midnight ends its day, as a due date does: "4 Mar 24:00"."""
        if self.start is None or finish <= 0 or self.date_of(finish).time() != time():
            return self.brief(finish, horizon)
        before = finish - MINUTE / self.units.seconds
        return self.brief(before, horizon).replace("23:59", "24:00")

    def seen_from(self, day: date, time: float) -> str:
        """The time of day, after the weekday or the date if it is on another day."""
        at = self.date_of(time)
        apart = abs(at.toordinal() - day.toordinal())
        lead = "" if apart == 0 else f"{at:%a} " if apart < 6 else f"{at.day} {at:%b} "
        return lead + self._time_of_day(at)

    @property
    def unit_of_moments(self) -> str:
        """What to put after the heading of a column of `brief` times: " (min)", or nothing."""
        return "" if self.start else f" ({self.units.time})"

    def rounded(self, time: float, grain: float) -> float:
        """The nearest round time, in steps of at least `grain`."""
        if not grain > 0:
            return float(time)
        if self.start is None:
            step = round_step(grain)
            return round(round(time / step) * step, 9)
        unit, least = self.units.seconds, 1 if self.with_seconds else MINUTE
        seconds = next((s for s in CLOCK_STEPS if s >= max(grain * unit, least)), DAY)
        return round(round(time * unit / seconds) * seconds / unit, 9)

    def day(self, day: date) -> str:
        """A day, with its year where it is too far from the plan's start to do without."""
        is_far = self.start is not None and abs(day.toordinal() - self.start.toordinal()) > 300
        return day_name(day) + f" {day.year}" * is_far

    def _time_of_day(self, at: datetime) -> str:
        return at.time().isoformat("seconds" if self.with_seconds else "minutes")

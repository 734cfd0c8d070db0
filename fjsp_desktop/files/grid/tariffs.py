"""Series that repeat every week: a tariff that is typed, and a typical week of a past series."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from fjsp_desktop.files.cells import parse_number
from fjsp_desktop.files.dates import parse_clock
from fjsp_desktop.files.shifts import WEEKDAYS, format_clock, parse_days
from fjsp_desktop.files.shops.wording import quoted
from fjsp_desktop.model import InputError, Series

_MONDAY = datetime(2001, 1, 1)
_DAY = 24 * 60
_WEEK = 7 * _DAY
_NAMED_DAYS = {"": "Mon-Sun", "all": "Mon-Sun", "daily": "Mon-Sun", "every day": "Mon-Sun"}
_NAMED_DAYS |= {"*": "Mon-Sun", "weekdays": "Mon-Fri", "weekday": "Mon-Fri"}
_NAMED_DAYS |= {"weekends": "Sat-Sun", "weekend": "Sat-Sun"}


class TariffPeriod(NamedTuple):
    """A value on some days, from 0 for Monday, between two minutes of the day.

    An `end` that is not after the `start` is on the next day.
    """

    days: tuple[int, ...]
    start: int
    end: int
    value: float


def parse_period(days: str, start: str, end: str, value: str | float) -> TariffPeriod:
    """A period as people type it. Without days it is daily, and without times all day long."""
    own = parse_days(_NAMED_DAYS.get(days.strip().lower(), days))
    minutes = []
    for text in (start.strip() or "0", end.strip() or "24"):
        if (clock := parse_clock(text.removesuffix(".0"))) is None:
            raise InputError(f"{quoted(text)} is no time of day; write it like 6:30")
        minutes.append(round(clock.total_seconds() / 60))
    number = parse_number(value) if isinstance(value, str) else value
    if number is None:
        raise InputError(f"{quoted(value)} is not a number" if value else "it needs a value")
    last = _DAY if minutes[1] == _DAY - 1 else minutes[1]
    return TariffPeriod(tuple(own), minutes[0] % _DAY, last, number)


def tariff_series(periods: Sequence[TariffPeriod], source: str, unit: str = "") -> Series:
    """The week that the periods fill. Where two overlap, the shorter wins, and else the later."""
    week = np.full(_WEEK, np.nan)
    for period in sorted(periods, key=lambda own: -len(own.days) * _length(own)):
        for day in period.days:
            week[(day * _DAY + period.start + np.arange(_length(period))) % _WEEK] = period.value
    # "Mon-Fri 22:00 to 06:00" is meant for Monday's early hours too, unless a row says otherwise.
    for period in periods:
        for day in period.days if period.end < period.start else ():
            morning = week[day * _DAY : day * _DAY + period.end]
            morning[np.isnan(morning)] = period.value
    if len(gaps := np.flatnonzero(np.isnan(week))):
        when = f"{WEEKDAYS[gaps[0] // _DAY]} {format_clock(int(gaps[0]) % _DAY)}"
        raise InputError(f"the tariff has no value for {when}; add a row for all other times")
    starts = np.flatnonzero(np.diff(week, prepend=np.nan) != 0)
    return _weekly(starts * 60.0, week[starts], source, unit)


def tariff_periods(series: Series) -> list[TariffPeriod]:
    """The periods of a weekly series: its longest-held value all week, and then the others."""
    week = np.array(series.values)[
        np.searchsorted(series.starts, np.arange(_WEEK) * 60, "right") - 1
    ]
    values, counts = np.unique(week, return_counts=True)
    usual, found = float(values[counts.argmax()]), dict[tuple[int, int, float], list[int]]()
    for day, own in enumerate(week.reshape(7, _DAY)):
        starts = np.flatnonzero(np.diff(own, prepend=np.nan) != 0).tolist()
        for start, end in zip(starts, [*starts[1:], _DAY], strict=True):
            if own[start] != usual:
                found.setdefault((start, end, float(own[start])), []).append(day)
    others = (TariffPeriod(tuple(days), *period) for period, days in found.items())
    return [TariffPeriod(tuple(range(7)), 0, _DAY, usual), *others]


def typical_week(series: Series) -> Series:
    """The mean of each weekday and time of day, as an estimate for any week.

    A weekday that the series lacks takes the mean of that time on the other days.
    """
    if series.period is not None:
        return series
    if series.origin is None:
        raise InputError("a typical week needs a series with dates")
    edges = np.array(series.edges) + (series.origin - _MONDAY).total_seconds()
    usual = float(np.median(np.diff(edges)))
    step = next((own for own in (3600, 1800) if usual >= own), 900)
    slots = np.arange(np.ceil(edges[0] / step), np.floor(edges[-1] / step), dtype=np.int64)
    sums = np.append(0.0, np.cumsum(np.array(series.values) * np.diff(edges)))
    means = (
        np.interp((slots + 1) * step, edges, sums) - np.interp(slots * step, edges, sums)
    ) / step
    # A value that is held through a long gap says nothing about those hours.
    held = np.diff(edges)[np.searchsorted(edges, slots * step, "right") - 1]
    slots, means = (own[held <= max(3 * usual, 7200)] for own in (slots, means))
    size = _DAY * 60 // step
    daily, weekly = (_mean_by(slots % count, means, count) for count in (size, 7 * size))
    if np.isnan(daily).any():
        raise InputError("a typical week needs a series of at least one whole day")
    values = np.where(np.isnan(weekly), np.tile(daily, 7), weekly).round(9)
    week = _weekly(
        np.arange(7.0 * size) * step, values, f"typical week of {series.source}", series.unit
    )
    return replace(week, is_estimate=True)


def _length(period: TariffPeriod) -> int:
    return (period.end - period.start) % _DAY or _DAY


def _mean_by(keys: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    sizes = np.bincount(keys, minlength=count)
    return np.where(sizes > 0, np.bincount(keys, values, count) / sizes.clip(1), np.nan)


def _weekly(starts: np.ndarray, values: np.ndarray, source: str, unit: str) -> Series:
    own = tuple(starts.tolist()), tuple(values.tolist())
    return Series(*own, _MONDAY, _WEEK * 60.0, source, unit)

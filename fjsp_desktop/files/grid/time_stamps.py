"""A column of dates with times of day, placed on the shop's wall clock."""

import re
from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from fjsp_desktop.files.dates import DateOrder, date_readings, is_dotted, parse_clock, spoken_day
from fjsp_desktop.files.shops.read_options import DATES_FLAG, AmbiguityError
from fjsp_desktop.files.shops.wording import quoted
from fjsp_desktop.model import InputError

_OFFSET = r"(?:utc|gmt)? ?([+-])(\d\d?):?(\d\d)?"
_STAMP = re.compile(
    r"(?P<day>.+?)(?:[t ,]+(?P<clock>\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?)"
    r") ?\(?(?P<zone>[a-z]{1,4}|(?:utc|gmt)? ?[+-]\d\d?:?\d{0,2})?\)?"
)
_RANGE = re.compile(r"\s+(?:-|–|to|bis)\s+.*")
_REPEATED_HOUR = re.compile(r"(?<= )0?(\d)[ab](?=:)")
_COMPACT_DAY = re.compile(r"(20\d\d)([01]\d)([0-3]\d)")
_HOURS_AHEAD = {
    **dict.fromkeys(("z", "utc", "gmt", "wet"), 0),
    **dict.fromkeys(("cet", "mez", "bst", "west"), 1),
    **dict.fromkeys(("cest", "mesz", "eet"), 2),
    **{"eest": 3, "edt": -4, "est": -5, "cdt": -5, "cst": -6, "mdt": -6, "mst": -7},
    **{"pdt": -7, "pst": -8},
}
_REGIONS = {"cet": "Europe/Berlin", "mez": "Europe/Berlin", "eet": "Europe/Helsinki"}
_REGIONS |= {"wet": "Europe/Lisbon", "bst": "Europe/London"}
_HOUR = timedelta(hours=1)


class Stamp(NamedTuple):
    """A date under each order of day and month that fits it, its time of day, and its zone."""

    days: dict[DateOrder, date]
    clock: timedelta
    zone: tzinfo | None


def time_zone(name: str | None) -> ZoneInfo:
    """The zone with an IANA name, or else the computer's."""
    if not name:
        import tzlocal

        try:
            return ZoneInfo(tzlocal.get_localzone_name() or "UTC")
        except (LookupError, ValueError, OSError):
            return ZoneInfo("UTC")
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(
            f"there is no time zone {quoted(name)}; write one like Europe/Berlin"
        ) from None


def parse_stamp(text: str) -> Stamp | None:
    """A date with or without a time of day and a zone. Of a range, it is the beginning."""
    if len(text) > 120:
        return None
    text = _REPEATED_HOUR.sub(r"\1", _RANGE.sub("", text.lower()))
    if not (match := _STAMP.fullmatch(text)):
        return Stamp(days, timedelta(), None) if (days := _days(text)) else None
    days, clock, zone = (
        _days(match["day"]),
        _clock(match["clock"]),
        fixed_zone(match["zone"] or ""),
    )
    return (
        Stamp(days, clock, zone)
        if days and clock is not None and (zone or not match["zone"])
        else None
    )


def time_of_day(text: str) -> timedelta | None:
    """That of `06:00`, of `06:00-07:00` or of `06 - 07`, but not of a bare number."""
    first, *others = re.split("[-–]", text[:60])
    is_clock = re.search(r"(?i):|\d ?[ap]m\s*$", first) or (
        len(others) == 1 and first.strip().isdecimal()
    )
    return (
        _clock(first)
        if is_clock and all(":" in o or _clock(o) is not None for o in others)
        else None
    )


def on_clock_change(day: date, elapsed: timedelta, zone: tzinfo) -> timedelta:
    """The time of day at which so much time has passed since midnight."""
    midnight = datetime.combine(day, time())
    moment = (midnight.replace(tzinfo=zone).astimezone(UTC) + elapsed).astimezone(zone)
    return moment.replace(tzinfo=None) - midnight


def header_zone(header: str) -> tzinfo | None:
    """The zone that a header such as `Datetime (UTC)` or `MTU (CET/CEST)` names."""
    folded = header.lower()
    if offset := re.search(r"(?:utc|gmt) ?[+-]\d\d?:?\d{0,2}", folded):
        return fixed_zone(offset[0])
    own = re.findall("[a-z]+", re.sub("(?<=[a-z])(?=UTC)", " ", header).lower())
    region = next((_REGIONS[word] for word in own if word in _REGIONS), None)
    if region:
        return ZoneInfo(region)
    if {"utc", "gmt"}.intersection(own):
        return UTC
    named = re.search(r"[(\[]([A-Z]{3,4})[)\]]", header)
    return fixed_zone(named[1].lower()) if named else None


def on_wall_clock(
    stamps: Sequence[Stamp],
    usual: tzinfo | None,
    shop: tzinfo,
    order: DateOrder,
) -> list[datetime]:
    """Each stamp in the shop's zone. One without a zone is in `usual`, or else is local already."""
    found, seen = [], set[datetime]()
    for stamp in stamps:
        moment = datetime.combine(stamp.days[order], time()) + stamp.clock
        if zone := stamp.zone or usual:
            # A local time that comes again is the one after the clocks went back.
            aware = moment.replace(tzinfo=zone, fold=moment in seen)
            seen.add(moment)
            moment = aware.astimezone(UTC).astimezone(shop).replace(tzinfo=None, fold=0)
        found.append(moment)
    return found


def date_order(
    stamps: Sequence[Stamp], first: str, likely: DateOrder | None, place: Callable[[], str]
) -> DateOrder:
    """An order under which every stamp is a date.

    Dates with dots are day-first. Otherwise the `likely` order goes first, and then that under
    which the days lie closest together.
    """
    spans = {
        order: max(days) - min(days)
        for order in DateOrder
        if len(days := [s.days[order] for s in stamps if order in s.days]) == len(stamps)
    }
    if not spans:
        raise InputError(f"{place()}: some dates are day-first and some month-first")
    if (likely := DateOrder.DAY_FIRST if is_dotted(first) else likely) and likely in spans:
        return likely
    best = [order for order, span in spans.items() if span == min(spans.values())]
    readings = dict.fromkeys(stamps[0].days.values())
    if len(best) > 1 and len(readings) > 1:
        both = " or ".join(map(spoken_day, readings))
        raise AmbiguityError(f"{place()}: {quoted(first)} may be {both}", DATES_FLAG)
    return best[0]


def may_be_clock_change(moment: datetime) -> bool:
    """Whether clocks may change around then somewhere: a Saturday night in spring or autumn."""
    night = moment + _HOUR
    return night.weekday() == 6 and night.hour <= 4 and night.month in (3, 4, 9, 10, 11)


@lru_cache(maxsize=1024)
def _days(text: str) -> dict[DateOrder, date]:
    text = "-".join(match.groups()) if (match := _COMPACT_DAY.fullmatch(text)) else text
    return {order: dated.day for order, dated in date_readings(text).items()}


_clock = lru_cache(maxsize=2048)(parse_clock)


@lru_cache(maxsize=64)
def fixed_zone(text: str) -> tzinfo | None:
    """The zone that an abbreviation or an offset, in lower case, stands for."""
    if text in _HOURS_AHEAD:
        return timezone(_HOUR * _HOURS_AHEAD[text])
    if (match := re.fullmatch(_OFFSET, text)) and int(match[2]) < 15 and int(match[3] or 0) < 60:
        ahead = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return timezone(ahead if match[1] == "+" else -ahead)
    return None

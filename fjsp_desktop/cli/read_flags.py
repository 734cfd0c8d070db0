"""Opening a shop from the command line, and the flags that say how to read it."""

import functools
import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from fjsp_desktop.cli.messages import warn
from fjsp_desktop.cli.options import option
from fjsp_desktop.files.cells import parse_number, time_unit
from fjsp_desktop.files.dates import DateOrder, both_ways, parse_date
from fjsp_desktop.files.shops import (
    Content,
    Meaning,
    Reading,
    ReadOptions,
    read_addition,
    read_shop,
)
from fjsp_desktop.files.shops.column_mapping import load_mapping
from fjsp_desktop.files.shops.limits import MOST_MACHINES
from fjsp_desktop.files.shops.read_options import naming_flags
from fjsp_desktop.files.shops.reading.unit_conversion import NO_GRID_FACTOR
from fjsp_desktop.files.shops.roles import CONTENT_LABELS, ROLE_LABELS
from fjsp_desktop.model import InputError, Shop, Units


class DecimalMark(StrEnum):
    """What parts a number's decimals from its whole."""

    POINT = "point"
    COMMA = "comma"


def _flag(name: str, metavar: str | None, text: str) -> object:
    return option(metavar, text, name, panel="Reading the shop")


_Texts = list[str] | None


@dataclass(frozen=True)
class ReadFlags:
    """The flags of every command that opens a shop. `with_read_flags` gives them to one."""

    more: Annotated[
        list[Path] | None,
        _flag("--with", "FILE", "Further tables: orders, routings or machines. It may repeat."),
    ] = None
    downtime: Annotated[
        Path | None, _flag("--downtime", "FILE", "A table of machine,start,end,kind.")
    ] = None
    changeovers: Annotated[
        Path | None,
        _flag("--changeovers", "FILE", "A table of machine,from,to,time, or a from–to matrix."),
    ] = None
    grid: Annotated[
        list[Path] | None,
        _flag(
            "--grid", "FILE", "The grid's carbon or prices by time. It may repeat, for the other."
        ),
    ] = None
    grid_column: Annotated[
        _Texts,
        _flag(
            "--grid-column", "HEADER[=UNIT]", "Another column of a grid's file, or another unit."
        ),
    ] = None
    typical_week: Annotated[
        bool,
        _flag("--typical-week", None, "Use the grid's past series as an estimate for any week."),
    ] = False
    time_zone: Annotated[
        str | None, _flag("--time-zone", "NAME", "The shop's, such as Europe/Berlin.")
    ] = None
    mapping: Annotated[
        Path | None, _flag("--mapping", "FILE", "Answers that the window's preview saved.")
    ] = None
    sheet: Annotated[
        _Texts,
        _flag(
            "--sheet",
            "NAME[=CONTENT]",
            f"The sheet with the times, or what a sheet holds: {', '.join(CONTENT_LABELS)}.",
        ),
    ] = None
    column: Annotated[
        _Texts,
        _flag(
            "--column",
            "HEADER=ROLE",
            f"What a column, by header or letter, holds: {', '.join(ROLE_LABELS)}.",
        ),
    ] = None
    unit: Annotated[
        _Texts,
        _flag("--unit", "[HEADER=]UNIT", "s, min, h or d: of a column, or of all that name none."),
    ] = None
    read_as: Annotated[
        list[Meaning] | None,
        _flag("--read-as", "MEANING", f"Which of two readings is meant: {', '.join(Meaning)}."),
    ] = None
    machines: Annotated[
        _Texts,
        _flag("--machines", "[CENTRE=]N", "How many machines a work centre has, or each other."),
    ] = None
    header_row: Annotated[
        int | None, _flag("--header-row", "N", "The row with the headers; 0 if there is none.")
    ] = None
    decimal: Annotated[
        DecimalMark | None, _flag("--decimal", None, "The decimal mark of numbers such as 1,234.")
    ] = None
    encoding: Annotated[
        str | None, _flag("--encoding", "NAME", "The encoding of a text file, such as cp1250.")
    ] = None
    cannot_run: Annotated[
        _Texts,
        _flag("--cannot-run", "NUMBER", 'A time that means "cannot run", such as 9999, or "none".'),
    ] = None
    made_up_rates: Annotated[
        int | None,
        _flag("--made-up-rates", "SEED", "Give a shop without rates made-up ones, for benchmarks."),
    ] = None
    dates: Annotated[
        DateOrder | None, _flag("--dates", None, "How to read a date such as 03/04/2027.")
    ] = None
    plan_start: Annotated[
        str | None, _flag("--plan-start", "WHEN", "The date of time 0, such as 2027-03-01T06:00.")
    ] = None

    @functools.cached_property
    def options(self) -> ReadOptions:
        """The options that the flags stand for."""
        numbers = {"--header-row": self.header_row, "--made-up-rates": self.made_up_rates}
        for flag, number in numbers.items():
            if number is not None and number < 0:
                raise InputError(f"{flag}: {number} is negative")
        sheets = (text if "=" in text else f"{text}={Content.TIMES}" for text in self.sheet or ())
        units = dict(map(_unit, self.unit or ()))
        name, seconds = time_unit(units.pop("", "min")) or ("min", 60.0)
        start = None if self.plan_start is None else parse_plan_start(self.plan_start, self.dates)
        return ReadOptions(
            sheets=dict(_pair("--sheet", text, tuple(CONTENT_LABELS)) for text in sheets),
            columns=dict(_pair("--column", text, tuple(ROLE_LABELS)) for text in self.column or ()),
            column_units=units,
            units=Units(name, seconds=seconds),
            read_as=frozenset(self.read_as or ()),
            machine_counts=dict(map(_machine_count, self.machines or ())),
            header_row=self.header_row,
            decimal={None: "", DecimalMark.POINT: ".", DecimalMark.COMMA: ","}[self.decimal],
            encoding=self.encoding or "",
            cannot_run=_numbers(self.cannot_run) if self.cannot_run else None,
            made_up_seed=self.made_up_rates,
            date_order=self.dates,
            plan_start=start,
        )

    def read(self, path: Path, *, is_update: bool = False) -> Shop:
        """The shop in a file, without the tables that have flags of their own."""
        mapping = load_mapping(self.mapping) if self.mapping else None
        options = replace(self.options, is_update=is_update)
        read = functools.partial(read_shop, path, options, self.more or (), mapping)
        return _read_and_warn(path, read, but=NO_GRID_FACTOR if self.grid else "")

    def load(self, path: Path, *, needs_start: bool = True) -> Shop:
        """The shop in a file, with all that the flags add to it. Prints the warnings."""
        shop = self.read(path)
        if needs_start:
            require_start(path, shop)
        return self.add_to(shop, needs_start=needs_start)

    def add_to(self, shop: Shop, *, needs_start: bool = True) -> Shop:
        """The shop with the tables that have flags of their own. Prints the warnings."""
        added = {Content.DOWNTIME: self.downtime, Content.CHANGEOVERS: self.changeovers}
        for content, path in added.items():
            if path is not None:
                read = functools.partial(read_addition, path, shop, content, self.options)
                shop = _read_and_warn(path, read)
                if needs_start:
                    require_start(path, shop)
        if self.time_zone:
            from fjsp_desktop.files.grid.time_stamps import time_zone

            time_zone(self.time_zone)
        if self.grid:
            from fjsp_desktop.files.grid import GridOptions, add_grid

            options = GridOptions(self.time_zone or "", self.options.decimal, self.dates)
            columns = self.grid_column or ()
            with naming_flags():
                reading = add_grid(shop, self.grid, columns, options, typical=self.typical_week)
            for warning in reading.warnings_with_flags:
                warn(warning)
            return reading.shop
        if self.grid_column or self.typical_week:
            warn("--grid-column and --typical-week change nothing without --grid")
        return shop


_Command = Callable[..., None]


def with_flags(keyword: str, group: type[Any]) -> Callable[[_Command], _Command]:
    """A decorator that puts a dataclass's fields, as flags, in the place of a keyword parameter."""
    kind = inspect.Parameter.KEYWORD_ONLY
    flags = {
        flag.name: inspect.Parameter(flag.name, kind, default=flag.default, annotation=flag.type)
        for flag in fields(group)
    }

    def decorate(command: _Command) -> _Command:
        @functools.wraps(command)
        def run(**given: Any) -> None:
            values = group(**{name: given.pop(name) for name in flags})
            command(**{keyword: values}, **given)

        parameters = dict(inspect.signature(command).parameters) | flags
        del parameters[keyword]
        vars(run)["__signature__"] = inspect.Signature(list(parameters.values()))
        run.__annotations__ = {name: parameter.annotation for name, parameter in parameters.items()}
        return run

    return decorate


with_read_flags = with_flags("reading", ReadFlags)


def parse_plan_start(text: str, order: DateOrder | None = None) -> datetime:
    """What `--plan-start` says."""
    if (dated := parse_date(text, order)) is None:
        cause = "it may be day-first or month-first; " * bool(both_ways(text))
        raise InputError(f"--plan-start {text}: {cause}write a date like 2027-03-01T06:00")
    return dated.moment()


def require_start(path: Path, shop: Shop) -> None:
    """Refuse a shop that got dates or shifts from the file, and has no start."""
    if shop.start is None and shop.uses_dates:
        raise InputError(
            f"{path}: its dates or shifts need the date of the plan's start; "
            "give it like --plan-start 2027-03-01T06:00"
        )


def _read_and_warn(path: Path, read: Callable[[], Reading], but: str = "") -> Shop:
    with naming_flags():
        reading = read()
    for warning in reading.warnings_with_flags:
        if warning != but:
            warn(f"{path}: {warning}")
    return reading.shop


def _pair(flag: str, text: str, choices: Sequence[str]) -> tuple[str, str]:
    name, _, word = text.rpartition("=")
    choice = word.strip().lower().replace("-", "_")
    if not name.strip() or choice not in choices:
        raise InputError(f"{flag} {text}: write a name, “=” and one of {', '.join(choices)}")
    return name.strip(), choice


def _unit(text: str) -> tuple[str, str]:
    name, _, word = text.rpartition("=")
    if (unit := time_unit(word)) is None:
        raise InputError(f"--unit {text}: the unit must be s, min, h or d")
    return name.strip(), unit[0]


def _machine_count(text: str) -> tuple[str, int]:
    name, _, word = text.rpartition("=")
    count = parse_number(word) or 0.0
    if not 1 <= count <= MOST_MACHINES or count % 1:
        raise InputError(f"--machines {text}: the number must be whole, from 1 to {MOST_MACHINES}")
    return name.strip() or "*", int(count)


def _numbers(texts: Sequence[str]) -> tuple[float, ...]:
    numbers = {text: parse_number(text) for text in texts if text.lower() != "none"}
    for text, number in numbers.items():
        if number is None:
            raise InputError(f"--cannot-run {text}: write a number, or none")
    return tuple(number for number in numbers.values() if number is not None)

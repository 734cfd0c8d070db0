"""Adding the series in some files to a shop, for the command line and for Python."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fjsp_desktop.files.grid.grid_table import GridTable
from fjsp_desktop.files.grid.series_reader import (
    COLUMN_FLAG,
    ColumnChoice,
    GridOptions,
    load_grid_table,
    read_series,
    usual_unit,
)
from fjsp_desktop.files.grid.shop_series import extent, misses_plan, series_of, with_series
from fjsp_desktop.files.grid.tariffs import typical_week
from fjsp_desktop.files.grid.value_units import USUAL_UNITS, Quantity, parse_unit
from fjsp_desktop.files.shops import AmbiguityError
from fjsp_desktop.files.shops.read_options import Notes, Reading
from fjsp_desktop.files.shops.reading.unit_conversion import NO_GRID_FACTOR
from fjsp_desktop.files.shops.shop_reader import errors_naming
from fjsp_desktop.files.shops.wording import column_letter, listed, quoted
from fjsp_desktop.model import InputError, Series, Shop
from fjsp_desktop.model.shop import ENERGY_UNIT


def add_grid(
    shop: Shop,
    paths: Sequence[Path],
    columns: Sequence[str],
    options: GridOptions,
    *,
    typical: bool,
) -> Reading:
    """The shop with the files' series in place of its own.

    The warnings name their files, and say which columns were taken. Each of `columns` is a
    `HEADER` or a `HEADER=UNIT`.
    """
    notes = Notes()
    tables = {path: load_grid_table(path) for path in paths}
    chosen = {path: dict[Quantity, ColumnChoice]() for path in paths}
    for text in columns:
        path, quantity, choice = _choice(text, tables)
        chosen[path][quantity] = choice
    sources: dict[Quantity, Path] = {}
    for path, table in tables.items():
        with errors_naming(path):
            found = _read(path, table, shop, replace(options, columns=chosen[path]), notes)
            if twice := [quantity for quantity in found if quantity in sources]:
                raise InputError(f"{sources[twice[0]]} gives the {twice[0]} already")
            sources |= dict.fromkeys(found, path)
            found = {q: typical_week(series) if typical else series for q, series in found.items()}
            shop = with_series(shop, series_of(shop) | found)
            for series in found.values():
                _require_overlap(series, shop)
    if shop.units.carbon == ENERGY_UNIT:
        notes.warn(NO_GRID_FACTOR)
    return notes.reading(shop)


def _read(
    path: Path, table: GridTable, shop: Shop, options: GridOptions, notes: Notes
) -> dict[Quantity, Series]:
    reading = read_series(table, shop, options)
    for quantity, (column, unit) in reading.columns.items():
        if unit is not None:
            others = [
                own.name for own in table.values if own.quantity == quantity and own != column
            ]
            cause = f"{path}: the {quantity} was read from {quoted(column.name)}, in {unit.text}"
            if others:
                notes.doubt(cause, f"--grid-column chooses another, such as {listed(others[:2])}")
            notes.warn(cause)
    notes.take(reading.notes, str(path))
    return reading.series


def _require_overlap(series: Series, shop: Shop) -> None:
    if misses_plan(series, shop):
        cause = f"it runs {extent(series, shop)}, and misses the plan from {shop.when(shop.now)}"
        advice = "give a series for the plan's time, or another --plan-start"
        if series.origin is None:
            advice = "count its times from the plan's start"
        raise AmbiguityError(cause, advice + ", or add --typical-week" * bool(series.origin))


def _choice(text: str, tables: dict[Path, GridTable]) -> tuple[Path, Quantity, ColumnChoice]:
    """What a `--grid-column` says. A part of a header, or a column's letter, is enough."""
    name, mark, unit_text = text.rpartition("=") if "=" in text else (text, "", "")
    if mark and not parse_unit(unit_text):
        known = ", ".join(unit for units in USUAL_UNITS.values() for unit in units)
        raise InputError(f"--grid-column {text}: the unit must be like one of {known}")
    key, every = name.strip().casefold(), [(p, c) for p, t in tables.items() for c in t.values]
    exact = [(p, c) for p, c in every if key in (c.name.casefold(), column_letter(c.at).lower())]
    if len(found := exact or [(p, c) for p, c in every if key in c.name.casefold()]) != 1:
        names = listed([column.name for _, column in found or every])
        raise InputError(f"--grid-column {text}: it must name one of the columns {names}")
    (path, column), unit = found[0], parse_unit(unit_text)
    if (quantity := unit.quantity if unit else column.quantity) is None:
        raise InputError(f"--grid-column {text}: it may be carbon or a price; {COLUMN_FLAG}")
    unit = unit or usual_unit(tables[path], column, quantity, Notes())
    return path, quantity, ColumnChoice(column, unit)

"""The grid's carbon and prices while the user chooses them."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.app.plan_start import likely_start
from fjsp_desktop.files.cells import format_cell
from fjsp_desktop.files.dates import DateOrder
from fjsp_desktop.files.grid import (
    GridOptions,
    Quantity,
    read_series,
    series_of,
    typical_week,
    with_series,
)
from fjsp_desktop.files.grid.grid_table import GridTable, ValueColumn
from fjsp_desktop.files.grid.row_times import EPOCH
from fjsp_desktop.files.grid.series_reader import (
    ColumnChoice,
    GridReading,
    likely_column,
    usual_unit,
)
from fjsp_desktop.files.grid.shop_series import coverage_text, extent, likely_end
from fjsp_desktop.files.grid.tariffs import parse_period, tariff_periods, tariff_series
from fjsp_desktop.files.grid.value_units import ValueUnit, bare_price, parse_unit
from fjsp_desktop.files.shifts import format_clock, format_days
from fjsp_desktop.files.shops.read_options import Notes, asks_date_order
from fjsp_desktop.files.shops.reading.number_columns import scaled
from fjsp_desktop.files.shops.wording import quoted
from fjsp_desktop.model import InputError, Series, Shop, Units
from fjsp_desktop.model.shop import ENERGY_UNIT
from fjsp_desktop.results.wording import capitalised, format_figure

TariffRow = tuple[str, str, str, str]
"""Days, from, to and the value, as typed."""
TYPED = "typed tariff"
NOT_IN_KW = (
    "This needs the machines' power in kW. Choose Edit ▸ Shop settings, enter the rates as power, "
    "and come back"
)
TARIFF_OUTLINES: dict[Quantity, list[TariffRow]] = {
    Quantity.CARBON: [("Mon-Sun", "00:00", "24:00", ""), ("Mon-Sun", "10:00", "16:00", "")],
    Quantity.PRICE: [("Mon-Sun", "00:00", "24:00", ""), ("Mon-Fri", "07:00", "19:00", "")],
}
"""What a new tariff begins as: a solar midday, or peak hours. The values are the user's to give."""
_USUAL_UNITS = {Quantity.CARBON: "g/kWh", Quantity.PRICE: "€/kWh"}
_MOST_WEEKS = 60
_MARGIN = 14 * 86400


class SeriesPlot(NamedTuple):
    """A series' steps, the plan's span and the span to show, in seconds since 1970."""

    edges: NDArray[np.float64]
    values: NDArray[np.float64]
    plan: tuple[float, float]
    shown: tuple[float, float]


@dataclass
class SeriesDraft:
    """Where one series comes from: a table's column, a tariff, or what the shop had."""

    kept: Series | None = None
    table: GridTable | None = None
    column: ValueColumn | None = None
    tariff: list[TariffRow] | None = None
    unit: str = ""
    is_typical: bool = False
    series: Series | None = None
    fault: str = ""
    warnings: list[str] = field(default_factory=list)
    guess: tuple[str, list[str]] = "", []
    """The unit that the column seems to have, and the doubts that hold until it is changed."""
    last_read: tuple[GridOptions, GridReading] | None = None
    """Kept since a year of quarter hours takes a second to read."""

    @property
    def has_dated_table(self) -> bool:
        """Whether its table has dates, or numbers such as Unix times that were read as dates."""
        read = self.last_read[1].series.values() if self.last_read else ()
        is_dated = any(series.origin and series.period is None for series in read)
        return self.table is not None and (self.table.date_column is not None or is_dated)


class GridDraft:
    """After any change to its attributes or its `parts`, `update` works out the series again."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self.start: datetime = shop.start or likely_start(shop)
        self.time_zone = ""
        self.date_order: DateOrder | None = None
        self.asks_date_order = False
        self.parts = {quantity: self._kept(quantity) for quantity in Quantity}
        self.update()

    @property
    def needs_start(self) -> bool:
        """Whether a series goes by dates, and the shop has no start of its own."""
        is_dated = any(part.series and part.series.origin for part in self.parts.values())
        return is_dated and self._shop.start is None

    @property
    def needs_time_zone(self) -> bool:
        """Whether a table's times must be placed on the shop's clock."""
        return any(part.has_dated_table for part in self.parts.values())

    @property
    def fault(self) -> str:
        """Why the shop cannot be given the series as they stand; empty if it can."""
        if self._shop.grid_factor is None and any(p.series for p in self.parts.values()):
            return NOT_IN_KW
        faults = (f"The {q} series: {part.fault}" for q, part in self.parts.items() if part.fault)
        return next(faults, "")

    @cached_property
    def plan_length(self) -> float:
        """When the plan is likely to end, in the shop's time; 0 if that cannot be told."""
        return likely_end(self._dated) or 0.0

    def shop(self) -> Shop:
        """The shop with the series."""
        own = {quantity: part.series for quantity, part in self.parts.items() if part.series}
        return with_series(self._dated if self.needs_start else self._shop, own)

    def take_table(self, table: GridTable, wanted: Quantity) -> Quantity:
        """Read what the table's headers name, or else `wanted`. Gives the quantity to show."""
        if not table.values:
            raise InputError("it has no column of values")
        found = {q: column for q in Quantity if (column := likely_column(table, q, []))}
        for quantity, column in (found or {wanted: table.values[0]}).items():
            self.parts[quantity] = SeriesDraft(table=table)
            self.choose_column(quantity, column)
        return wanted if wanted in found or not found else next(iter(found))

    def choose_column(self, quantity: Quantity, column: ValueColumn) -> None:
        """Take another column of the table, in the unit that it seems to have."""
        part, notes = self.parts[quantity], Notes()
        unit = usual_unit(part.table, column, quantity, notes) if part.table else None
        part.column, part.unit = column, unit.text if unit else self.stored_unit(quantity)
        part.guess = part.unit, notes.warnings
        self.update()

    def begin_tariff(self, quantity: Quantity) -> None:
        """Type a tariff in place of the series."""
        self.parts[quantity] = SeriesDraft(
            tariff=list(TARIFF_OUTLINES[quantity]), unit=_USUAL_UNITS[quantity]
        )
        self.update()

    def remove(self, quantity: Quantity) -> None:
        """Do without a series."""
        self.parts[quantity] = SeriesDraft()
        self.update()

    def update(self) -> None:
        """Work out each series, or its fault."""
        for quantity, part in self.parts.items():
            part.series, part.fault, part.warnings = None, "", []
            try:
                series = self._series(quantity, part)
                part.series = typical_week(series) if series and part.is_typical else series
            except InputError as error:
                part.fault = str(error)
                self.asks_date_order |= asks_date_order(error)

    def stored_unit(self, quantity: Quantity) -> str:
        """That of the values of a series, once it is read."""
        if quantity == Quantity.CARBON:
            own = self._shop.units.carbon
            return f"{(Units().carbon if own == ENERGY_UNIT else own).split()[0]}/kWh"
        series = self.parts[quantity].series
        return f"{series.unit}/kWh" if series and series.unit else bare_price(False).text

    def shown_unit(self, quantity: Quantity) -> tuple[str, float]:
        """The unit in which people know a series, and what turns its values into that."""
        unit = self.stored_unit(quantity)
        return ("g/kWh", 1000.0) if unit == "kg/kWh" else (unit, 1.0)

    def misses_plan(self, quantity: Quantity) -> bool:
        """Whether there is a series, and it covers nothing of the plan."""
        series = self.parts[quantity].series
        return series is not None and not self._dated.coverage(series, self.plan_length)

    @property
    def advice(self) -> str:
        """What to do about a series that misses the plan; empty if none does."""
        for quantity, part in self.parts.items():
            if part.series and self.misses_plan(quantity):
                when = self._dated.when(self._shop.now)
                other = ", or use this one as a typical week" * (part.series.origin is not None)
                cause = f"The {quantity} series misses the plan, which begins {when}"
                return f"{cause}. Open a series for that time{other}"
        return ""

    def plot(self, quantity: Quantity) -> SeriesPlot | None:
        """A series beside the plan. One that repeats is drawn for a week, or the plan's length."""
        shop, series = self._dated, self.parts[quantity].series
        if series is None:
            return None
        zero, seconds = ((shop.start or self.start) - EPOCH).total_seconds(), shop.units.seconds
        first, last = (zero + own * seconds for own in (shop.now, max(self.plan_length, shop.now)))
        edges, values = zero + shop.edges_of(series) * seconds, np.array(series.values)
        shown = np.clip(edges[0], first - _MARGIN, first), np.clip(edges[-1], last, last + _MARGIN)
        if (period := series.period) is not None:
            shown = first, max(last, first + period)
            count = min((shown[1] - first) // period + 2, _MOST_WEEKS)
            rounds = np.arange(count) + (first - edges[0]) // period
            starts = (edges[:-1] + period * rounds[:, None]).ravel()
            edges = np.append(starts, starts[0] + period * len(rounds))
            values = np.tile(values, len(rounds))
        elif self.misses_plan(quantity):
            shown = edges[0], edges[-1]
        return SeriesPlot(edges, values * self.shown_unit(quantity)[1], (first, last), shown)

    def description(self, quantity: Quantity) -> str:
        """What was taken, and how much of the plan it covers."""
        part, shop = self.parts[quantity], self._dated
        if (series := part.series) is None:
            return ""
        unit, factor = self.shown_unit(quantity)
        low, mean, high = (
            format_figure(float(f"{value * factor:.3g}"))
            for value in (min(series.values), series.mean, max(series.values))
        )
        lines = [
            f"Source: {series.source}." * bool(series.source),
            f"It runs {extent(series, shop)}, at {low} to {high} {unit} and {mean} on average.",
            coverage_text(quantity, series, shop, self.plan_length),
            *(f"{capitalised(text)}." for text in part.warnings),
        ]
        return " ".join(filter(None, lines))

    @property
    def _dated(self) -> Shop:
        return self._shop if self._shop.start else replace(self._shop, start=self.start)

    def _kept(self, quantity: Quantity) -> SeriesDraft:
        series = series_of(self._shop).get(quantity)
        if series is None or series.source != TYPED or series.fault:
            return SeriesDraft(kept=series)
        if quantity == Quantity.CARBON:
            unit, factor = self.shown_unit(quantity)
        else:
            unit, factor = f"{series.unit}/kWh" if series.unit else bare_price(False).text, 1.0
        rows = [
            (
                format_days(days),
                format_clock(start),
                format_clock(end),
                format_cell(scaled(value, factor)),
            )
            for days, start, end, value in tariff_periods(series)
        ]
        return SeriesDraft(tariff=rows, unit=unit)

    def _series(self, quantity: Quantity, part: SeriesDraft) -> Series | None:
        if part.tariff is not None:
            return self._tariff(quantity, part.tariff, self._unit(quantity, part.unit))
        if part.table is None or part.column is None:
            return part.kept
        columns: dict[Quantity, ColumnChoice | None] = dict.fromkeys(Quantity)
        columns[quantity] = ColumnChoice(part.column, self._unit(quantity, part.unit))
        options = GridOptions(self.time_zone, date_order=self.date_order, columns=columns)
        if part.last_read is None or part.last_read[0] != options:
            part.last_read = options, read_series(part.table, self._shop, options)
        reading = part.last_read[1]
        guessed, doubts = part.guess
        part.warnings = doubts * (part.unit == guessed) + reading.notes.warnings
        return reading.series[quantity]

    def _unit(self, quantity: Quantity, text: str) -> ValueUnit:
        unit = parse_unit(text)
        if unit is None and quantity == Quantity.CARBON and text == self.stored_unit(quantity):
            return ValueUnit(quantity, text, 1.0)
        if unit is None or unit.quantity != quantity:
            raise InputError(f"{quoted(text)} is no unit like {_USUAL_UNITS[quantity]}")
        return unit

    def _tariff(self, quantity: Quantity, rows: list[TariffRow], unit: ValueUnit) -> Series:
        is_carbon, periods = quantity == Quantity.CARBON, []
        factor = unit.factor_in(self._shop.units)
        for number, row in enumerate(rows, 1):
            if any(map(str.strip, row)):
                try:
                    period = parse_period(*row)
                    if is_carbon and period.value < 0:
                        raise InputError("carbon cannot be negative")
                except InputError as error:
                    raise InputError(f"row {number}: {error}") from error
                periods.append(period._replace(value=scaled(period.value, factor)))
        return tariff_series(periods, TYPED, unit.currency)

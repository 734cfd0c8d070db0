"""A shop's units and settings, from wherever a file states them."""

import re
from dataclasses import dataclass, field, replace

from fjsp_desktop.files.cells import parse_number, time_unit
from fjsp_desktop.files.shops.header_parsing import named_time_unit, parse_header, rate_unit
from fjsp_desktop.files.shops.read_options import Notes
from fjsp_desktop.files.shops.roles import Role
from fjsp_desktop.files.shops.tables.source_table import Table
from fjsp_desktop.files.shops.wording import quoted
from fjsp_desktop.model import InputError, Standby, Units
from fjsp_desktop.model.problems import cell_fault
from fjsp_desktop.model.shop import ENERGY_UNIT

SETTINGS = (Role.UNIT_SECONDS, Role.CARBON_UNIT, Role.GRID_FACTOR, Role.STANDBY_WINDOW)
PER_LOT = "per lot"
MADE_UP = "made up"
PLACEHOLDER = "placeholder"
NO_GRID_FACTOR = "the rates are power, and no grid factor is given, so carbon is counted as kWh"
KILOGRAMS = {"g": 0.001, "kg": 1.0, "t": 1000.0, "lb": 0.45359237, "lbs": 0.45359237}
_KILOWATTS = {"w": 0.001, "kw": 1.0, "kwh": 1.0}


@dataclass
class UnitConverter:
    """The first unit that a file names becomes the shop's, and later ones are converted to it."""

    notes: Notes
    units: Units = field(default_factory=Units)
    standby: Standby = Standby.BETWEEN
    grid_factor: float | None = None
    made_up: bool = False
    knows_time: bool = False
    has_times: bool = False
    is_per_lot: bool = False
    """Whether the file says that its plain times are those of whole lots."""
    _stated: dict[Role, str] = field(default_factory=dict)
    _has_carbon: bool = False
    _bare_is_power: bool = False

    def read_settings(self, table: Table) -> None:
        """Take a table of settings and their values."""
        first = table.find(Role.SETTING) or 0
        second = table.find(Role.VALUE) or min(first + 1, len(table.headers) - 1)
        names, values = table.names(first), table.names(second)
        for row in table.filled([second]).nonzero()[0][:100]:
            role = parse_header(names[row]).role
            if role in (*SETTINGS, Role.TIME_UNIT, Role.RATE_ORIGIN):
                self.state(Role(role), values[row], table, int(row))
                self._bare_is_power |= role == Role.GRID_FACTOR
            elif role == Role.TIME_BASIS and values[row].lower() == PER_LOT:
                self.is_per_lot = True
            elif role not in (Role.PLAN_START, Role.REPLANNED_AT):
                self.notes.warn(f"{table.place(row)}: {quoted(names[row])} is no setting; left out")

    def state(self, role: Role, text: str, table: Table, row: int) -> None:
        """Take one setting."""
        try:
            if self._stated.setdefault(role, text) != text:
                raise InputError(f"{quoted(text)} differs from {quoted(self._stated[role])} before")
            self._take(role, text)
        except InputError as error:
            raise InputError(f"{table.place(row)}: {role.replace('_', ' ')}: {error}") from error

    def settle_time(self) -> None:
        """Make the stated time unit the shop's, once every setting is taken."""
        if not (name := self._stated.get(Role.TIME_UNIT)):
            return
        if Role.UNIT_SECONDS in self._stated:
            self.units, self.knows_time = replace(self.units, time=name), True
        elif time_unit(name):
            self.time_units(name)
        else:
            self.units, self.knows_time = replace(self.units, time=name), True
            self.notes.warn(f"the time unit {quoted(name)} is not known; it counts as a minute")

    def time_units(self, text: str) -> Units:
        """The units of a column that is headed with `text`; the shop's if that names none."""
        if (unit := named_time_unit(text)) is None:
            return self.units
        own = replace(self.units, time=unit[0], seconds=unit[1])
        if not self.knows_time:
            if self.has_times and own.seconds != self.units.seconds:
                self.notes.warn(f"the times name no unit, so they were read in {own.time} too")
            self.units, self.knows_time = own, True
        elif own.seconds != self.units.seconds:
            self.notes.warn(f"times in {own.time} were converted to {self.units.time}")
        return own

    def rate_factor(self, text: str) -> float:
        """What turns a rate in the unit `text` into one of the shop's."""
        amount, per = rate_unit(text) or ("", "")
        if amount in _KILOWATTS or (self._bare_is_power and not amount and not per):
            return self._power_factor(amount, per)
        factor = self._mass_factor(amount) * self._per_factor(per)
        if factor != 1:
            unit = f"{self.units.carbon} per {self.units.time}"
            self.notes.warn(f"rates in {quoted(text)} were converted to {unit}")
        if amount and not per:
            self.notes.warn(f"rates in {quoted(text)} were read as {amount} per {self.units.time}")
        self._has_carbon = True
        if self.grid_factor is None:
            return factor
        if not self.grid_factor or (Role.GRID_FACTOR not in self._stated):
            raise InputError("some rates are power and some carbon; give a grid factor above 0")
        return self.as_rate(factor)

    def as_rate(self, carbon: float) -> float:
        """Carbon per time unit as the shop holds it: in kW if it has a grid factor."""
        return carbon / (self.grid_factor * self.units.seconds / 3600 if self.grid_factor else 1)

    def _take(self, role: Role, text: str) -> None:
        if role == Role.CARBON_UNIT:
            self.units = replace(self.units, carbon=text)
        elif role == Role.RATE_ORIGIN:
            self.made_up |= is_made_up(text)
        elif role == Role.STANDBY_WINDOW:
            if (word := re.sub(r"[ _]", "-", text.lower())) not in tuple(Standby):
                raise InputError(f"{quoted(text)} is not one of {', '.join(Standby)}")
            self.standby = Standby(word)
        elif role == Role.GRID_FACTOR:
            self.grid_factor = _amount(text)
        elif role == Role.UNIT_SECONDS:
            if not (seconds := _amount(text)) >= 1e-9:
                raise InputError("it must be above zero")
            self.units = replace(self.units, seconds=seconds)

    def _power_factor(self, amount: str, per: str) -> float:
        if self.grid_factor is None:
            if self._has_carbon:
                raise InputError("some rates are power and some carbon; give a grid factor")
            self.grid_factor, self.units = 1.0, replace(self.units, carbon=ENERGY_UNIT)
            self.notes.warn(NO_GRID_FACTOR)
        if amount != "kwh":
            return _KILOWATTS.get(amount, 1.0)
        return 3600 / (time_unit(per) or ("", self.units.seconds))[1]

    def _mass_factor(self, amount: str) -> float:
        if not amount:
            return 1.0
        if not self._has_carbon and Role.CARBON_UNIT not in self._stated:
            self.units = replace(self.units, carbon=f"{amount} CO₂e")
        return KILOGRAMS[amount] / (kilograms_in(self.units.carbon) or KILOGRAMS[amount])

    def _per_factor(self, per: str) -> float:
        if (unit := time_unit(per)) is None:
            return 1.0
        if not self.knows_time:
            self.time_units(per)
        return self.units.seconds / unit[1]


def kilograms_in(carbon_unit: str) -> float | None:
    """How many kilograms a unit such as `t CO₂e` is, if it is a mass."""
    return KILOGRAMS.get((rate_unit(carbon_unit) or ("", ""))[0])


def is_made_up(text: str) -> bool:
    """Whether a `rate_origin` cell says that the rates are made up."""
    return MADE_UP in text.lower().replace("-", " ")


def _amount(text: str) -> float:
    number = parse_number(text)
    if number is None or cell_fault(number):
        raise InputError(cell_fault(text if number is None else number))
    return number

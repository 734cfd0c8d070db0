"""The shop as data: its fields, its edits, its problems and the errors of the program."""

from fjsp_desktop.model.calendar import ALWAYS, Clock, Outage, Shift
from fjsp_desktop.model.changeovers import Changeover
from fjsp_desktop.model.entities import Cell, Job, Machine, Moment, Operation, Pin
from fjsp_desktop.model.errors import FjspError, InputError, PluginError
from fjsp_desktop.model.fields import FIELDS, Field
from fjsp_desktop.model.grid import Series
from fjsp_desktop.model.problems import Problem, ShopError, find_problems
from fjsp_desktop.model.shop import (
    PLACEHOLDER_CARBON_RATE,
    PLACEHOLDER_STANDBY_RATE,
    TOLERANCE,
    Shop,
    Standby,
    Units,
)
from fjsp_desktop.model.spans import Span, SpanKind

__all__ = [
    "ALWAYS",
    "FIELDS",
    "PLACEHOLDER_CARBON_RATE",
    "PLACEHOLDER_STANDBY_RATE",
    "TOLERANCE",
    "Cell",
    "Changeover",
    "Clock",
    "Field",
    "FjspError",
    "InputError",
    "Job",
    "Machine",
    "Moment",
    "Operation",
    "Outage",
    "Pin",
    "PluginError",
    "Problem",
    "Series",
    "Shift",
    "Shop",
    "ShopError",
    "Span",
    "SpanKind",
    "Standby",
    "Units",
    "find_problems",
]

"""The shop, its schedules, their checks and their errors."""

from fjsp_desktop.shop.calendar import ALWAYS, Clock, Outage, Shift
from fjsp_desktop.shop.conflicts import find_conflicts, require_complete
from fjsp_desktop.shop.downtime import Span, SpanKind
from fjsp_desktop.shop.errors import FjspError, InputError, PluginError
from fjsp_desktop.shop.model import (
    PLACEHOLDER_CARBON_RATE,
    PLACEHOLDER_STANDBY_RATE,
    Cell,
    Job,
    Machine,
    Moment,
    Operation,
    Pin,
    Shop,
    Standby,
    Units,
)
from fjsp_desktop.shop.problems import Field, Problem, ShopError, find_problems
from fjsp_desktop.shop.schedule import TOLERANCE, MachineUse, Schedule, Task

__all__ = [
    "ALWAYS",
    "PLACEHOLDER_CARBON_RATE",
    "PLACEHOLDER_STANDBY_RATE",
    "TOLERANCE",
    "Cell",
    "Clock",
    "Field",
    "FjspError",
    "InputError",
    "Job",
    "Machine",
    "MachineUse",
    "Moment",
    "Operation",
    "Outage",
    "Pin",
    "PluginError",
    "Problem",
    "Schedule",
    "Shift",
    "Shop",
    "ShopError",
    "Span",
    "SpanKind",
    "Standby",
    "Task",
    "Units",
    "find_conflicts",
    "find_problems",
    "require_complete",
]

"""The shop, its schedules, their checks and their errors."""

from fjsp_desktop.shop.downtime import Span, SpanKind
from fjsp_desktop.shop.errors import FjspError, InputError, PluginError
from fjsp_desktop.shop.model import (
    PLACEHOLDER_CARBON_RATE,
    PLACEHOLDER_STANDBY_RATE,
    Cell,
    Job,
    Machine,
    Operation,
    Shop,
    Standby,
    Units,
)
from fjsp_desktop.shop.problems import Field, Problem, ShopError, find_problems, require_complete
from fjsp_desktop.shop.schedule import TOLERANCE, MachineUse, Schedule, Task

__all__ = [
    "PLACEHOLDER_CARBON_RATE",
    "PLACEHOLDER_STANDBY_RATE",
    "TOLERANCE",
    "Cell",
    "Field",
    "FjspError",
    "InputError",
    "Job",
    "Machine",
    "MachineUse",
    "Operation",
    "PluginError",
    "Problem",
    "Schedule",
    "Shop",
    "ShopError",
    "Span",
    "SpanKind",
    "Standby",
    "Task",
    "Units",
    "find_problems",
    "require_complete",
]

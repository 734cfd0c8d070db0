"""What a run is asked for and what it gives, as plain data."""

from fjsp_desktop.results.front import Axis, Front, core_axes
from fjsp_desktop.results.kept import Kept, NamedRun, NamedSchedule
from fjsp_desktop.results.record import Ending, Progress, Result, Sample
from fjsp_desktop.results.settings import Decoder, ParameterValue, Settings

__all__ = [
    "Axis",
    "Decoder",
    "Ending",
    "Front",
    "Kept",
    "NamedRun",
    "NamedSchedule",
    "ParameterValue",
    "Progress",
    "Result",
    "Sample",
    "Settings",
    "core_axes",
]

"""The plugin registry and the run loop."""

from fjsp_desktop.runs.binding import require_used
from fjsp_desktop.runs.conformance import check
from fjsp_desktop.runs.entries import Entry, Kind, State
from fjsp_desktop.runs.limits import Stop
from fjsp_desktop.runs.loop import prepare, run
from fjsp_desktop.runs.measuring import measure
from fjsp_desktop.runs.preferences import plugin_folder, set_enabled
from fjsp_desktop.runs.registry import Registry
from fjsp_desktop.runs.templates import new_plugin

__all__ = [
    "Entry",
    "Kind",
    "Registry",
    "State",
    "Stop",
    "check",
    "measure",
    "new_plugin",
    "plugin_folder",
    "prepare",
    "require_used",
    "run",
    "set_enabled",
]

"""The Schedules tab, where the user chooses among the results."""

from fjsp_desktop.gui.schedules.view import SchedulesView

__all__ = ["SchedulesView"]

"""The chart with its controls."""

from datetime import datetime

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from fjsp_desktop.results import NamedSchedule
from fjsp_desktop.shop import Schedule


class GanttPanel(QWidget):
    """Shows one schedule, or two on one time axis."""

    plan_start_changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setMinimumHeight(160)
        self.plan_start: datetime | None = None
        self._schedules: list[Schedule] = []

    def set_schedule(self, schedule: Schedule | None, title: str = "") -> None:
        """Show one schedule, or none."""
        self._schedules = [schedule] if schedule else []
        self.setAccessibleName(title or "Gantt chart")
        self.update()

    def set_comparison(self, first: NamedSchedule, second: NamedSchedule) -> None:
        """Show two schedules on one time axis."""
        self._schedules = [first.schedule, second.schedule]
        self.update()

    def set_plan_start(self, start: datetime | None) -> None:
        """Set the wall-clock time of time 0."""
        if start != self.plan_start:
            self.plan_start = start
            self.plan_start_changed.emit()

    def view_actions(self) -> list[QAction | None]:
        """The chart's entries for the View menu."""
        return []

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._schedules:
            return
        scale = self.width() / (max(s.makespan for s in self._schedules) or 1)
        band = self.height() / len(self._schedules)
        with QPainter(self) as painter:
            for place, s in enumerate(self._schedules):
                row = band / len(s.shop.machines)
                for job, m, a, b in zip(s.shop.job_of, s.machines, s.starts, s.ends, strict=True):
                    bar = QRectF(a * scale, place * band + m * row, (b - a) * scale, row * 0.8)
                    painter.fillRect(bar, QColor.fromHsv(int(job) * 47 % 360, 140, 210))

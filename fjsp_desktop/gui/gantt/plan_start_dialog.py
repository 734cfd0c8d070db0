"""Asking when the plan starts."""

from datetime import datetime

from PySide6.QtCore import QDate, QLocale, QTime, Signal
from PySide6.QtWidgets import (
    QDateEdit,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QTimeEdit,
    QWidget,
)

from fjsp_desktop.app.plan_start import next_working_morning
from fjsp_desktop.gui.look import plain_label


class PlanStartDialog(QDialog):
    """Emits `answered` with a wall-clock time, or with `None` to go back to offsets."""

    answered = Signal(object)

    def __init__(self, start: datetime | None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Plan start")
        shown = start or next_working_morning(datetime.now().date())
        self.day = QDateEdit(QDate(shown.year, shown.month, shown.day))
        self.day.setLocale(QLocale(QLocale.Language.English, QLocale.Country.UnitedKingdom))
        self.day.setDisplayFormat("d MMM yyyy")
        self.day.setCalendarPopup(True)
        self.day.setAccessibleName("Day on which the plan starts")
        self.time = QTimeEdit(QTime(shown.hour, shown.minute))
        self.time.setDisplayFormat("HH:mm")
        self.time.setAccessibleName("Time at which the plan starts")
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self.clear = buttons.addButton("&No dates", QDialogButtonBox.ButtonRole.ResetRole)
        self.clear.setEnabled(start is not None)
        self.clear.clicked.connect(lambda: self._answer(None))
        buttons.accepted.connect(lambda: self._answer(self._entered()))
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(plain_label("With a start, the chart and the exports show dates and times."))
        form.addRow("&Day", self.day)
        form.addRow("&Time", self.time)
        form.addRow(buttons)

    def _entered(self) -> datetime:
        day, time = self.day.date(), self.time.time()
        return datetime(day.year(), day.month(), day.day(), time.hour(), time.minute())

    def _answer(self, start: datetime | None) -> None:
        self.answered.emit(start)
        self.accept()

"""A field for a point in the plan."""

from datetime import date, datetime

from PySide6.QtCore import QDate, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QCalendarWidget,
    QDoubleSpinBox,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QWidget,
    QWidgetAction,
)

from fjsp_desktop.app.shop_table.date_cells import amended_date
from fjsp_desktop.gui.look import icon, plain_label
from fjsp_desktop.model import Clock, InputError
from fjsp_desktop.model.entities import LARGEST_VALUE
from fjsp_desktop.results.wording import TimeFormat, full_date


class TimeField(QWidget):
    """A date and time in any usual words where the plan has a start, and else a number.

    A time that is not edited keeps the digits that the field does not show.
    """

    changed = Signal()

    def __init__(self, clock: TimeFormat, name: str, label: str) -> None:
        super().__init__()
        self._format, self._reading = clock, plain_label()
        self._time, self._shown, self._fault = 0.0, 0.0, ""
        self.box: QLineEdit | _NumberBox
        if clock.start:
            self.box = QLineEdit()
            self.box.setToolTip("Such as Tue 10:00, 17 Mar 14:00, or only a day or a time")
            self.box.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 27)
            pick = self.box.addAction(icon("calendar"), QLineEdit.ActionPosition.TrailingPosition)
            pick.setObjectName(f"{name}_calendar")
            pick.setText("Pick a day")
            pick.triggered.connect(self._pick_day)
            self.box.textChanged.connect(self._read_date)
        else:
            self.box = _NumberBox(decimals=3, maximum=LARGEST_VALUE, suffix=f" {clock.units.time}")
            self.box.valueChanged.connect(self._read_number)
        self.box.setObjectName(name)
        self.box.setAccessibleName(label)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # Or its label's Alt key would pass it by.
        self.setFocusProxy(self.box)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.box)
        row.addWidget(self._reading, 1)

    @property
    def time(self) -> float:
        """In the shop's time units. Raises `InputError` while the text is no date in the plan."""
        if self._fault:
            raise InputError(f"{self.box.accessibleName()}: {self._fault}")
        return self._time

    def set_time(self, time: float) -> None:
        """Show another time. That is no edit, so `changed` stays silent."""
        with QSignalBlocker(self.box):
            if isinstance(self.box, QLineEdit):
                self.box.setText(self._words(self._format.date_of(time)))
            else:
                self.box.setValue(time)
        self._time, self._shown, self._fault = float(time), float(time), ""

    def _words(self, moment: datetime) -> str:
        return full_date(moment) + f":{moment:%S}" * self._format.with_seconds

    def _read_number(self, value: float) -> None:
        self._time = value
        self.changed.emit()

    def _read_date(self, text: str) -> None:
        start = self._format.start
        assert start is not None
        moment = amended_date(text, self._format.date_of(self._shown))
        if moment is None:
            self._fault = f"“{text}” is not a date; write it like 5 Mar 14:00"
        else:
            self._time = Clock(start, self._format.units.seconds).time_of(moment)
            self._fault = f"the plan only starts on {full_date(start)}" * (moment < start)
        self._reading.setText(
            "" if moment is None or self._words(moment) == text else self._words(moment)
        )
        self.changed.emit()

    def _pick_day(self) -> None:
        old, menu, calendar = self._format.date_of(self._time), QMenu(self), QCalendarWidget()
        calendar.setSelectedDate(QDate(old.year, old.month, old.day))
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(calendar)
        menu.addAction(holder)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def take(day: QDate) -> None:
            moment = datetime.combine(date(day.year(), day.month(), day.day()), old.time())
            if isinstance(self.box, QLineEdit):
                self.box.setText(self._words(moment))
            menu.close()

        calendar.clicked.connect(take)
        calendar.activated.connect(take)
        menu.popup(self.box.mapToGlobal(self.box.rect().bottomLeft()))
        calendar.setFocus()


class _NumberBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return super().textFromValue(value).rstrip("0").rstrip(self.locale().decimalPoint())

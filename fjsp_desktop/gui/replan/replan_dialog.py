"""Asking from when to replan, and what has happened."""

import math

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QGroupBox,
    QHBoxLayout,
    QLineEdit,
    QWidget,
)

from fjsp_desktop.app.replan_form import ReplanForm
from fjsp_desktop.files.cells import parse_cell
from fjsp_desktop.gui.editor.form_dialog import FormDialog
from fjsp_desktop.gui.editor.order_form import OrderFields
from fjsp_desktop.gui.look import sentence
from fjsp_desktop.gui.replan import plan_messages
from fjsp_desktop.gui.replan.progress_table import ProgressTable
from fjsp_desktop.gui.replan.time_field import TimeField
from fjsp_desktop.model import InputError, Shop
from fjsp_desktop.model.edits.clearing import finished_jobs
from fjsp_desktop.model.problems import cell_fault
from fjsp_desktop.results.wording import TimeFormat, counted, one_line
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.pins import user_pins
from fjsp_desktop.timing.replanning import thawed

_PAUSE_MILLISECONDS = 400
_MOST_CHECKED_AT_ONCE = 300


class _Event(QGroupBox):
    """Something that may have happened. Its fields show once it is ticked."""

    def __init__(self, title: str, name: str) -> None:
        super().__init__(title, checkable=True, checked=False)
        self.setObjectName(name)
        self.setAccessibleName(title.replace("&", ""))
        body = QWidget()
        self.form = QFormLayout(body)
        self.form.setContentsMargins(0, 0, 0, 0)
        QHBoxLayout(self).addWidget(body)
        body.hide()
        self.toggled.connect(body.setVisible)


class _Breakdown(_Event):
    """Its times follow the time of replanning until the user edits them."""

    def __init__(self, shop: Shop, clock: TimeFormat, length: float) -> None:
        super().__init__("A machine &breaks down", "breakdown")
        self._length, self._edited = length, set[TimeField]()
        self.machine = QComboBox(minimumContentsLength=20, maxVisibleItems=16)
        self.machine.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.machine.addItems([one_line(machine.name) for machine in shop.machines])
        self.machine.setObjectName("broken_machine")
        self.machine.setAccessibleName("Machine")
        self.start = TimeField(clock, "broken_from", "Down from")
        self.end = TimeField(clock, "broken_until", "Down until")
        self.for_good = _tick("broken_for_good", "Until &further notice")
        self.for_good.toggled.connect(self.end.setDisabled)
        rows = {
            "&Machine": self.machine,
            "Fr&om": self.start,
            "Unt&il": self.end,
            "": self.for_good,
        }
        for label, field in rows.items():
            self.form.addRow(label, field)
        for moment in (self.start, self.end):
            moment.changed.connect(lambda moment=moment: self._edited.add(moment))

    def as_of(self, now: float) -> tuple[int, float, float] | None:
        """The machine, and the start and the end of its downtime."""
        if not self.isChecked():
            return None
        if self.start not in self._edited:
            self.start.set_time(now)
        if self.end not in self._edited:
            self.end.set_time(self.start.time + self._length)
        end = math.inf if self.for_good.isChecked() else self.end.time
        return self.machine.currentIndex(), self.start.time, end


class ReplanDialog(FormDialog):
    """Once it is accepted, `shop` is the one to solve. Conflicts are named as the user types."""

    def __init__(
        self, shop: Shop, plan: Schedule, name: str, clock: TimeFormat, now: float, parent: QWidget
    ) -> None:
        super().__init__(f"Replan from “{one_line(name)[:60]}”", parent, resizable=True)
        self.shop, self._form = shop, ReplanForm(shop, plan, now)
        self.progress = ProgressTable(self._form, clock)
        self.now = TimeField(clock, "replan_now", "Now")
        self.now.set_time(now)
        hours = shop.frozen_period * shop.units.seconds / 3600
        self.frozen = QLineEdit(f"{hours:.6g} h" * bool(hours), placeholderText="Such as 8 h")
        self.frozen.setObjectName("frozen_period")
        length = plan.makespan / 10
        self.breakdown = _Breakdown(shop, clock, clock.rounded(length, length / 2) or 1.0)
        self.rush = _Event("A &rush order comes in", "rush_job")
        self.order = OrderFields(shop, self.rush.form, "rush")
        self.resume = _tick("replan_resume", "Interrupted work &goes on with what is left")
        self.clear = _tick("replan_clear", "&Clear away finished orders")
        self.unpin = _tick("replan_unpin", "Ta&ke away my pins from what has not started")
        self.resume.setChecked(True)
        self._lay_out(bool(user_pins(thawed(shop))))
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._try)
        for signal in (
            *(field.changed for field in self.findChildren(TimeField)),
            *(tick.toggled for tick in self.findChildren(QCheckBox)),
            *(self.breakdown.toggled, self.breakdown.machine.currentIndexChanged),
            *(self.rush.toggled, self.order.changed, self.frozen.textChanged),
        ):
            signal.connect(self._try_soon)
        self.progress.edited.connect(self._try)
        self.now.setFocus()
        self._try()
        QTimer.singleShot(0, self, self.progress.show_present)

    def accept(self) -> None:
        if self._pause.isActive():
            self._try()
        if self.ok.isEnabled():
            super().accept()

    def _lay_out(self, has_pins: bool) -> None:
        self.add_field("No&w is", self.now)
        self.add_field("Leave alone the ne&xt", self.frozen)
        self.frozen.setMaximumWidth(self.fontMetrics().horizontalAdvance("0") * 18)
        events, ticks = QHBoxLayout(), QHBoxLayout()
        for event in (self.breakdown, self.rush):
            events.addWidget(event, 1, Qt.AlignmentFlag.AlignTop)
        for tick in (self.clear, self.resume, self.unpin):
            ticks.addWidget(tick)
        self.form.addRow(self.progress)
        self.form.addRow(events)
        self.form.addRow(ticks)
        self.unpin.setVisible(has_pins)
        self.outcome.setMinimumHeight(self.fontMetrics().lineSpacing() * 2)
        self.ok.setText("Replan")
        self.resize(self.sizeHint().width(), 620)

    def _try_soon(self) -> None:
        """A large shop is checked in a pause, so that typing stays quick."""
        if len(self.shop.operations) > _MOST_CHECKED_AT_ONCE:
            self._pause.start()
        else:
            self._try()

    def _try(self) -> None:
        self._pause.stop()
        form, was_now = self._form, self._form.now
        form.rush_order = self.order.entry if self.rush.isChecked() else None
        form.resume, form.clear, form.unpin = (
            t.isChecked() for t in (self.resume, self.clear, self.unpin)
        )
        try:
            form.now, form.breakdown = self.now.time, self.breakdown.as_of(self.now.time)
            form.frozen_period = self._frozen_period()
            self.shop = form.result()
            if self.shop.has_started.all():
                raise InputError("everything has started by then, so nothing is left to plan")
        except InputError as error:
            self.tell("\n".join(sentence(error).splitlines()[:3]), is_fault=True)
        else:
            assert form.outcome is not None
            self.tell(plan_messages.replan_preview(form.outcome))
            finished = len(finished_jobs(form.outcome.shop))
            what = counted(finished, "finished order") if finished else "the past days"
            self.clear.setText(f"&Clear away {what}")
            self.clear.setEnabled(bool(finished or self.shop.start))
            self.resume.setVisible(bool(form.outcome.interrupted))
        self.progress.model.refresh()
        if form.now != was_now:
            self.progress.show_present()

    def _frozen_period(self) -> float:
        cell = parse_cell(self.frozen.text(), self._form.shop.units)
        if (cause := cell_fault(cell)) or isinstance(cell, str):
            raise InputError(f"the time to leave alone: {cause}")
        return cell or 0.0


def _tick(name: str, text: str) -> QCheckBox:
    tick = QCheckBox(text)
    tick.setObjectName(name)
    return tick

"""Moving an operation with the keyboard, or to an exact time."""

import numpy as np
from PySide6.QtWidgets import QComboBox, QWidget

from fjsp_desktop.gui.editor.form_dialog import FormDialog
from fjsp_desktop.gui.look import plain_label
from fjsp_desktop.gui.replan import plan_messages
from fjsp_desktop.gui.replan.time_field import TimeField
from fjsp_desktop.model import InputError
from fjsp_desktop.results.wording import TimeFormat, one_line
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.manual_moves import move_by_hand


class MoveDialog(FormDialog):
    """Says what the move would do, or why it cannot be made, as the user types."""

    def __init__(self, schedule: Schedule, operation: int, parent: QWidget) -> None:
        shop, clock = schedule.shop, TimeFormat.of(schedule)
        super().__init__("Move operation", parent)
        self.form.addRow(plain_label(one_line(shop.describe(operation))[:90]))
        self._schedule, self._operation = schedule, operation
        self.machine, self.start = QComboBox(), TimeField(clock, "move_start", "Start")
        for machine in np.flatnonzero(~np.isnan(shop.times[operation])).tolist():
            name, time = shop.machines[machine].name, shop.times[operation, machine]
            self.machine.addItem(f"{one_line(name)[:60]} ({clock.length(time)})", machine)
        self.machine.setCurrentIndex(self.machine.findData(int(schedule.machines[operation])))
        self.start.set_time(schedule.starts[operation])
        self.add_field("&Machine", self.machine)
        self.add_field("&Start", self.start)
        self.ok.setText("Move")
        self.machine.currentIndexChanged.connect(self._try)
        self.start.changed.connect(self._try)
        self.machine.setFocus()
        self._try()

    @property
    def place(self) -> tuple[int, int, float]:
        """The operation, its machine and its start."""
        return self._operation, self.machine.currentData(), self.start.time

    def _try(self) -> None:
        try:
            result = move_by_hand(self._schedule, *self.place)
        except InputError as error:
            self.tell(str(error), is_fault=True)
        else:
            self.tell(plan_messages.move_effects(self._schedule, result, self._operation))

"""The table in which the exceptions to the plan are marked, pasted or opened."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from fjsp_desktop.app import preferences
from fjsp_desktop.app.replan_form import ReplanForm
from fjsp_desktop.files.progress import ProgressRow, pasted_progress_rows, read_progress_rows
from fjsp_desktop.gui.editor.grid_model import Index
from fjsp_desktop.gui.look import bold, quiet_label, sentence, show_error, tip
from fjsp_desktop.model import InputError
from fjsp_desktop.results.wording import TimeFormat, one_line
from fjsp_desktop.timing.replanning import expected_work
from fjsp_desktop.timing.reports import Status

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_COLUMNS = {  # Title, width in digits and help.
    "job": ("Job", 12, ""),
    "operation": ("Step", 6, ""),
    "status": ("Status", 12, "Done, running or not started. Grey means as planned"),
    "machine": ("Machine", 12, "The machine that really does it"),
    "start": ("Start", 14, "When it really started: a time of day, a day and a time, or a number"),
    "end": ("End", 14, "When it really ended, or when running work is expected to"),
    "remaining": ("Time left", 9, "The working time that it still needs, such as 1:30"),
    "quantity_done": ("Pieces done", 11, "How many of the lot are done"),
}
_NAMES = list(_COLUMNS)
_WIDEST = 24
"""The digits that a column of long names may grow to."""
_MARKS = {
    "Do&ne": Status.DONE,
    "R&unning": Status.RUNNING,
    "Not &started": Status.NOT_STARTED,
    "As p&lanned": None,
}


class _ProgressModel(QAbstractTableModel):
    """A row for each operation that was open at the last replan, in the order of the plan."""

    edited = Signal()

    def __init__(self, form: ReplanForm, clock: TimeFormat, parent: QWidget) -> None:
        super().__init__(parent)
        self._form, self._clock, shop = form, clock, form.shop
        self._planned = planned = expected_work(shop, form.plan)
        is_open = ~(shop.reported_ends <= shop.now)
        self._all = sorted(
            range(len(shop.operations)),
            key=lambda op: (
                not is_open[op],
                op not in planned,
                op in planned and planned[op].start,
            ),
        )
        self.operations = self._all

    def show_only(self, text: str) -> None:
        wanted, shop = text.strip().casefold(), self._form.shop

        def names(operation: int) -> str:
            job = shop.jobs[shop.job_of[operation]]
            planned = (self._planned_text(operation, column) for column in ("status", "machine"))
            return "\n".join([job.name, job.part, *planned]).casefold()

        self.beginResetModel()
        self.operations = [op for op in self._all if wanted in names(op)] if wanted else self._all
        self.endResetModel()

    def refresh(self) -> None:
        if self.operations:
            self.dataChanged.emit(
                self.index(0, 0), self.index(self.rowCount() - 1, len(_NAMES) - 1)
            )

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.operations)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_NAMES)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() > 1 else flags

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        operation, column = self.operations[index.row()], _NAMES[index.column()]
        typed = str(self._form.marks.get(operation, {}).get(column, ""))
        if role == _Role.DisplayRole:
            return typed or one_line(self._planned_text(operation, column))
        if role == _Role.ForegroundRole and not typed and index.column() > 1:
            return QGuiApplication.palette().placeholderText()
        if role == _Role.FontRole and typed:
            return bold(QGuiApplication.font())
        return typed if role == _Role.EditRole else None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        self._form.write(self.operations[index.row()], _NAMES[index.column()], str(value))
        self.edited.emit()
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        title, _, advice = _COLUMNS[_NAMES[section]]
        return {_Role.DisplayRole: title, _Role.ToolTipRole: advice and tip(advice)}.get(
            _Role(role)
        )

    def _planned_text(self, operation: int, column: str) -> str:
        shop, work = self._form.shop, self._planned.get(operation)
        if column == "status":
            return self._form.status(operation).value
        if work and (pin := self._form.recorded(operation)) and pin.start is not None:
            work = work._replace(start=pin.start, end=work.end if pin.end is None else pin.end)
        if column in ("job", "operation"):
            job = shop.jobs[shop.job_of[operation]]
            return job.name if column == "job" else shop.operations[operation].label
        if work and column in ("start", "end"):
            return self._clock.brief(getattr(work, column), self._form.plan.makespan)
        is_there = work and work.machine >= 0 and column == "machine"
        return shop.machines[work.machine].name if work and is_there else ""


class ProgressTable(QWidget):
    """Everything counts as planned up to now, except what is marked here."""

    edited = Signal()

    def __init__(self, form: ReplanForm, clock: TimeFormat) -> None:
        super().__init__()
        self._form, self.model = form, _ProgressModel(form, clock, self)
        self.filter = QLineEdit(
            placeholderText="Find job, machine or status", clearButtonEnabled=True
        )
        self.filter.setAccessibleName("Find job, part, machine or status")
        self.view = QTableView(wordWrap=False)
        self.view.setTabKeyNavigation(False)
        self.view.setAccessibleName("Progress of the operations")
        self.view.setModel(self.model)
        self.view.verticalHeader().hide()
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        digit = self.fontMetrics().horizontalAdvance("0")
        names = {
            "job": [job.name for job in form.shop.jobs],
            "machine": [machine.name for machine in form.shop.machines],
        }
        for column, (key, (_, width, _)) in enumerate(_COLUMNS.items()):
            longest = max(names.get(key, []), key=len, default="")
            wanted = min(self.fontMetrics().horizontalAdvance(longest) + 12, _WIDEST * digit)
            self.view.setColumnWidth(column, max(width * digit + 4, wanted))
        self.view.horizontalHeader().setStretchLastSection(True)
        self.view.setMinimumWidth(self.view.horizontalHeader().length() + 3 * digit)
        top, bottom, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.filter, 1)
        top.addWidget(_button("Past&e a table", self._paste))
        top.addWidget(_button("Open a &table…", self._ask_and_open))
        bottom.addWidget(quiet_label("Everything went as planned, except what you mark:"), 1)
        for title, status in _MARKS.items():
            bottom.addWidget(_button(title, partial(self._mark, status)))
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.view, 1)
        layout.addLayout(bottom)
        self.filter.textChanged.connect(self.model.show_only)
        self.model.edited.connect(self.edited)

    def open(self, path: Path) -> None:
        """Take the rows of a progress table."""
        self._take(partial(read_progress_rows, path))

    def show_present(self) -> None:
        """Scroll to where finished work gives way to open work, as most exceptions lie there."""
        is_open = (self._form.status(op) != Status.DONE for op in self.model.operations)
        row = next((row for row, found in enumerate(is_open) if found), 0)
        self.view.scrollTo(
            self.model.index(max(row - 2, 0), 0), QTableView.ScrollHint.PositionAtTop
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._paste()
        elif event.key() == Qt.Key.Key_Delete:
            self._mark(None)
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # It must not press OK.
            super().keyPressEvent(event)

    def _mark(self, status: Status | None) -> None:
        boxes = self.view.selectionModel().selection()
        parts = map(boxes.at, range(boxes.count()))
        rows = {row for box in parts for row in range(box.top(), box.bottom() + 1)}
        self._form.mark([self.model.operations[row] for row in sorted(rows)], status)
        self.edited.emit()

    def _paste(self) -> None:
        self._take(partial(pasted_progress_rows, QGuiApplication.clipboard().text()))

    def _ask_and_open(self) -> None:
        kinds = "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods);;All files (*)"
        name, _ = QFileDialog.getOpenFileName(
            self, "Progress", str(preferences.last_folder()), kinds
        )
        if name:
            self.open(Path(name))

    def _take(self, read: Callable[[], Sequence[ProgressRow]]) -> None:
        try:
            self._form.take(read())
        except InputError as error:
            show_error(self, "Nothing was changed", sentence(error))
        else:
            self.edited.emit()


def _button(title: str, slot: Callable[[], object]) -> QPushButton:
    button = QPushButton(title, autoDefault=False)
    button.clicked.connect(lambda: slot())
    return button

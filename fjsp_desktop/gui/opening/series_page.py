"""One page of the grid's dialog: where a series comes from, and a plot of it."""

import html
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtGui import QColor, QFontMetrics
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QFileDialog,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from fjsp_desktop.app import preferences
from fjsp_desktop.app.grid_draft import GridDraft, SeriesDraft
from fjsp_desktop.files.dates import spoken_day
from fjsp_desktop.files.grid import Quantity, load_grid_table
from fjsp_desktop.files.grid.grid_table import GridTable
from fjsp_desktop.files.grid.row_times import EPOCH
from fjsp_desktop.files.grid.series_reader import pasted_grid_table
from fjsp_desktop.files.grid.value_units import USUAL_UNITS
from fjsp_desktop.gui.look import plain_label, sentence, show_error, themed_plot
from fjsp_desktop.gui.look.wait_cursor import wait_cursor
from fjsp_desktop.gui.opening.import_preview import TABLE_FILES
from fjsp_desktop.model import InputError

_EMPTY = {
    Quantity.CARBON: "Without a series, every hour counts with the shop's grid factor. Open a "
    "download from your grid's operator, paste times and values, or type a tariff.",
    Quantity.PRICE: "With prices, the electricity bill is shown and can be an objective. Open a "
    "download from your market, paste times and values, or type a tariff.",
}
_TARIFF_HEADERS = ("Days", "From", "To", "Value")
_TARIFF_HELP = (
    "Give a value for the whole week, and then one for each period that differs, such as peak "
    "hours. Where periods overlap, the shorter one counts."
)
_MOST_SMOOTH_STEPS = 2000
_DAY = 86400


class _DayAxis(pg.AxisItem):  # type: ignore[misc]
    """Seconds since 1970 as days with their weekdays."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        room = 6 * QFontMetrics(self.font()).height() * (high - low) / max(size, 1)
        fitting = (hours * 3600 for hours in (1, 3, 6, 12, 24, 48, 96, 168, 336, 672))
        return [(next((step for step in fitting if step >= room), room // _DAY * _DAY), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        moments = (EPOCH + timedelta(seconds=value) for value in values)
        return [
            f"{moment:%H:%M}" if value % _DAY else spoken_day(moment.date()).rpartition(" ")[0]
            for value, moment in zip(values, moments, strict=True)
        ]


class SeriesPage(QWidget):
    """`changed` follows each edit of the draft, with the quantity whose page should be shown."""

    changed = Signal(str)

    def __init__(self, draft: GridDraft, quantity: Quantity) -> None:
        super().__init__()
        self._draft, self._quantity = draft, quantity
        self.open_button = self._button("Open a &file…", self._open)
        self.paste_button = self._button("&Paste", self._paste)
        self.tariff_button = self._button("Type a &tariff", lambda: draft.begin_tariff(quantity))
        self.remove_button = self._button("&Remove", lambda: draft.remove(quantity))
        self.column, self.unit = QComboBox(), QComboBox()
        self.column.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.unit.setEditable(True)
        self.unit.addItems(USUAL_UNITS[quantity])
        self.unit.setMinimumContentsLength(12)
        self.typical = QCheckBox("Use it as a typical &week, an estimate")
        self.typical.setToolTip(
            "The mean of each weekday and hour, for a plan that has no data yet"
        )
        self.tariff = QTableWidget(0, len(_TARIFF_HEADERS))
        self.tariff.setAccessibleName("The tariff's periods")
        self.tariff.setToolTip(_TARIFF_HELP)
        self.tariff.setHorizontalHeaderLabels(_TARIFF_HEADERS)
        self.tariff.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.plot, self.description = themed_plot(_DayAxis("bottom")), plain_label()
        self.plot.setAccessibleName(f"The {quantity} series against the plan")
        self.plot.setMouseEnabled(x=True, y=False)
        self.description.setWordWrap(True)
        self._labels = {
            self.column: _label("&Column", self.column),
            self.unit: _label("&Unit", self.unit),
        }
        self._lay_out()
        self.column.activated.connect(self._choose_column)
        self.unit.activated.connect(self._take_fields)
        if typed := self.unit.lineEdit():
            typed.editingFinished.connect(self._take_fields)
        self.typical.clicked.connect(self._take_fields)
        self.tariff.itemChanged.connect(self._take_fields)

    def refresh(self) -> None:
        """Show the draft as it stands."""
        part = self._part
        has_table, has_tariff = part.table is not None, part.tariff is not None
        for box, is_used in (self.column, has_table), (self.unit, has_table or has_tariff):
            box.setVisible(is_used)
            self._labels[box].setVisible(is_used)
        self.column.clear()
        if part.table and part.column:
            self.column.addItems([column.name for column in part.table.values])
            self.column.setCurrentIndex(part.table.values.index(part.column))
        self.unit.setCurrentIndex(self.unit.findText(part.unit))
        self.unit.setCurrentText(part.unit)
        is_past = bool(part.series and part.series.origin and part.series.period is None)
        self.typical.setVisible(is_past or part.is_typical)
        self.typical.setChecked(part.is_typical)
        self.remove_button.setEnabled(bool(part.kept or has_table or has_tariff))
        self.tariff_button.setEnabled(not has_tariff)
        self._show_tariff()
        self._show_plot()
        text = self._draft.description(self._quantity)
        self.description.setText(
            text or (_TARIFF_HELP if has_tariff else _EMPTY[self._quantity] * (not has_table))
        )

    @property
    def _part(self) -> SeriesDraft:
        return self._draft.parts[self._quantity]

    def _button(self, text: str, change: Callable[[], Quantity | None]) -> QPushButton:
        def press() -> None:
            try:
                self.changed.emit(change() or self._quantity)
            except InputError as error:
                show_error(self, "No series was read", sentence(error))

        button = QPushButton(text)
        button.setAutoDefault(False)
        button.clicked.connect(press)
        return button

    def _lay_out(self) -> None:
        sources, fields, middle = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for button in (self.open_button, self.paste_button, self.tariff_button):
            sources.addWidget(button)
        sources.addStretch()
        sources.addWidget(self.remove_button)
        for box, label in self._labels.items():
            fields.addWidget(label)
            fields.addWidget(box, 100 * (box is self.column))
        fields.addWidget(self.typical)
        fields.addStretch(1)
        middle.addWidget(self.tariff, 2)
        middle.addWidget(self.plot, 3)
        layout = QVBoxLayout(self)
        layout.addLayout(sources)
        layout.addLayout(fields)
        layout.addLayout(middle, 1)
        layout.addWidget(self.description)

    def _open(self) -> Quantity | None:
        folder = str(preferences.last_folder())
        name, _ = QFileDialog.getOpenFileName(self, "Open the grid's data", folder, TABLE_FILES)
        return self._take(lambda: load_grid_table(Path(name))) if name else None

    def _paste(self) -> Quantity:
        return self._take(lambda: pasted_grid_table(QApplication.clipboard().text()))

    def _take(self, load: Callable[[], GridTable]) -> Quantity:
        with wait_cursor():
            return self._draft.take_table(load(), self._quantity)

    def _choose_column(self, index: int) -> None:
        if table := self._part.table:
            self._draft.choose_column(self._quantity, table.values[index])
            self.changed.emit(self._quantity)

    def _take_fields(self) -> None:
        part, table = self._part, self.tariff
        before = part.unit, part.is_typical, part.tariff
        part.unit, part.is_typical = self.unit.currentText(), self.typical.isChecked()
        if part.tariff is not None:

            def text(row: int, column: int) -> str:
                return item.text() if (item := table.item(row, column)) else ""

            rows = [
                (text(r, 0), text(r, 1), text(r, 2), text(r, 3)) for r in range(table.rowCount())
            ]
            part.tariff = rows if any(rows[-1]) else rows[:-1]
        if before != (part.unit, part.is_typical, part.tariff):
            self._draft.update()
            self.changed.emit(self._quantity)

    def _show_tariff(self) -> None:
        """There is always an empty row at the end, for another period."""
        rows, table = self._part.tariff, self.tariff
        table.setVisible(rows is not None)
        table.blockSignals(True)
        table.setRowCount(len(rows or ()) + 1)
        for row, texts in enumerate([*(rows or ()), ("",) * len(_TARIFF_HEADERS)]):
            for column, text in enumerate(texts):
                if (item := table.item(row, column)) is None:
                    table.setItem(row, column, item := QTableWidgetItem())
                item.setText(text)
        table.blockSignals(False)

    def _show_plot(self) -> None:
        plot, steps = self.plot, self._draft.plot(self._quantity)
        plot.clear()
        for side in ("left", "bottom"):
            plot.getPlotItem().showAxis(side, steps is not None)
        if steps is None:
            return
        plot.setLabel(
            "bottom", "The plan is shaded" * (not self._draft.misses_plan(self._quantity))
        )
        plot.setLabel("left", html.escape(self._draft.shown_unit(self._quantity)[0]))
        colour = self.palette().link().color()
        shade = QColor(colour.red(), colour.green(), colour.blue(), 36)
        plot.addItem(
            pg.LinearRegionItem(steps.plan, brush=shade, pen=pg.mkPen(None), movable=False)
        )
        # Smoothing a year of quarter hours would take seconds.
        is_smooth = len(steps.values) < _MOST_SMOOTH_STEPS
        plot.plot(
            steps.edges, steps.values, stepMode="center", pen=pg.mkPen(colour), antialias=is_smooth
        )
        plot.setLimits(xMin=steps.edges[0] - 366 * _DAY, xMax=steps.edges[-1] + 366 * _DAY)
        plot.setXRange(*steps.shown, padding=0.01)
        plot.setYRange(min(steps.values.min(), 0), max(steps.values.max(), 0))


def _label(text: str, buddy: QWidget) -> QLabel:
    label = QLabel(text)
    label.setBuddy(buddy)
    buddy.setAccessibleName(text.replace("&", ""))
    return label

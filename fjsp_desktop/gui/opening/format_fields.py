"""The questions about a file that are not about one sheet or column."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QLabel,
    QSpinBox,
    QWidget,
)

from fjsp_desktop.app.import_session import ImportSession
from fjsp_desktop.files.cells import format_cell, parse_number, time_unit
from fjsp_desktop.files.dates import DateOrder
from fjsp_desktop.files.shops import ReadOptions
from fjsp_desktop.files.shops.sheets.text_encoding import ENCODINGS
from fjsp_desktop.model import Units

_AUTOMATIC = "Automatic"
_DECIMALS = {"": _AUTOMATIC, ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}
DATE_ORDERS = {
    "": _AUTOMATIC,
    DateOrder.DAY_FIRST: "Day first: 31/12",
    DateOrder.MONTH_FIRST: "Month first: 12/31",
}
_NO_NUMBER = "No number"


class _HeaderRow(QSpinBox):
    """From "Automatic" through "None" to a row's number."""

    def textFromValue(self, value: int) -> str:
        return str(value) if value else "None"


class FormatFields(QWidget):
    """`changed` follows each answer."""

    changed = Signal()

    def __init__(self, session: ImportSession) -> None:
        super().__init__()
        self.header_row = _HeaderRow()
        self.decimal, self.encoding, self.cannot_run = QComboBox(), QComboBox(), QComboBox()
        self.dates, self.unit = QComboBox(), QComboBox()
        self.made_up, self.seed = QCheckBox("&Make up missing rates"), QSpinBox()
        self._fill()
        self._lay_out()
        self.show_answers(session.options)
        sheets = session.document.sheets
        self.header_row.setEnabled(bool(sheets))
        self.decimal.setEnabled(bool(sheets))
        self.dates.setEnabled(bool(sheets))
        self.unit.setEnabled(bool(sheets))
        self.encoding.setEnabled(any(sheet.separator for sheet in sheets))
        for box in (self.unit, self.decimal, self.dates, self.encoding, self.cannot_run):
            box.activated.connect(self.changed)
        for spin in (self.header_row, self.seed):
            spin.setKeyboardTracking(False)
            spin.valueChanged.connect(self.changed)
        if typed := self.cannot_run.lineEdit():
            typed.editingFinished.connect(self.changed)
        self.made_up.toggled.connect(self.seed.setEnabled)
        self.made_up.toggled.connect(self.changed)

    def answers(self, options: ReadOptions) -> ReadOptions:
        """The options with what is set here."""
        number = parse_number(text := self.cannot_run.currentText())
        unit, seconds = time_unit(self.unit.currentText()) or ("min", 60.0)
        return replace(
            options,
            units=Units(unit, seconds=seconds),
            header_row=self.header_row.value() if self.header_row.value() >= 0 else None,
            decimal=self.decimal.currentData(),
            date_order=DateOrder(order) if (order := self.dates.currentData()) else None,
            encoding=self.encoding.currentData(),
            cannot_run=(number,) if number is not None else () if text == _NO_NUMBER else None,
            made_up_seed=self.seed.value() if self.made_up.isChecked() else None,
        )

    def show_answers(self, options: ReadOptions) -> None:
        """Follow answers that were given elsewhere."""
        self.header_row.blockSignals(True)
        self.header_row.setValue(-1 if options.header_row is None else options.header_row)
        self.header_row.blockSignals(False)
        self.unit.setCurrentText(options.units.time)
        given = {self.decimal: options.decimal, self.encoding: options.encoding}
        for box, value in {**given, self.dates: str(options.date_order or "")}.items():
            box.setCurrentIndex(max(box.findData(value), 0))
        numbers = options.cannot_run
        text = _AUTOMATIC if numbers is None else format_cell(numbers[0]) if numbers else _NO_NUMBER
        if self.cannot_run.findText(text) < 0:
            self.cannot_run.addItem(text)
        self.cannot_run.setCurrentIndex(self.cannot_run.findText(text))

    def _fill(self) -> None:
        self.unit.addItems(["s", "min", "h", "d"])
        self.header_row.setRange(-1, 99_999)
        self.header_row.setSpecialValueText(_AUTOMATIC)
        self.header_row.setValue(-1)
        for mark, label in _DECIMALS.items():
            self.decimal.addItem(label, mark)
        for order, label in DATE_ORDERS.items():
            self.dates.addItem(label, str(order))
        for encoding, label in {"": _AUTOMATIC, **ENCODINGS}.items():
            self.encoding.addItem(label, encoding)
        self.cannot_run.setEditable(True)
        self.cannot_run.addItems([_AUTOMATIC, _NO_NUMBER])
        self.seed.setRange(0, 999_999)
        self.seed.setValue(1)
        self.seed.setPrefix("Seed ")
        self.seed.setAccessibleName("Seed of the made-up rates")
        self.seed.setEnabled(False)
        self.made_up.setAccessibleName("Make up missing rates")
        self.made_up.setToolTip("For benchmarks. Every carbon figure will say so.")

    def _lay_out(self) -> None:
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        fields = {
            "Times without a &unit": self.unit,
            "&Header row": self.header_row,
            "&Decimal mark": self.decimal,
            "Da&tes": self.dates,
            "&Encoding": self.encoding,
            "&Number that means “cannot run”": self.cannot_run,
        }
        for column, (text, field) in enumerate(fields.items()):
            label = QLabel(text)
            label.setBuddy(field)
            field.setAccessibleName(text.replace("&", ""))
            grid.addWidget(label, 0, column)
            grid.addWidget(field, 1, column)
        grid.addWidget(self.made_up, 0, len(fields))
        grid.addWidget(self.seed, 1, len(fields))

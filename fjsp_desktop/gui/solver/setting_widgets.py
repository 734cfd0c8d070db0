"""The controls of the solver's form, and the one that suits each declared parameter."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QValidator, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QSizePolicy,
    QWidget,
)

from fjsp_desktop.files.cells import parse_number
from fjsp_desktop.gui.look import menu_text, plain_label, tip
from fjsp_desktop.results import ParameterValue

if TYPE_CHECKING:
    from fjsp_desktop.sdk import Parameter
    from fjsp_desktop.sdk.components import Component

_UNBOUNDED = 1e15
_SHORT_LABEL = 8
Option = tuple[str, str]
"""A label and a description."""


class NumberBox(QDoubleSpinBox):
    """Shows no needless zeros and takes either decimal mark. `blank` names its lowest value."""

    def __init__(self, low: float, high: float, *, whole: bool, blank: str = "") -> None:
        super().__init__()
        self.setDecimals(0 if whole else 12)
        self.setRange(low, high)
        self.setSpecialValueText(blank)
        self.setSingleStep(1 if whole or high - low > 2 else 0.05)
        self.setCorrectionMode(QDoubleSpinBox.CorrectionMode.CorrectToNearestValue)
        _fit_into_form(self)

    @property
    def number(self) -> int | float | None:
        """The value, or None while it is blank."""
        if self.specialValueText() and self.value() == self.minimum():
            return None
        return self.value() if self.decimals() else round(self.value())

    def textFromValue(self, value: float) -> str:
        return f"{value:.15g}".replace(".", self.locale().decimalPoint())

    def valueFromText(self, text: str) -> float:
        try:
            return float(self._bare(text))
        except ValueError:
            return self.minimum() if self.specialValueText() else self.value()

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        bare, states = self._bare(text), QValidator.State
        try:
            fits = self.minimum() <= float(bare) <= self.maximum()
        except ValueError:
            fits = text == self.specialValueText() != ""
            if not fits and set(bare) - set("0123456789+-.e"):
                return states.Invalid, text, position
        return (states.Acceptable if fits else states.Intermediate), text, position

    def fixup(self, text: str) -> str:
        return text

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        QTimer.singleShot(0, self, self._select_blank)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The wheel scrolls the form.

    def _select_blank(self) -> None:
        if self.text() == self.specialValueText():
            self.lineEdit().selectAll()

    def _bare(self, text: str) -> str:
        bare = text.removesuffix(self.suffix()).strip()
        number = parse_number(bare, self.locale().decimalPoint())
        return bare.replace(",", ".") if number is None else repr(number)


class ChoiceBox(QComboBox):
    """One of several named options. A chosen name that is not on offer stays, marked as missing."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.currentIndexChanged.connect(self._announce)
        _fit_into_form(self)

    def offer(self, options: Mapping[str, Option], current: str) -> None:
        """Show the options with one selected, and announce nothing."""
        with QSignalBlocker(self):
            self.clear()
            for name, (label, description) in _with_missing(options, [current]).items():
                self.addItem(label, name)
                self.setItemData(self.count() - 1, tip(description), Qt.ItemDataRole.ToolTipRole)
            self.setCurrentIndex(self.findData(current))
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _announce(self) -> None:
        self.chosen.emit(self.currentData())


class CheckList(QWidget):
    """Any number of named options, of which at least `least` stay ticked."""

    chosen = Signal(object)

    def __init__(self, options: Mapping[str, Option], ticked: Sequence[str], least: int) -> None:
        super().__init__()
        self._ticked, self._least = tuple(ticked), least
        options = _with_missing(options, ticked)
        columns = 3 if all(len(label) <= _SHORT_LABEL for label, _ in options.values()) else 1
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        for index, (name, (label, description)) in enumerate(options.items()):
            box = QCheckBox(menu_text(label))
            box.setObjectName(name)
            box.setToolTip(tip(description))
            box.setAccessibleName(label)
            box.setChecked(name in ticked)
            box.toggled.connect(self._toggle)
            _fit_into_form(box)
            grid.addWidget(box, *divmod(index, columns))

    def _toggle(self, checked: bool) -> None:
        box = cast(QCheckBox, self.sender())
        others = tuple(name for name in self._ticked if name != box.objectName())
        if not checked and len(others) < self._least:
            box.setChecked(True)
            return
        self._ticked = (*others, box.objectName()) if checked else others
        self.chosen.emit(self._ticked)


def options_of(components: Mapping[str, "Component"]) -> dict[str, Option]:
    """Components as a list offers them."""
    return {name: (each.label, each.description) for name, each in components.items()}


def parameter_field(
    parameter: "Parameter", value: ParameterValue, store: Callable[[ParameterValue], None]
) -> QWidget:
    """A control that shows a parameter's value and hands each new one to `store`."""
    if parameter.type is bool:
        box = QCheckBox()
        box.setChecked(bool(value))
        box.toggled.connect(store)
        return box
    if parameter.choices:
        choice = ChoiceBox()
        choice.offer({name: (name, "") for name in parameter.choices}, str(value))
        choice.chosen.connect(store)
        return choice
    if parameter.type is str:
        line = QLineEdit(str(value))
        line.textChanged.connect(store)
        return line
    low = -_UNBOUNDED if parameter.minimum is None else parameter.minimum
    high = _UNBOUNDED if parameter.maximum is None else parameter.maximum
    number = NumberBox(low, high, whole=parameter.type is int)
    number.setValue(float(value))
    number.valueChanged.connect(lambda new: store(parameter.type(new)))
    return number


def new_form(parent: QWidget) -> QFormLayout:
    """An empty form whose labels move above their controls when they are too long."""
    form = QFormLayout(parent)
    form.setContentsMargins(0, 0, 0, 0)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
    return form


def add_row(
    form: QFormLayout, name: str, label: str, field: QWidget, help_text: str, *, wide: bool = False
) -> None:
    """Add a control that scripts and screen readers can find. A wide one goes under its label."""
    field.setObjectName(name)
    field.setAccessibleName(label)
    field.setAccessibleDescription(help_text)
    caption = plain_label(label)
    for widget in (caption, field):
        widget.setToolTip(tip(help_text))
    if wide or isinstance(field, CheckList):
        form.addRow(caption)
        form.addRow(field)
    else:
        form.addRow(caption, field)


def _with_missing(options: Mapping[str, Option], names: Sequence[str]) -> dict[str, Option]:
    why = "No enabled plugin offers it."
    return {**options, **{n: (f"{n} (missing)", why) for n in names if n not in options}}


def _fit_into_form(field: QWidget) -> None:
    field.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    field.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    field.setMinimumWidth(field.fontMetrics().horizontalAdvance("0") * 9)

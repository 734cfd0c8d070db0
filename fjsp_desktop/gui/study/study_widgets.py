"""The tab's small controls. Each has a name for scripts and one for screen readers."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEvent, QLocale, QObject, Qt
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QComboBox,
    QDoubleSpinBox,
    QFileDialog,
    QHBoxLayout,
    QPushButton,
    QSpinBox,
    QWidget,
)

from fjsp_desktop.gui.look import icon, may_write, tip

_Widget = TypeVar("_Widget", bound=QWidget)


class Seconds(QDoubleSpinBox):
    """A time limit, with as many decimals as it has."""

    def __init__(self) -> None:
        super().__init__(decimals=6, maximum=10**7, suffix=" s")
        self.setSpecialValueText("Not set")

    def textFromValue(self, value: float) -> str:
        locale = self.locale()
        locale.setNumberOptions(QLocale.NumberOption.OmitGroupSeparator)
        return locale.toString(
            value, "f", QLocale.FloatingPointPrecisionOption.FloatingPointShortest
        )


class _WheelGuard(QObject):
    def eventFilter(self, box: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel and isinstance(box, QWidget) and not box.hasFocus():
            event.ignore()
            return True
        return False


def named(widget: _Widget, name: str, accessible_name: str, tooltip: str = "") -> _Widget:
    """The widget, with its object name, accessible name and tooltip set."""
    widget.setObjectName(f"study_{name}")
    widget.setAccessibleName(accessible_name)
    widget.setToolTip(tip(tooltip))
    return widget


def button(
    name: str, text: str, icon_name: str, tooltip: str, slot: Callable[[], object]
) -> QPushButton:
    """A button with an icon."""
    made = named(QPushButton(icon(icon_name), text), name, text.rstrip("…"), tooltip)
    made.clicked.connect(lambda: slot())
    return made


def spin_box(
    name: str, accessible_name: str, minimum: int, maximum: int, minimum_text: str = ""
) -> QSpinBox:
    """A box for a whole number. `minimum_text` stands for its lowest value."""
    box = named(QSpinBox(minimum=minimum, maximum=maximum), name, accessible_name)
    box.setSpecialValueText(minimum_text)
    return box


def ignore_wheel(*boxes: QComboBox | QAbstractSpinBox) -> None:
    """Let the wheel scroll the page, and change a box only while that has the focus."""
    for box in boxes:
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        box.installEventFilter(_WheelGuard(box))


def offer(box: QComboBox, choices: Iterable[str], chosen: str) -> None:
    """Fill a box. The chosen one stays in it, even if it is no longer on offer."""
    box.clear()
    box.addItems(list(dict.fromkeys([*choices, chosen])))
    box.setCurrentIndex(box.findText(chosen))


def side_by_side(*widgets: QWidget | None) -> QHBoxLayout:
    """A row, in which None takes up the spare room."""
    row = QHBoxLayout()
    for widget in widgets:
        if widget is None:
            row.addStretch()
        else:
            row.addWidget(widget)
    return row


def ask_save_path(parent: QWidget, title: str, stem: str, kinds: Mapping[str, str]) -> Path | None:
    """A file to write, with one of the suffixes that `kinds` holds by filter."""
    name, kind = QFileDialog.getSaveFileName(parent, title, stem, ";;".join(kinds))
    if not name or Path(name).suffix.lower() in kinds.values():
        return Path(name) if name else None
    path = Path(name + kinds.get(kind, next(iter(kinds.values()))))
    return path if may_write(parent, path) else None

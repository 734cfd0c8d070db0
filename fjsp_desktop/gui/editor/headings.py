"""The table's headers, and the box in which a machine is renamed."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QRect, QSize, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QLineEdit, QWidget

from fjsp_desktop.gui.editor.looks import Look
from fjsp_desktop.gui.editor.painting import PADDING

if TYPE_CHECKING:
    from fjsp_desktop.gui.editor.frozen import FrozenView


class Heading(QHeaderView):
    """Draws itself, because Qt's own header asks every cell of a column whether it is selected."""

    def __init__(self, orientation: Qt.Orientation, table: "FrozenView") -> None:
        super().__init__(orientation, table)
        self._is_top = orientation == Qt.Orientation.Horizontal
        self._table = table
        self.setSectionsClickable(True)
        self.setAccessibleName("Column headers" if self._is_top else "Row numbers")

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        digits = max(len(str(len(self._table.source.grid.shop.operations))), 2)
        return QSize(metrics.horizontalAdvance("0" * digits) + 3 * PADDING, metrics.height() + 12)

    def sectionSizeFromContents(self, section: int) -> QSize:
        return self.sizeHint()

    def paintSection(self, painter: QPainter, box: QRect, section: int) -> None:
        inks, source = self._table.inks, self._table.source
        painter.fillRect(box, inks.heading)
        if self._is_selected(section):
            painter.fillRect(box, inks.selected)
        right, bottom = (inks.line, inks.edge) if self._is_top else (inks.edge, inks.line)
        painter.fillRect(box.right(), box.top(), 1, box.height(), right)
        painter.fillRect(box.left(), box.bottom(), box.width(), 1, bottom)
        machine = source.grid.machine_at(section) if self._is_top else None
        fault = "" if machine is None else source.looks.machine_fault(machine)
        title = " ".join((source.headerData(section, self.orientation()) or "").split())
        look = Look(title, fault, faint=not self._is_top, strong=self._is_top)
        if machine is not None:
            box.setLeft(max(box.left(), self._table.frozen_width()))
        slot = box.left(), box.top(), box.width(), look
        inks.draw_cells(painter, [slot], box.height(), is_name=self._is_top and machine is None)

    def _is_selected(self, section: int) -> bool:
        boxes = self._table.selected_boxes()
        if self._is_top:
            return any(box.left() <= section <= box.right() for box in boxes)
        return any(box.top() <= section <= box.bottom() for box in boxes)


class NameBox(QLineEdit):
    """Lies over a machine's header. `ended` says whether to keep the name, and where to go on."""

    ended = Signal(bool, int)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAccessibleName("Machine name")
        self.hide()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() in _ENDINGS:
            if event.type() == QEvent.Type.KeyPress:
                self.ended.emit(*_ENDINGS[event.key()])
            event.accept()
            return True
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.ended.emit(True, 0)


_ENDINGS: dict[int, tuple[bool, int]] = {
    Qt.Key.Key_Return: (True, 0),
    Qt.Key.Key_Enter: (True, 0),
    Qt.Key.Key_Down: (True, 0),
    Qt.Key.Key_Escape: (False, 0),
    Qt.Key.Key_Tab: (True, 1),
    Qt.Key.Key_Backtab: (True, -1),
}

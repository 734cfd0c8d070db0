"""Drawing the cells. One pass over what is in view keeps a large table quick."""

from collections.abc import Iterable

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPalette, QPen, QPixmap
from PySide6.QtWidgets import QWidget

from fjsp_desktop.gui.editor.looks import Look
from fjsp_desktop.gui.look import icon, is_dark

PADDING = 6
MARK = 14
_Role = QPalette.ColorRole
_MARK_COLOURS = {  # light, dark
    "fastest": ("#b45309", "#fbbf24"),
    "greenest": ("#15803d", "#4ade80"),
    "warning": ("#b91c1c", "#fca5a5"),
}
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


def mark(name: str, widget: QWidget) -> QPixmap:
    """The sign for `fastest`, `greenest` or `warning`, in its colour for the widget's theme."""
    pixmap = icon(name).pixmap(round(MARK * widget.devicePixelRatioF()))
    pixmap.setDevicePixelRatio(pixmap.width() / MARK)
    with QPainter(pixmap) as painter:
        painter.drawPixmap(0, 0, QPixmap(pixmap))  # Twice, so that thin lines stand out.
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
        painter.fillRect(pixmap.rect(), QColor(_MARK_COLOURS[name][is_dark(widget)]))
    return pixmap


def tint(colour: QColor, strength: float) -> QColor:
    """A colour that lets the background through."""
    return QColor(colour.red(), colour.green(), colour.blue(), round(255 * strength))


class Inks:
    """The colours, fonts and signs of a table, for the palette that it has now."""

    def __init__(self, widget: QWidget) -> None:
        colour = widget.palette().color
        self.base, self.band = colour(_Role.Base), colour(_Role.AlternateBase)
        self.heading = colour(_Role.Window)
        self.text, self.faint = colour(_Role.Text), colour(_Role.PlaceholderText)
        self.line, self.edge = tint(self.text, 0.1), tint(self.text, 0.35)
        self.accent = colour(QPalette.ColorGroup.Active, _Role.Highlight)
        self.selected = tint(self.accent, 0.35 if is_dark(widget) else 0.18)
        self.bad = QColor(_MARK_COLOURS["warning"][is_dark(widget)])
        self.plain, self.strong = widget.font(), QFont(widget.font())
        self.strong.setBold(True)
        self.marks = {name: mark(name, widget) for name in _MARK_COLOURS}

    def draw_cell(self, painter: QPainter, box: QRect, look: Look, is_name: bool) -> None:
        """A cell's signs on the left, and its text in the room that remains."""
        left = box.left() + PADDING
        if look.fault:
            painter.fillRect(box, tint(self.bad, 0.15))
        for name in _signs(look):
            painter.drawPixmap(QPoint(left - 2, box.center().y() - MARK // 2 + 1), self.marks[name])
            left += MARK + 2 * is_name
        if not look.text:
            return
        room = QRect(left, box.top(), box.right() - PADDING - left + 1, box.height())
        painter.setFont(self.strong if look.strong else self.plain)
        painter.setPen(self.bad if look.fault else self.faint if look.faint else self.text)
        text = look.text
        if len(text) > 3:
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room.width())
        painter.drawText(room, _LEFT if is_name else _RIGHT, text)

    def draw_cursor(self, painter: QPainter, box: QRect, has_focus: bool) -> None:
        """The frame around the cell that typing goes to."""
        pen = QPen(self.accent if has_focus else self.faint, 2)
        pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        painter.setPen(pen)
        painter.drawRect(box.adjusted(1, 1, -1, -1))


def _signs(look: Look) -> Iterable[str]:
    if look.fault:
        return ["warning"]
    return ["fastest"] * look.fastest + ["greenest"] * look.cleanest

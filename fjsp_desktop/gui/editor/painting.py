"""Drawing the cells. One pass over what is in view keeps a large table quick."""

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
        """A cell's text, with its signs just before it. Text that is cut short shows that."""
        signs, room = _signs(look), box.adjusted(PADDING, 0, -PADDING, 0)
        if look.fault:
            painter.fillRect(box, tint(self.bad, 0.15))
        if not (look.text or signs) or room.width() < MARK * len(signs):
            return
        painter.setFont(self.strong if look.strong else self.plain)
        painter.setPen(self.bad if look.fault else self.faint if look.faint else self.text)
        metrics, indent = painter.fontMetrics(), MARK * len(signs)
        text = metrics.elidedText(look.text, Qt.TextElideMode.ElideRight, room.width() - indent)
        painter.drawText(room.adjusted(indent, 0, 0, 0), _LEFT if is_name else _RIGHT, text)
        if signs:
            left = (
                room.left() if is_name else room.right() - metrics.horizontalAdvance(text) - indent
            )
            for number, name in enumerate(signs):
                corner = QPoint(left - 3 + MARK * number, box.center().y() - MARK // 2 + 1)
                painter.drawPixmap(corner, self.marks[name])

    def draw_cursor(self, painter: QPainter, box: QRect, has_focus: bool) -> None:
        """The frame around the cell that typing goes to."""
        pen = QPen(self.accent if has_focus else self.faint, 2)
        pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        painter.setPen(pen)
        painter.drawRect(box.adjusted(1, 1, -1, -1))


def _signs(look: Look) -> list[str]:
    if look.fault:
        return ["warning"]
    return ["fastest"] * look.fastest + ["greenest"] * look.cleanest

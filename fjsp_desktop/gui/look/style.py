"""Fusion, mended where a dark palette defeats it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPalette
from PySide6.QtWidgets import QProxyStyle, QStyle, QStyleOption, QWidget

_Element = QStyle.PrimitiveElement
_TICKED = (_Element.PE_IndicatorCheckBox, _Element.PE_IndicatorRadioButton)


class DarkFusion(QProxyStyle):
    """Gives tick boxes and radio buttons a light rim; Fusion's own is darker than the window."""

    def __init__(self) -> None:
        super().__init__("fusion")

    def drawPrimitive(
        self,
        element: QStyle.PrimitiveElement,
        option: QStyleOption,
        painter: QPainter,
        widget: QWidget | None = None,
    ) -> None:
        super().drawPrimitive(element, option, painter, widget)
        if element in _TICKED:
            _draw_rim(option, painter, is_round=element == _Element.PE_IndicatorRadioButton)


def _draw_rim(option: QStyleOption, painter: QPainter, *, is_round: bool) -> None:
    states, roles = QStyle.StateFlag, QPalette.ColorRole
    role = roles.PlaceholderText if option.state & states.State_Enabled else roles.Mid
    if option.state & states.State_HasFocus and option.state & states.State_KeyboardFocusChange:
        role = roles.Link
    rim = option.rect.toRectF().adjusted(0.5, 0.5, -0.5, -0.5)
    radius = rim.height() / 2 if is_round else 1
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(option.palette.color(role))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(rim, radius, radius)
    painter.restore()

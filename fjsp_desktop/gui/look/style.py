"""Fusion, mended where a dark palette defeats it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPalette
from PySide6.QtWidgets import QProxyStyle, QStyle, QStyleOption, QWidget

_Element, _State, _Role = QStyle.PrimitiveElement, QStyle.StateFlag, QPalette.ColorRole
_TICKED = (_Element.PE_IndicatorCheckBox, _Element.PE_IndicatorRadioButton)


class DarkFusion(QProxyStyle):
    """Gives tick boxes and text fields a light rim; Fusion's own is darker than the window."""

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
            is_round = element == _Element.PE_IndicatorRadioButton
            radius = option.rect.height() / 2 if is_round else 1
            _draw_rim(option, painter, _tick_role(option.state), radius)
        elif element == _Element.PE_FrameLineEdit and not option.state & _State.State_HasFocus:
            _draw_rim(option, painter, _Role.Light, 2)


def _tick_role(state: QStyle.StateFlag) -> QPalette.ColorRole:
    if state & _State.State_HasFocus and state & _State.State_KeyboardFocusChange:
        return _Role.Link
    return _Role.PlaceholderText if state & _State.State_Enabled else _Role.Mid


def _draw_rim(
    option: QStyleOption, painter: QPainter, role: QPalette.ColorRole, radius: float
) -> None:
    rim = option.rect.toRectF().adjusted(0.5, 0.5, -0.5, -0.5)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(option.palette.color(role))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(rim, radius, radius)
    painter.restore()

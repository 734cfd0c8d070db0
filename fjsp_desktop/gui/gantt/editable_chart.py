"""The chart with drag and drop of operations."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QAccessible, QAccessibleEvent, QColor, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from fjsp_desktop.app.chart.schedule_scene import Intervals, Rows
from fjsp_desktop.app.chart.view_state import ChartContent
from fjsp_desktop.gui.gantt import symbols
from fjsp_desktop.gui.gantt.canvas import Canvas
from fjsp_desktop.gui.gantt.chart_layout import ChartLayout, Hit, Pane
from fjsp_desktop.gui.gantt.drag_snapping import DropTarget, snap_drop
from fjsp_desktop.gui.gantt.interactive_chart import InteractiveChart
from fjsp_desktop.results.wording import one_line

_MOST_PAN = 40


class _DragStart(NamedTuple):
    """The operation that is held, where it was pressed, and how many pixels after its start."""

    operation: int
    point: QPointF
    lead: float


class EditableChart(InteractiveChart):
    """While `is_editable`, the first schedule's bars can be dragged.

    The chart changes no schedule itself: it emits `dropped`. A `remark` replaces the legend until
    the next click, key or schedule.
    """

    dropped = Signal(int, int, float)
    """An operation, its machine and the start that is wished for."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.is_editable = False
        self.remark, self._is_fault = "", False
        self._grip: _DragStart | None = None
        self._drop: DropTarget | None = None

    def say(self, remark: str, *, is_fault: bool = False) -> None:
        """Say what a change did, or why it cannot be made."""
        self.remark, self._is_fault = one_line(remark), is_fault
        if remark and self._drop is None:
            self.setAccessibleDescription(self.remark)
            QAccessible.updateAccessibility(QAccessibleEvent(self, QAccessible.Event.Alert))
        self.update()

    def set_content(self, content: ChartContent | None) -> None:
        self._cancel_drag()
        super().set_content(content)

    def describe(self, content: ChartContent, hit: Hit) -> str:
        text, scene = super().describe(content, hit), hit.pane.scene
        if not self.is_editable or hit.operation is None or scene is not content.scenes[0]:
            return text
        is_bound = hit.operation in scene.pins or scene.shop.has_started[hit.operation]
        return text if is_bound else f"{text}\n\nDrag to move it; right-click to pin it"

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._cancel_drag()
        super().mousePressEvent(event)
        layout, point = self.chart_layout, event.position()
        hit = layout.hit(point) if layout and self.is_editable else None
        if (
            layout is None
            or hit is None
            or hit.operation is None
            or hit.pane is not layout.panes[0]
        ):
            return
        if event.button() == Qt.MouseButton.LeftButton:
            lead = point.x() - hit.pane.x(hit.pane.scene.schedule.starts[hit.operation])
            self._grip = _DragStart(hit.operation, point, lead)
        elif event.button() == Qt.MouseButton.RightButton:
            self.pick(0, hit.operation)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        grip, point = self._grip, event.position()
        if grip is None:
            super().mouseMoveEvent(event)
        elif (
            self._drop or (point - grip.point).manhattanLength() >= QApplication.startDragDistance()
        ):
            self._drag(grip, point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drop, remark = self._drop, self.remark
        self._grip = self._drop = None
        super().mouseReleaseEvent(event)
        if drop is not None and drop.fault:
            self.say(remark, is_fault=True)
        elif drop is not None:
            self.say("")
            self.dropped.emit(drop.operation, drop.machine, drop.wish)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._drop is None:
            self.say("")
        elif event.key() == Qt.Key.Key_Escape:
            self._cancel_drag()
            return
        super().keyPressEvent(event)

    def paint_over(self, canvas: Canvas, layout: ChartLayout) -> None:
        super().paint_over(canvas, layout)
        if self._drop is not None:
            _paint_drop(canvas, layout, layout.panes[0], self._drop)
        if self.remark:
            _paint_remark(canvas, layout.footer.adjusted(1, 0, -1, -1), self.remark, self._is_fault)

    def _cancel_drag(self) -> None:
        self._grip = self._drop = None
        self.unsetCursor()
        self.say("")

    def _drag(self, grip: _DragStart, point: QPointF) -> None:
        self.forget_press()
        QToolTip.hideText()
        if layout := self.chart_layout:
            lanes = layout.panes[0].lanes
            right = _beyond(point.x(), lanes.left(), lanes.right())
            self.pan(right, _beyond(point.y(), lanes.top(), lanes.bottom()))
        if (layout := self.chart_layout) is None:
            return
        pane, scene = layout.panes[0], layout.panes[0].scene
        self._drop = drop = snap_drop(
            pane, grip.operation, pane.time(point.x() - grip.lead), point.y()
        )
        name, shapes = scene.shop.describe(drop.operation), Qt.CursorShape
        self.setCursor(shapes.ForbiddenCursor if drop.fault else shapes.ClosedHandCursor)
        if drop.fault:
            self.say(f"{name} cannot go there. {drop.fault}", is_fault=True)
        else:
            span = f"{scene.clock.moment(drop.start)} to {scene.clock.moment(drop.end)}"
            span += f", after a set-up of {scene.clock.hours(drop.setup)}" * bool(drop.setup)
            self.say(f"{name} on {scene.machine_names[drop.machine]}, {span}. Esc cancels.")


def _beyond(place: float, least: float, most: float) -> float:
    """How far a pointer that has left the lanes pans them."""
    return min(max(place - min(max(place, least), most), -_MOST_PAN), _MOST_PAN)


def _paint_drop(canvas: Canvas, layout: ChartLayout, pane: Pane, drop: DropTarget) -> None:
    """Fade the machines that cannot take the operation, and show it at its new place."""
    style, scene, lanes = canvas.style, pane.scene, pane.lanes
    veil = QColor(style.background)
    fill = QColor(style.fills[scene.colouring.numbers[drop.operation]])
    veil.setAlpha(185)
    fill.setAlpha(90 if drop.fault else 235)
    able = scene.bound.shop.eligible(drop.operation).tolist()
    barred = (
        [r for r in pane.rows if scene.row_owners[r] not in able]
        if scene.rows == Rows.MACHINES
        else []
    )
    left = layout.rect.left()
    with canvas.within(QRectF(left, lanes.top(), lanes.right() - left, lanes.height())):
        canvas.fill(
            [QRectF(left, pane.top(r), lanes.right(), pane.row_height) for r in barred], veil
        )
    row, start = np.array([drop.row]), np.array([min(drop.start, pane.time(lanes.right() - 8))])
    ghost = pane.boxes(Intervals(row, row, start, start + drop.end - drop.start), pane.bar_height)
    rects = ghost._replace(widths=np.maximum(ghost.widths, 4)).rects()
    with canvas.within(lanes):
        canvas.fill([bar] if (bar := pane.bar(drop.operation)) is not None else [], veil)
        for rect in rects if drop.setup else ():
            setup = rect.adjusted(
                -drop.setup / pane.pixel, rect.height() / 5, 0, -rect.height() / 5
            )
            setup.setRight(rect.left())
            canvas.fill([setup], style.setup)
        canvas.fill(rects, fill, 2)
        canvas.outline(rects, style.alarm if drop.fault else style.foreground, 2)


def _paint_remark(canvas: Canvas, line: QRectF, remark: str, is_fault: bool) -> None:
    style = canvas.style
    canvas.fill([line], style.background)
    line.setLeft(style.em * 0.7)
    if is_fault:
        symbols.warnings(canvas, [QRectF(line.left(), line.center().y() - 7, 14, 13)])
        line.setLeft(line.left() + 20)
    canvas.use(style.font)
    canvas.text(line, remark, style.alarm if is_fault else style.foreground)

"""The small signs that both the lanes and the legend draw."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from fjsp_desktop.gui.gantt.canvas import Canvas
from fjsp_desktop.shop import SpanKind

_HATCH = 6


def closed(canvas: Canvas, rects: Sequence[QRectF], kind: SpanKind) -> None:
    """Shade downtime. Where a machine is down it is hatched too, or in low rows darker."""
    is_low = bool(rects) and rects[0].height() < _HATCH
    canvas.fill(rects, canvas.style.shade(0.3 if is_low and kind == SpanKind.DOWN else 0.11))
    if kind == SpanKind.DOWN and not is_low:
        canvas.lines([line for rect in rects for line in _hatching(rect)], canvas.style.shade(0.4))


def switches(canvas: Canvas, rects: Sequence[QRectF]) -> None:
    """Mark where machines are switched on and off: just outside each end of a rectangle."""
    ends = [(x, rect) for rect in rects for x in (rect.left() - 3, rect.right())]
    canvas.fill([QRectF(x, r.top(), 2, r.height()) for x, r in ends], canvas.style.shade(0.62))


def diamond(canvas: Canvas, rect: QRectF, colour: QColor) -> None:
    """Stand in for an operation that takes no time."""
    x, y, reach = rect.center().x(), rect.center().y(), min(rect.height() / 2, 7.0)
    wide = reach * 0.7
    corners = [(x, y - reach), (x + wide, y), (x, y + reach), (x - wide, y)]
    canvas.polygons([[QPointF(*corner) for corner in corners]], colour, canvas.style.muted)


def flags(canvas: Canvas, rects: Sequence[QRectF]) -> None:
    """Turn down the corner of bars that the other schedule has on another machine."""
    if rects:
        side = min(max(rects[0].height() * 0.45, 6.0), 10.0)
        across, down = QPointF(side, 0), QPointF(0, side)
        shapes = [[corner, corner + across, corner + down] for corner in map(QRectF.topLeft, rects)]
        canvas.polygons(shapes, canvas.style.ink)


def _hatching(rect: QRectF) -> list[QLineF]:
    left, right, bottom, height = rect.left(), rect.right(), rect.bottom(), rect.height()
    lines = []
    for foot in range(math.ceil(left - height) + 1, math.ceil(right), _HATCH):
        begin, end = max(foot, left), min(foot + height, right)
        lines.append(QLineF(begin, bottom - (begin - foot), end, bottom - (end - foot)))
    return lines

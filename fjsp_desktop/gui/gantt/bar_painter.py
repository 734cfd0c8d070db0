"""Paints the lanes of a chart: standby, downtime, set-ups, the bars and their labels."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QRectF

from fjsp_desktop.app.chart.colouring import ColourBy
from fjsp_desktop.app.chart.schedule_scene import Change, Rows, ScheduleScene
from fjsp_desktop.app.chart.view_state import ViewState
from fjsp_desktop.gui.gantt import symbols
from fjsp_desktop.gui.gantt.canvas import Canvas
from fjsp_desktop.gui.gantt.chart_layout import Boxes, Pane
from fjsp_desktop.gui.gantt.chart_style import FADED, mix
from fjsp_desktop.gui.gantt.constraint_painter import paint_constraints
from fjsp_desktop.gui.gantt.text_metrics import TextMetrics
from fjsp_desktop.model import SpanKind
from fjsp_desktop.results.wording import one_line

_PIN_ROOM = 9
"""Pixels that a label leaves to the pin at the start of its bar."""
_MOST_FINE_BARS = 500
"""With more bars in sight, fine detail can hardly be seen and would slow panning."""


def paint_lanes(canvas: Canvas, pane: Pane, view: ViewState) -> None:
    """Paint a pane's rows, from the back to the front."""
    scene = pane.scene
    fills = _fill_numbers(scene, view)
    _paint_closed(canvas, pane)
    _paint_idle_time(canvas, pane, view)
    _fill(canvas, pane.boxes(scene.pauses, _band_height(pane, 0.18)), fills, is_fine=False)
    _paint_setups(canvas, pane, fills)
    bars = _with_gaps(pane.boxes(scene.work, pane.bar_height))
    _fill(canvas, bars, fills, is_fine=len(bars.owners) <= _MOST_FINE_BARS and bars.height >= 10)
    _paint_waits(canvas, pane, fills)
    if scene.moves is not None and bars.height >= 3:
        _paint_flags(canvas, bars.only(scene.moves[bars.owners] >= Change.MACHINE), fills)
    if view.critical:
        _paint_links(canvas, pane, pairwise(scene.critical.tolist()))
        _outline(canvas, pane, scene.critical, 1.5)
    _paint_labels(canvas, pane, bars, fills)
    instants = _with_gaps(pane.boxes(scene.instants, pane.bar_height))
    for operation, rect in zip(instants.owners.tolist(), instants.rects(), strict=True):
        symbols.diamond(canvas, rect, canvas.style.fills[fills[operation]])
    if view.job is not None:
        _paint_lit_job(canvas, pane, view)
    paint_constraints(canvas, pane, view)


def _fill_numbers(scene: ScheduleScene, view: ViewState) -> NDArray[np.intp]:
    """Each operation's index in `ChartStyle.fills`. Those not highlighted get a faded fill."""
    faded = np.ones(len(scene.shop.operations), dtype=np.bool_)
    if view.job is not None:
        faded[scene.lit_operations(view.job)] = False
    elif view.critical:
        faded[scene.critical] = False
    else:
        faded &= scene.moves is not None and scene.moves == Change.NONE
    return np.asarray(scene.colouring.numbers + FADED * faded, dtype=np.intp)


def _with_gaps(boxes: Boxes) -> Boxes:
    """Leave a pixel between neighbours, and make each box at least one pixel wide."""
    return boxes._replace(widths=np.maximum(boxes.widths - (boxes.widths > 3), 1.0))


def _fill(canvas: Canvas, boxes: Boxes, fills: NDArray[np.intp], *, is_fine: bool) -> None:
    numbers = fills[boxes.owners]
    for number in np.flatnonzero(np.bincount(numbers))[::-1].tolist():
        alike, colour = boxes.only(numbers == number), canvas.style.fills[number]
        if is_fine:
            canvas.fill(alike.rects(), colour, min(boxes.height / 8, 3))
        else:
            canvas.fill_boxes(alike, colour)


def _paint_idle_time(canvas: Canvas, pane: Pane, view: ViewState) -> None:
    scene, style = pane.scene, canvas.style
    if scene.rows == Rows.JOBS:
        canvas.fill_boxes(pane.boxes(scene.active, 1), style.shade(0.25))
    elif scene.shows_standby:
        colour = style.standby if view.job is None else mix(style.standby, style.background, 0.4)
        canvas.fill_boxes(pane.boxes(scene.standby, _band_height(pane, 0.25)), colour)
        canvas.fill_boxes(pane.boxes(scene.switched_off, 1), style.saving)
        if pane.bar_height >= 6:
            symbols.switches(canvas, pane.boxes(scene.active, _band_height(pane, 0.7)).rects())
            gaps = pane.boxes(scene.switched_off, _band_height(pane, 0.5))
            gaps = gaps.only(gaps.widths >= 6)
            for lefts in (gaps.lefts, gaps.lefts + gaps.widths - 1):
                ends = gaps._replace(lefts=lefts, widths=np.ones(len(lefts)))
                canvas.fill_boxes(ends, style.saving)


def _paint_closed(canvas: Canvas, pane: Pane) -> None:
    """Each machine's breaks and downtime, and across all rows the hours that are folded."""
    scene, style, height = pane.scene, canvas.style, max(pane.row_height, 1)
    if (breaks := scene.closed.get(SpanKind.BREAK)) is not None:
        canvas.fill_boxes(pane.boxes(breaks, math.ceil(height)), style.off_shift)
    if (downs := scene.closed.get(SpanKind.DOWN)) is not None:
        symbols.down(canvas, pane.boxes(downs, height).rects())
    if scene.rows == Rows.JOBS:
        canvas.fill(_upright_bands(pane, scene.shop_closed), style.off_shift)
    folds = _upright_bands(pane, pane.time_map.back(pane.axis.folds))
    if len(folds) * 8 < pane.lanes.width():
        canvas.fill([fold for fold in folds if fold.width() <= 3], style.shade(0.24))
        edges = (x for fold in folds if fold.width() > 3 for x in (fold.left(), fold.right() - 1))
        lines = [QRectF(x, pane.lanes.top(), 1, pane.lanes.height()) for x in edges]
        canvas.fill(lines, style.shade(0.24))


def _upright_bands(pane: Pane, spans: NDArray[np.float64]) -> list[QRectF]:
    lanes, edges = pane.lanes, pane.xs(spans).round()
    edges = edges[(edges[:, 1] >= lanes.left()) & (edges[:, 0] <= lanes.right())]
    edges = edges.clip(lanes.left() - 2, lanes.right() + 2)
    return [QRectF(a, lanes.top(), max(b - a, 1), lanes.height()) for a, b in edges.tolist()]


def _band_height(pane: Pane, share: float) -> float:
    """About `share` of a bar's height, rounded so that it is centred on whole pixels."""
    return max(pane.bar_height - 2 * round(pane.bar_height * (1 - share) / 2), 1.0)


def _paint_setups(canvas: Canvas, pane: Pane, fills: NDArray[np.intp]) -> None:
    style, boxes = canvas.style, pane.boxes(pane.scene.setups, _band_height(pane, 0.6))
    is_faded = fills[boxes.owners] >= FADED
    canvas.fill_boxes(boxes.only(is_faded), mix(style.setup, style.background, 0.24))
    canvas.fill_boxes(boxes.only(~is_faded), style.setup)


def _paint_waits(canvas: Canvas, pane: Pane, fills: NDArray[np.intp]) -> None:
    """A machine goes on to other work meanwhile, so in its row a wait runs along the upper edge."""
    boxes = pane.boxes(pane.scene.waits, 1)
    boxes = boxes.only((fills[boxes.owners] < FADED) & (boxes.widths >= 5))
    if pane.scene.rows == Rows.MACHINES:
        boxes = boxes._replace(tops=boxes.tops - pane.bar_height // 2)
    if pane.bar_height >= 9 and len(boxes.owners) <= _MOST_FINE_BARS:
        symbols.waits(canvas, boxes.rects(), canvas.style.muted)


def _paint_flags(canvas: Canvas, bars: Boxes, fills: NDArray[np.intp]) -> None:
    bars = bars.only(fills[bars.owners] < FADED)
    is_roomy = (bars.widths >= 10) & (bars.height >= 8)
    symbols.flags(canvas, bars.only(is_roomy).rects())
    rest = bars.only(~is_roomy)
    corners = rest._replace(widths=np.minimum(rest.widths, 4), height=min(rest.height / 3, 4))
    canvas.fill_boxes(corners, canvas.style.foreground)


def _paint_links(canvas: Canvas, pane: Pane, pairs: Iterable[tuple[int, int]]) -> None:
    """Join the end of each pair's first operation to the start of its second."""
    bars, lanes, half, lines = pane.scene.bars, pane.lanes, pane.bar_height / 2, []
    rows, starts, ends = bars.rows.tolist(), pane.xs(bars.starts), pane.xs(bars.ends)
    for first, second in pairs:
        row, next_row, left, right = rows[first], rows[second], ends[first], starts[second]
        if right < lanes.left() or left > lanes.right() or (row, left) == (next_row, right):
            continue
        left, right = (
            round(min(max(x, lanes.left() - 2), lanes.right() + 2)) for x in (left, right)
        )
        upper, lower = (pane.top(r) + pane.row_height / 2 for r in (row, next_row))
        edge = half * np.sign(next_row - row)
        level = round(lower - (edge or half)) - 0.5  # Between the rows, so as to cross no label.
        lines += [QLineF(left - 0.5, upper + edge, left - 0.5, level)]
        lines += [QLineF(left - 0.5, level, right + 2, level)]
    canvas.lines(lines, canvas.style.foreground)


def _outline(canvas: Canvas, pane: Pane, operations: NDArray[np.intp], weight: float) -> None:
    boxes = _with_gaps(pane.boxes(pane.scene.bars.only(operations), pane.bar_height))
    weight = weight if pane.bar_height >= 10 else 0.7
    canvas.outline(boxes.only(boxes.widths > 4).rects(), canvas.style.foreground, weight)


def _paint_lit_job(canvas: Canvas, pane: Pane, view: ViewState) -> None:
    """The routes of a job and of those that feed it, and the time that they spend in queues."""
    scene, style = pane.scene, canvas.style
    bounds, jobs = scene.shop.job_starts.tolist(), scene.lit_jobs(view.job)
    pairs = [pair for job in jobs for pair in pairwise(range(bounds[job], bounds[job + 1]))]
    pairs += [(bounds[f + 1] - 1, bounds[job]) for job in jobs for f in scene.shop.feeders[job]]
    _paint_links(canvas, pane, pairs)
    queues = pane.boxes(scene.queues(view.job), pane.bar_height)
    thickness = min(max(pane.bar_height // 4, 2), 5)
    foot = queues.tops + queues.height - thickness + 1
    canvas.fill_boxes(queues._replace(tops=foot, height=thickness), style.queue)
    _outline(canvas, pane, scene.lit_operations(view.job), 1.0)
    picked = scene.find(view.job, view.operation)
    if picked is not None and (rect := pane.bar(picked)) is not None:
        wide = 2 if rect.width() > 4 else 5
        canvas.outline([rect.adjusted(-wide, -2, wide - 1, 2)], style.accent, 2)


def _paint_labels(canvas: Canvas, pane: Pane, bars: Boxes, fills: NDArray[np.intp]) -> None:
    """Label the bars that have room, in the middle of what can be seen of each."""
    canvas.use(font := canvas.style.for_row(pane.row_height))
    size, scene = font.pixelSize(), pane.scene
    if bars.height < size:
        return
    pinned = np.isin(bars.owners, list(scene.pins))
    lefts = np.maximum(bars.lefts + _PIN_ROOM * pinned, pane.lanes.left())
    widths = np.minimum(bars.lefts + bars.widths, pane.lanes.right()) - lefts
    roomy = bars._replace(lefts=lefts, widths=widths).only(widths >= size * 1.2)
    metrics, inks, is_tall = canvas.metrics, canvas.style.label_inks, bars.height >= 2.5 * size
    places = (roomy.lefts + roomy.widths / 2, roomy.tops + bars.height / 2, roomy.widths - 2)
    numbers = (part.tolist() for part in (roomy.owners, fills[roomy.owners], *places))
    for operation, fill, x, y, room in zip(*numbers, strict=True):
        names = scene.bar_names[operation]
        if metrics.width(names[0]) > room:
            lines = _shortened_label(metrics, names, room, is_tall)
        else:
            lines = _with_detail(
                metrics, names[0], _detail(scene, operation, is_tall), room, is_tall
            )
        for place, text in enumerate(lines):
            drop = (place - (len(lines) - 1) / 2) * size * 1.15
            canvas.painter.setPen(inks[fill])
            canvas.write(x - metrics.width(text) / 2, y + drop, text)


def _detail(scene: ScheduleScene, operation: int, is_tall: bool) -> str:
    """What a bar says after its name: the family that colours it, its part, or else its step."""
    shop = scene.shop
    step, part = shop.operations[operation], shop.jobs[shop.job_of[operation]].part
    if scene.colouring.by == ColourBy.FAMILY and step.family:
        return one_line(step.family)
    if part and scene.rows == Rows.MACHINES:
        return one_line(part)
    return f"op. {step.label}" if is_tall and step.label.isdigit() else one_line(step.label)


def _with_detail(
    metrics: TextMetrics, name: str, detail: str, room: float, is_tall: bool
) -> list[str]:
    """The name, and the detail if that fits too."""
    if is_tall:
        return [name, detail] if metrics.width(detail) <= room else [name]
    ending = f" · {detail}"
    return [name + ending if metrics.width(name) + metrics.width(ending) + 4 <= room else name]


def _shortened_label(
    metrics: TextMetrics, names: tuple[str, ...], room: float, is_tall: bool
) -> list[str]:
    """A shorter form of a name, or nothing if too little is left to recognise it."""
    if len(names) > 1:
        return [name for name in names if metrics.width(name) <= room][:1]
    (name,) = names
    first, _, rest = name.partition(" ")
    if is_tall and metrics.width(first) <= room:
        return [first, metrics.shortened(rest, room)]
    text = metrics.shortened(name, room) if len(name) > 5 else ""
    return [text] if len(text) >= (5 if name[-1:].isdigit() else 4) else []

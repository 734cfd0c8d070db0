"""The widget that paints a chart, with zooming and scrolling."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QRect, QRectF, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QScrollBar, QSizePolicy, QWidget

from fjsp_desktop.app.chart.view_state import ChartContent, ViewState
from fjsp_desktop.gui.gantt.canvas import CENTRE, Canvas
from fjsp_desktop.gui.gantt.chart_layout import GUTTER, ChartLayout, Pane
from fjsp_desktop.gui.gantt.chart_painter import paint_chart
from fjsp_desktop.gui.gantt.chart_style import ChartStyle

_STEPS = 10**8
_SLIM = """
QScrollBar { background: transparent; border: none; }
QScrollBar::handle { background: rgba(128, 134, 144, 150); border-radius: 3px; margin: 1px; }
QScrollBar::handle:hover { background: rgba(128, 134, 144, 230); }
QScrollBar::handle:horizontal { min-width: 24px; }
QScrollBar::handle:vertical { min-height: 24px; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
"""


class ChartViewport(QWidget):
    """Holds the `content` and the `view`. Their `chart_layout` says where everything is."""

    view_changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.content: ChartContent | None = None
        self.view = ViewState()
        self._layout: ChartLayout | None = None
        self._picture = QPixmap()
        self._pictured: ChartLayout | None = None
        self._look = ChartStyle.on_screen(self.palette(), self.font())
        self._time_bar = self._scroll_bar(Qt.Orientation.Horizontal, "Time in sight")
        self._row_bar = self._scroll_bar(Qt.Orientation.Vertical, "Rows in sight")
        self._time_bar.valueChanged.connect(self._scroll_time)
        self._row_bar.valueChanged.connect(lambda y: self.set_view(replace(self.view, scroll=y)))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    @property
    def chart_layout(self) -> ChartLayout | None:
        """The present layout, if there is anything to show."""
        if self.content is None:
            return None
        last, rect = self._layout, QRectF(self.rect())
        if last is None or (last.view, last.rect) != (self.view, rect):
            last = self._layout = ChartLayout(self.content, self.view, self._look, rect)
        return last

    def set_content(self, content: ChartContent | None) -> None:
        """Show other schedules, keeping the zoom and the highlighted job where possible."""
        old, self.content, view = self.content, content, self.view
        self._layout = None
        if content is None or not any(scene.operations_of(view.job) for scene in content.scenes):
            view = replace(view, job=None, operation=None)
        self.set_view(
            view.carried_over(old, content) if old and content else replace(view, window=None)
        )

    def set_view(self, view: ViewState) -> None:
        """Change the zoom, scroll position or highlight."""
        self.view = view
        layout = self.chart_layout
        if layout is not None:
            self.view = replace(view, scroll=layout.scroll)
        self._place_scroll_bars(layout)
        self.update()
        self.view_changed.emit()

    def zoom(self, factor: float, x: float | None = None) -> None:
        """Magnify time around a place; without one, around the picked bar or the middle."""
        if (layout := self.chart_layout) is None:
            return
        pane = layout.panes[0]
        if x is None:
            picked = pane.scene.find(self.view.job, self.view.operation)
            bar = None if picked is None else pane.bar(picked)
            x = (pane.lanes if bar is None else bar).center().x()
        first, last = self.view.places(layout.content.horizon)
        around = min(max(pane.place(x), first), last)
        self.set_view(self.view.zoomed(factor, around, layout.content.horizon))

    def pan(self, right: float, down: float) -> None:
        """Scroll by a number of pixels."""
        if (layout := self.chart_layout) is not None:
            view = self.view.panned(right / layout.panes[0].zoom, layout.content.horizon)
            self.set_view(replace(view, scroll=layout.scroll + down))

    def fit(self) -> None:
        """Show the whole plan."""
        self.set_view(replace(self.view, window=None))

    def reveal(self, pane: Pane, operation: int) -> None:
        """Pan no further than is needed to bring a bar into sight."""
        bars, lanes = pane.scene.bars, pane.lanes
        left, right = pane.x(bars.starts[operation]) - 20, pane.x(bars.ends[operation]) + 20
        self.pan(min(left - lanes.left(), max(right - lanes.right(), 0.0)), 0)
        self.reveal_row(pane, bars.rows[operation])

    def reveal_row(self, pane: Pane, row: int) -> None:
        """Scroll no further than is needed to bring a row into sight."""
        top, lanes = pane.top(row), pane.lanes
        self.pan(0, min(top - lanes.top(), max(top + pane.row_height - lanes.bottom(), 0.0)))

    def sizeHint(self) -> QSize:
        return QSize(720, 480)

    def minimumSizeHint(self) -> QSize:
        return QSize(320, 130)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._layout, self._look = None, ChartStyle.on_screen(self.palette(), self.font())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.set_view(self.view)

    def paintEvent(self, event: QPaintEvent) -> None:
        layout = self.chart_layout
        with QPainter(self) as painter:
            canvas = Canvas(painter, self._look)
            if layout is None:
                painter.fillRect(self.rect(), canvas.style.background)
                canvas.use(canvas.style.font)
                hint = "The Gantt chart of the schedule that you choose appears here."
                canvas.text(QRectF(self.rect()), hint, canvas.style.muted, CENTRE)
            else:
                painter.drawPixmap(0, 0, self._picture_of(layout))
                self.paint_over(canvas, layout)

    def _picture_of(self, layout: ChartLayout) -> QPixmap:
        """It is kept, so that hovering and dragging repaint only what lies over the chart."""
        ratio = self.devicePixelRatioF()
        if self._pictured is not layout or self._picture.devicePixelRatio() != ratio:
            if self._picture.size() != self.size() * ratio:
                self._picture = QPixmap(self.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(self._look.background)
            with QPainter(self._picture) as painter:
                paint_chart(Canvas(painter, self._look), layout)
            self._pictured = layout
        return self._picture

    def paint_over(self, canvas: Canvas, layout: ChartLayout) -> None:
        """Add what only the screen shows."""

    def _scroll_bar(self, orientation: Qt.Orientation, name: str) -> QScrollBar:
        bar = QScrollBar(orientation, self)
        bar.setAccessibleName(name)
        bar.setStyleSheet(_SLIM)
        bar.setCursor(Qt.CursorShape.ArrowCursor)
        bar.hide()
        return bar

    def _place_scroll_bars(self, layout: ChartLayout | None) -> None:
        self._time_bar.setVisible(layout is not None and self.view.window is not None)
        self._row_bar.setVisible(layout is not None and layout.most_scroll > 0)
        if layout is None:
            return
        top, bottom = round(layout.strip.bottom()), round(layout.panes[-1].lanes.bottom())
        left, right = round(layout.left), round(layout.right)
        self._time_bar.setGeometry(QRect(left, bottom + 1, right - left, GUTTER - 1))
        self._row_bar.setGeometry(QRect(self.width() - GUTTER + 1, top, GUTTER - 1, bottom - top))
        horizon = layout.content.horizon
        first, last = (time / horizon * _STEPS for time in self.view.places(horizon))
        _set_range(self._time_bar, first, last - first, _STEPS - (last - first))
        _set_range(self._row_bar, layout.scroll, layout.page, layout.most_scroll)

    def _scroll_time(self, value: int) -> None:
        if self.content is not None:
            horizon = self.content.horizon
            first, last = self.view.places(horizon)
            self.set_view(self.view.showing(value / _STEPS * horizon, last - first, horizon))


def _set_range(bar: QScrollBar, value: float, page: float, most: float) -> None:
    with QSignalBlocker(bar):
        bar.setRange(0, round(most))
        bar.setPageStep(round(page))
        bar.setSingleStep(max(round(page / 10), 1))
        bar.setValue(round(value))

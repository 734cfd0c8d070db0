"""A table view whose first columns stay put while the others scroll."""

from datetime import datetime

from PySide6.QtCore import QEvent, QModelIndex, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from fjsp_desktop.gui.editor import dating
from fjsp_desktop.gui.editor.headings import Heading
from fjsp_desktop.gui.editor.model import GridModel, Index
from fjsp_desktop.gui.editor.painting import MARK, PADDING, Inks

_Tops = dict[int, int]
_Spans = dict[int, tuple[int, int]]
_Hint = QAbstractItemView.ScrollHint
_LOOK_CHANGES = (
    QEvent.Type.PaletteChange,
    QEvent.Type.FontChange,
    QEvent.Type.DevicePixelRatioChange,
)


class FrozenView(QTableView):
    """Draws a grid, with its frozen columns over the left of the scrolling ones."""

    def __init__(self, model: GridModel) -> None:
        super().__init__()
        self.source = model
        self._inks: Inks | None = None
        self._fitted: dict[int, int] = {}
        self.setHorizontalHeader(Heading(Qt.Orientation.Horizontal, self))
        self.setVerticalHeader(Heading(Qt.Orientation.Vertical, self))
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setModel(model)
        self.frozen_header = Heading(Qt.Orientation.Horizontal, self)
        self.frozen_header.setParent(self.horizontalHeader())
        self.frozen_header.setModel(model)
        self.frozen_header.setMaximumSectionSize(self.inks.measure("x" * 45))
        self.frozen_header.sectionResized.connect(self._resize_frozen)
        self.frozen_header.sectionPressed.connect(self.selectColumn)
        model.shown.connect(self._refit)
        self.selectionModel().selectionChanged.connect(self._repaint)
        self.selectionModel().currentChanged.connect(self._repaint)

    @property
    def inks(self) -> Inks:
        if self._inks is None:
            self._inks = Inks(self)
        return self._inks

    def frozen_width(self) -> int:
        return sum(self.columnWidth(column) for column in range(len(self.source.grid.frozen)))

    def selected_boxes(self) -> list[QRect]:
        """The selection as rectangles of columns and rows, however many cells they hold."""
        selection = self.selectionModel().selection()
        parts = map(selection.at, range(selection.count()))
        return [QRect(p.left(), p.top(), p.width(), p.height()) for p in parts if p.isValid()]

    def forget_widths(self) -> None:
        """Fit every column to its names again, when the next grid is shown."""
        self._fitted.clear()

    def sizeHintForColumn(self, column: int) -> int:
        """Room for the names, found without asking every row."""
        grid, measure = self.source.grid, self.inks.measure
        names = [grid.title(column), "0000.000"]
        if column == 0:
            names += [max((job.name for job in grid.shop.jobs), key=len, default=""), "x" * 14]
        elif column == 1:
            names += [max((op.label for op in grid.shop.operations), key=len, default=""), "x" * 11]
        elif grid.holds_dates(column):
            shop, field = grid.shop, grid.frozen[column]
            given = [dating.moment_of(job, field) for job in shop.jobs]
            dates = {m.year: m for m in given if isinstance(m, datetime)}.values()
            names += [dating.date_title(shop, field), *(m for m in given if isinstance(m, str))]
            names += [dating.date_text(shop, moment, field) for moment in dates]
        return min(max(map(measure, names)) + 2 * PADDING + MARK, measure("x" * 28))

    def visualRect(self, index: Index) -> QRect:
        box = super().visualRect(index)
        if 0 <= index.column() < len(self.source.grid.frozen):
            box.moveLeft(self.horizontalHeader().sectionPosition(index.column()))
        return box

    def indexAt(self, point: QPoint) -> QModelIndex:
        shift = self.horizontalOffset() if point.x() < self.frozen_width() else 0
        return super().indexAt(point - QPoint(shift, 0))

    def scrollTo(self, index: Index, hint: _Hint = _Hint.EnsureVisible) -> None:
        bar = self.horizontalScrollBar()
        before = bar.value()
        super().scrollTo(index, hint)
        if index.column() < len(self.source.grid.frozen):
            bar.setValue(before)
        else:
            start = self.horizontalHeader().sectionPosition(index.column())
            bar.setValue(min(bar.value(), start - self.frozen_width()))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:
            self.updateEditorGeometries()
            self._repaint()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        if hasattr(self, "frozen_header"):
            height = self.horizontalHeader().height()
            self.frozen_header.setGeometry(0, 0, self.frozen_width(), height)

    def event(self, event: QEvent) -> bool:
        if event.type() in _LOOK_CHANGES:
            self._inks = None
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        grid, header, area = self.source.grid, self.horizontalHeader(), self.viewport().rect()
        frozen, edge = len(grid.frozen), self.frozen_width()
        rows = _span(self.rowAt(0), self.rowAt(area.bottom()), grid.row_count)
        columns = _span(self.columnAt(edge), self.columnAt(area.right()), grid.column_count)
        if not rows:
            return
        height, top = self.rowHeight(rows[0]), self.rowViewportPosition(rows[0])
        tops = {row: top + (row - rows[0]) * height for row in rows}
        names = {c: (header.sectionPosition(c), self.columnWidth(c)) for c in range(frozen)}
        numbers = {c: self._uncovered(c, edge) for c in columns if c >= frozen}
        with QPainter(self.viewport()) as painter:
            self._draw_rules(painter, tops, names | numbers, height)
            self._draw_selection(painter, tops, names | numbers, height)
            for spans in (names, numbers):
                slots = (
                    (x, y, width, self.source.looks.at(row, column))
                    for row, y in tops.items()
                    for column, (x, width) in spans.items()
                )
                self.inks.draw_cells(painter, slots, height, is_name=spans is names)

    def _uncovered(self, column: int, edge: int) -> tuple[int, int]:
        """The left and width of what the frozen columns leave in view of a column."""
        left = self.columnViewportPosition(column)
        return max(left, edge), self.columnWidth(column) - max(edge - left, 0)

    def _draw_rules(self, painter: QPainter, tops: _Tops, spans: _Spans, height: int) -> None:
        inks, right = self.inks, max(map(sum, spans.values()))
        for row, top in tops.items():
            painter.fillRect(0, top, right, height, self._background(row))
            rule = inks.edge if self.source.looks.starts_job(row + 1) else inks.line
            painter.fillRect(0, top + height - 1, right, 1, rule)
        for column, (left, width) in spans.items():
            rule = inks.edge if column == len(self.source.grid.frozen) - 1 else inks.line
            painter.fillRect(left + width - 1, 0, 1, max(tops.values()) + height, rule)

    def _draw_selection(self, painter: QPainter, tops: _Tops, spans: _Spans, height: int) -> None:
        def area(cells: QRect) -> QRect:
            ys = [top for row, top in tops.items() if cells.top() <= row <= cells.bottom()]
            xs = [span for column, span in spans.items() if cells.left() <= column <= cells.right()]
            if not (xs and ys):
                return QRect()
            return QRect(xs[0][0], ys[0], sum(xs[-1]) - xs[0][0], len(ys) * height)

        index = self.currentIndex()
        cursor = area(QRect(index.column(), index.row(), 1, 1))
        for cells in self.selected_boxes():
            painter.fillRect(area(cells), self.inks.selected)
        if cursor.isValid():
            painter.fillRect(cursor, self.inks.base)
            self.inks.draw_cursor(painter, cursor, self.hasFocus())

    def _background(self, row: int) -> QColor:
        grid = self.source.grid
        if (operation := grid.operation_at(row)) is None:
            return self.inks.heading if row < len(grid.rate_rows) else self.inks.base
        return self.inks.band if grid.shop.job_of[operation] % 2 else self.inks.base

    def _refit(self) -> None:
        """Fit the columns whose names changed; the others keep the width that the user gave."""
        for column in range(self.source.grid.column_count):
            width = self.sizeHintForColumn(column)
            if self._fitted.get(column) != width:
                self._fitted[column] = width
                self.frozen_header.resizeSection(column, width)
                self.setColumnWidth(column, width)
        for column in range(self.source.grid.column_count, len(self._fitted)):
            del self._fitted[column]
        self.updateGeometries()
        self._repaint()

    def _resize_frozen(self, column: int, _old: int, width: int) -> None:
        if column < len(self.source.grid.frozen):
            self.setColumnWidth(column, width)
            self.updateGeometries()
            self._repaint()

    def _repaint(self) -> None:
        for part in (self, self.horizontalHeader(), self.verticalHeader(), self.frozen_header):
            part.viewport().update()


def _span(first: int, last: int, count: int) -> range:
    """The sections from `first` to `last`, where -1 means beyond the last of all."""
    return range(0) if first < 0 else range(first, count if last < 0 else last + 1)

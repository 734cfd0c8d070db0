"""A table view whose first columns stay put while the others scroll."""

from PySide6.QtCore import QEvent, QModelIndex, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from fjsp_desktop.gui.editor.headings import Heading
from fjsp_desktop.gui.editor.model import GridModel, Index
from fjsp_desktop.gui.editor.painting import MARK, PADDING, Inks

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
        grid, measure = self.source.grid, QFontMetrics(self.inks.strong).horizontalAdvance
        names = [grid.title(column), "0000.000"]
        if column == 0:
            names += [max((job.name for job in grid.shop.jobs), key=len, default=""), "x" * 14]
        elif column == 1:
            names += [max((op.label for op in grid.shop.operations), key=len, default=""), "x" * 11]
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
        with QPainter(self.viewport()) as painter:
            scrolling = {c: self.columnViewportPosition(c) for c in columns if c >= frozen}
            self._draw_columns(painter, rows, scrolling)
            self._draw_columns(painter, rows, {c: header.sectionPosition(c) for c in range(frozen)})
            if rows:
                bottom = self.rowViewportPosition(rows[-1]) + self.rowHeight(rows[-1])
                painter.fillRect(edge - 1, 0, 1, bottom, self.inks.edge)

    def _draw_columns(self, painter: QPainter, rows: range, lefts: dict[int, int]) -> None:
        if not (rows and lefts):
            return
        inks, looks, grid = self.inks, self.source.looks, self.source.grid
        widths = {column: self.columnWidth(column) for column in lefts}
        left, width, height = min(lefts.values()), sum(widths.values()), self.rowHeight(rows[0])
        boxes, is_name = self.selected_boxes(), min(lefts) < len(grid.frozen)
        cursor = self.currentIndex().row(), self.currentIndex().column()
        first, edge = self.rowViewportPosition(rows[0]), 0 if is_name else self.frozen_width()
        for row in rows:
            top = first + (row - rows[0]) * height
            painter.fillRect(left, top, width, height, self._background(row))
            rule = inks.edge if looks.starts_job(row + 1) else inks.line
            painter.fillRect(left, top + height - 1, width, 1, rule)
            chosen = [(b.left(), b.right()) for b in boxes if b.top() <= row <= b.bottom()]
            for column, x in lefts.items():
                box = QRect(x, top, widths[column], height)
                box.setLeft(max(x, edge))
                if (row, column) == cursor:
                    inks.draw_cursor(painter, box, self.hasFocus())
                elif chosen and any(start <= column <= end for start, end in chosen):
                    painter.fillRect(box, inks.selected)
                inks.draw_cell(painter, box, looks.at(row, column), is_name)
        for column, x in lefts.items():
            painter.fillRect(x + widths[column] - 1, first, 1, len(rows) * height, inks.line)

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

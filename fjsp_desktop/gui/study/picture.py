"""A study's figure on screen: the report's own drawing, in the palette's colours."""

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QPainter, QPalette, QPixmap, QResizeEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QLabel, QScrollArea

from fjsp_desktop.gui.look import is_dark
from fjsp_desktop.gui.study.controls import named
from fjsp_desktop.studies.report.drawing import DARK_SERIES, PAPER, Inks, svg
from fjsp_desktop.studies.report.figures import Figure

_SETTLE_MS = 80


class Picture(QScrollArea):
    """It is drawn again once its width has settled, and when the theme changes."""

    def __init__(self) -> None:
        super().__init__()
        self._figure: Figure | None = None
        self._sheet = QLabel()
        self._timer = QTimer(self, interval=_SETTLE_MS, singleShot=True)
        self._timer.timeout.connect(self._draw)
        named(self, "figure", "Figure")
        self.setWidget(self._sheet)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def show_figure(self, figure: Figure) -> None:
        """Draw it as wide as there is room."""
        self._figure = figure
        self.setAccessibleDescription(figure.title)
        self._draw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._timer.start()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._figure:
            self._timer.start()

    def _draw(self) -> None:
        if self._figure is None:
            return
        roles = QPalette.ColorRole
        colours = (self.palette().color(r).name() for r in (roles.Base, roles.Text, roles.Midlight))
        paper, text, grid = colours
        inks = Inks(paper, text, grid, DARK_SERIES if is_dark(self) else PAPER.series)
        renderer = QSvgRenderer(svg(self._figure, max(self.viewport().width(), 320), inks).encode())
        pixmap = QPixmap(renderer.defaultSize() * self.devicePixelRatioF())
        painter = QPainter(pixmap)
        renderer.render(painter)
        painter.end()
        pixmap.setDevicePixelRatio(self.devicePixelRatioF())
        self._sheet.setPixmap(pixmap)
        self._sheet.resize(renderer.defaultSize())

"""Line icons that are drawn in the palette's text colour, at any pixel density."""

from functools import cache, lru_cache
from importlib.resources import files

from PySide6.QtCore import QByteArray, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer


@cache
def icon(name: str, role: QPalette.ColorRole = QPalette.ColorRole.ButtonText) -> QIcon:
    """The icon of that name in `fjsp_resources/icons`; an empty one if there is none."""
    source = files("fjsp_resources") / "icons" / f"{name}.svg"
    return QIcon(_Engine(source.read_bytes(), role)) if source.is_file() else QIcon()


class _Engine(QIconEngine):
    def __init__(self, drawing: bytes, role: QPalette.ColorRole) -> None:
        super().__init__()
        self._drawing, self._role = drawing, role

    def clone(self) -> QIconEngine:
        return _Engine(self._drawing, self._role)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        size = rect.size() * painter.device().devicePixelRatioF()
        painter.drawPixmap(rect, self.pixmap(size, mode, state))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        groups = QPalette.ColorGroup
        group = groups.Disabled if mode == QIcon.Mode.Disabled else groups.Active
        role = QPalette.ColorRole.HighlightedText if mode == QIcon.Mode.Selected else self._role
        colour = QGuiApplication.palette().color(group, role).name()
        return QPixmap(_drawn(self._drawing, colour, min(size.width(), size.height())))


@lru_cache(maxsize=512)
def _drawn(drawing: bytes, colour: str, side: int) -> QPixmap:
    pixmap = QPixmap(max(side, 1), max(side, 1))
    pixmap.fill(Qt.GlobalColor.transparent)
    renderer = QSvgRenderer(QByteArray(drawing.replace(b"currentColor", colour.encode())))
    with QPainter(pixmap) as painter:
        renderer.render(painter, QRectF(pixmap.rect()))
    return pixmap

"""The Shop tab."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTableView, QVBoxLayout, QWidget

from fjsp_desktop.gui.editor.history import History
from fjsp_desktop.shop import Shop


class ShopEditor(QWidget):
    """Holds the shop and its undo steps."""

    shop_changed = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._history = History(self)
        self._history.moved.connect(lambda shop, _: self.shop_changed.emit(shop))
        self.undo_stack = self._history.stack
        self.table = QTableView()
        QVBoxLayout(self).addWidget(self.table)

    @property
    def shop(self) -> Shop:
        return self._history.shop

    def set_shop(self, shop: Shop) -> None:
        self._history.start(shop)
        self.shop_changed.emit(shop)

    def apply(self, shop: Shop, text: str) -> None:
        self._history.push(shop, text)

    def edit_actions(self) -> list[QAction | None]:
        return [self.undo_stack.createUndoAction(self), self.undo_stack.createRedoAction(self)]

    def commit(self) -> None:
        self.table.setFocus()

    def show_problems(self) -> None:
        self.table.setFocus()

"""The line edit in which a cell is typed."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from fjsp_desktop.gui.editor.grid_model import Index

_Key = Qt.Key
ENTER_KEYS = (_Key.Key_Return, _Key.Key_Enter)
TAB_KEYS = (_Key.Key_Tab, _Key.Key_Backtab)
_LEAVING_KEYS = (*ENTER_KEYS, *TAB_KEYS, _Key.Key_Up, _Key.Key_Down)
_SIDEWAYS_KEYS = (_Key.Key_Left, _Key.Key_Right)


class CellDelegate(QStyledItemDelegate):
    """As in a spreadsheet, the arrows end an entry, unless F2 or a double click began it.

    `exit_key_pressed` passes on the key that ended one. `filled` gives the text of a Ctrl+Enter.
    """

    exit_key_pressed = Signal(object)
    filled = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.box: QLineEdit | None = None
        self.arrows_move_caret = False
        self._began_with = ""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        self.box, self.arrows_move_caret = QLineEdit(parent), False
        self.box.setAccessibleName(index.data(Qt.ItemDataRole.AccessibleTextRole))
        self.box.setText(index.data(Qt.ItemDataRole.EditRole))
        self._began_with = self.box.text()
        return self.box

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        if editor is self.box:
            self.box = None
        super().destroyEditor(editor, index)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The text is set once, when the box opens, so that nothing overwrites the typing."""

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        editor.setGeometry(option.rect)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.text() != self._began_with:
            self._began_with = editor.text()
            model.setData(index, editor.text())

    def finish(self, keep: bool = True) -> None:
        """Close the box, if one is open."""
        if (box := self.box) is not None:
            if keep:
                self.commitData.emit(box)
            self.closeEditor.emit(box)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_press = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(event, QKeyEvent) and self._take(event):
            return True
        return super().eventFilter(watched, event)

    def _take(self, event: QKeyEvent) -> bool:
        key, control = event.key(), event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if self.box is None:
            return False
        if key == _Key.Key_F2:
            self.arrows_move_caret = not self.arrows_move_caret
        elif key in ENTER_KEYS and control:
            text = self.box.text()
            self.finish(keep=False)
            self.filled.emit(text)
        elif key in _LEAVING_KEYS or (key in _SIDEWAYS_KEYS and not self.arrows_move_caret):
            self.finish()
            self.exit_key_pressed.emit(event)
        else:
            return False
        return True

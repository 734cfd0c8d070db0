"""The question behind Scale."""

from PySide6.QtWidgets import QLineEdit, QWidget

from fjsp_desktop.files.cells import parse_number
from fjsp_desktop.gui.editor.forms import FormDialog


class ScaleDialog(FormDialog):
    """Asks for a change in per cent, and shows what it does to one of the selected numbers."""

    def __init__(self, sample: float, parent: QWidget | None) -> None:
        super().__init__("Scale the selection", parent)
        self._sample = sample
        self.percent = 100.0
        self.change = QLineEdit("+10")
        self.change.selectAll()
        self.add_field("&Change by (%)", self.change)
        self.change.setFocus()
        self.change.textChanged.connect(self._review)
        self._review()

    def _review(self) -> None:
        change = parse_number(self.change.text().strip().removesuffix("%"))
        if change is None or change < -100:
            self.tell("Type a percentage from -100 up, such as 10 or -25.", is_fault=True)
            return
        self.percent = 100 + change
        self.tell(
            f"{self._sample:g} becomes {self._sample * self.percent / 100:g}. "
            "A negative change makes the numbers smaller."
        )

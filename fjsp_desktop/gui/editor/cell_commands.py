"""Commands on the selected cells."""

from collections.abc import Mapping

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QLineEdit, QMessageBox, QWidget

from fjsp_desktop.app.shop_table import cell_edits, clipboard
from fjsp_desktop.app.shop_table.paste import paste_text
from fjsp_desktop.app.shop_table.shop_grid import NAME_TITLES
from fjsp_desktop.files.cells import parse_number
from fjsp_desktop.gui.editor.form_dialog import FormDialog
from fjsp_desktop.gui.editor.table_controller import TableController
from fjsp_desktop.gui.look import decimal_mark
from fjsp_desktop.gui.look.text import message_box
from fjsp_desktop.model import InputError, Pin, edits

_MOST_WARNINGS = 12


def copy(controller: TableController) -> None:
    text = clipboard.copy_text(controller.grid, controller.view.selection(), decimal_mark())
    QGuiApplication.clipboard().setText(text)


def copy_table(controller: TableController) -> None:
    QGuiApplication.clipboard().setText(clipboard.copy_table_text(controller.grid, decimal_mark()))
    controller.remarked.emit("Copied the whole table with its headers.")


def cut(controller: TableController) -> None:
    copy(controller)
    controller.apply(cell_edits.clear(controller.grid, controller.view.selection()), "cut")


def paste(controller: TableController) -> None:
    if not (text := QGuiApplication.clipboard().text()):
        raise InputError("The clipboard holds no cells. Copy some in a spreadsheet, then paste.")
    pasted = paste_text(controller.grid, controller.view.selection(), text, decimal_mark())
    controller.apply(pasted.grid.shop, "paste")
    controller.show(pasted.grid)
    controller.view.setFocus()
    controller.view.select(*pasted.corners)
    controller.remarked.emit(pasted.remark)
    if pasted.warnings:
        _show_warnings(controller, pasted.warnings)


def clear(controller: TableController) -> None:
    selection = controller.view.selection()
    controller.apply(cell_edits.clear(controller.grid, selection), "clear")
    if all(columns[-1] < len(NAME_TITLES) for columns in selection.values()):
        controller.remarked.emit(
            "Names cannot be cleared. Right-click to delete a job or an operation."
        )


def fill_down(controller: TableController) -> None:
    controller.apply(
        cell_edits.fill_down(controller.grid, controller.view.selection()), "fill down"
    )


def scale(controller: TableController) -> None:
    grid, selection = controller.grid, controller.view.selection()
    cells = (grid.value(row, column) for row, columns in selection.items() for column in columns)
    sample = next((cell for cell in cells if isinstance(cell, float | int)), None)
    if sample is None:
        raise InputError("Select the times or rates to scale first.")
    dialog = ScaleDialog(sample, controller.view)
    if dialog.exec() == QDialog.DialogCode.Accepted:
        controller.apply(cell_edits.scale(grid, selection, dialog.percent), "scale")
    dialog.deleteLater()


def pin(controller: TableController) -> None:
    """Pin each selected operation to the machine under which it is selected."""
    grid, pins = controller.grid, dict[int, Pin | None]()
    for row, columns in controller.view.selection().items():
        if (index := grid.operation_at(row)) is None:
            continue
        operation, machines = grid.shop.operations[index], map(grid.machine_at, columns)
        able = [m for m in machines if m is not None and operation.can_run(m)]
        if len(able) > 1:
            raise InputError("An operation is pinned to one machine. Select cells in one column.")
        for name in (grid.shop.machines[machine].name for machine in able):
            is_there = operation.pin and operation.pin.machine == name
            pins[index] = operation.pin if is_there else Pin(name)
    if not pins:
        raise InputError("Select an operation's time under a machine that can run it.")
    _set_pins(controller, pins, "pin")


def unpin(controller: TableController) -> None:
    shop, chosen = controller.shop, map(controller.grid.operation_at, controller.view.selection())
    pinned = [index for index in chosen if index is not None and shop.operations[index].pin]
    _set_pins(controller, dict.fromkeys(pinned), "unpin")
    if not pinned:
        controller.remarked.emit("No selected operation is pinned.")


def select_all(controller: TableController) -> None:
    controller.view.selectAll()


def _set_pins(controller: TableController, pins: Mapping[int, Pin | None], text: str) -> None:
    begun = controller.shop.has_started
    free = {index: pin for index, pin in pins.items() if not begun[index]}
    controller.apply(edits.set_pins(controller.shop, free), text)
    if len(free) < len(pins):
        controller.remarked.emit(
            "What has started stays where it is. Plan ▸ Plan from scratch frees it."
        )


def _show_warnings(controller: TableController, notes: tuple[str, ...]) -> None:
    text = "\n\n".join(note[:1].upper() + note[1:] for note in notes[:_MOST_WARNINGS])
    box = message_box(controller.view, "The table was pasted", text, QMessageBox.Icon.Information)
    if len(notes) > _MOST_WARNINGS:
        box.setDetailedText("\n".join(notes))
    box.finished.connect(box.deleteLater)
    box.open()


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
        self.change.textChanged.connect(self._validate)
        self._validate()

    def _validate(self) -> None:
        change = parse_number(self.change.text().strip().removesuffix("%"))
        if change is None or change < -100:
            self.tell("Type a percentage from -100 up, such as 10 or -25.", is_fault=True)
            return
        self.percent = 100 + change
        self.tell(
            f"{self._sample:g} becomes {self._sample * self.percent / 100:g}. "
            "A negative change makes the numbers smaller."
        )

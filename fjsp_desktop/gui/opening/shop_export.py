"""Saving a shop as a table, and the blank workbook."""

from collections.abc import Mapping
from concurrent.futures import CancelledError
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from fjsp_desktop.files.folders import file_name
from fjsp_desktop.files.shops import Layout, write_shop, write_template
from fjsp_desktop.files.shops.writing.shop_writer import LAYOUTS
from fjsp_desktop.gui.look import agrees, may_write, message_box, sentence, show_error
from fjsp_desktop.gui.look.wait_cursor import wait_cursor
from fjsp_desktop.model import InputError, Shop

_WORKBOOK = "Excel workbook (*.xlsx)"
_KINDS = {
    _WORKBOOK: (".xlsx", Layout.WIDE),
    "Wide table, one column per machine (*.csv)": (".csv", Layout.WIDE),
    "Long table, one row per machine (*.csv)": (".csv", Layout.LONG),
    "FJSPLIB, times only (*.fjs)": (".fjs", Layout.FJSPLIB),
}


def export_shop(parent: QWidget | None, shop: Shop) -> Path | None:
    """Ask where and how, write the shop, and say what that layout cannot hold."""
    stem = file_name(shop.name, "Shop")
    suffixes = {kind: suffix for kind, (suffix, _) in _KINDS.items()}
    path, kind = _ask(parent, "Export the shop", stem, suffixes)
    if path is None:
        return None
    layout = _KINDS.get(kind, ("", None))[1]

    def confirm(cause: str) -> None:
        if not agrees(parent, "Export the shop?", f"{sentence(cause)} Write it all the same?"):
            raise CancelledError

    try:
        with wait_cursor():
            fitting = layout if layout in LAYOUTS[path.suffix.lower()] else None
            losses = write_shop(shop, path, fitting, bom=True, on_too_large=confirm)
    except CancelledError:
        return None
    except InputError as error:
        show_error(parent, "The shop was not exported", sentence(error))
        return None
    if losses:
        _tell(parent, path, losses)
    return path


def save_template(parent: QWidget | None) -> Path | None:
    """Ask where, and write a blank workbook to fill in."""
    path, _ = _ask(parent, "Save a blank workbook", "Shop template", {_WORKBOOK: ".xlsx"})
    try:
        if path is not None:
            write_template(path)
    except InputError as error:
        show_error(parent, "The workbook was not saved", sentence(error))
        return None
    return path


def _ask(
    parent: QWidget | None, title: str, stem: str, suffixes: Mapping[str, str]
) -> tuple[Path | None, str]:
    """A path with an extension that can be written, and the kind of file that was chosen."""
    name, kind = QFileDialog.getSaveFileName(parent, title, stem, ";;".join(suffixes))
    if not name:
        return None, kind
    path = Path(name)
    if path.suffix.lower() in (LAYOUTS if len(suffixes) > 1 else suffixes.values()):
        return path, kind
    path = path.with_name(path.name + suffixes.get(kind, ".xlsx"))
    return (path if may_write(parent, path) else None), kind


def _tell(parent: QWidget | None, path: Path, losses: list[str]) -> None:
    lines = "\n".join(f"• {sentence(loss)}" for loss in losses)
    text = f"{path.name} was written, but differs from the shop:\n\n{lines}"
    box = message_box(parent, "Not everything was exported", text, QMessageBox.Icon.Information)
    if parent is None:
        box.exec()
    else:
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()

"""Opening a shop, and adding downtime or changeovers to it from a file."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from fjsp_desktop.app import preferences
from fjsp_desktop.app.import_session import ImportSession
from fjsp_desktop.files.dates import DateOrder
from fjsp_desktop.files.shops import Content, Reading, ReadOptions, read_addition
from fjsp_desktop.files.shops.read_options import asks_date_order
from fjsp_desktop.gui.look import message_box, sentence, show_error
from fjsp_desktop.gui.look.wait_cursor import wait_cursor
from fjsp_desktop.gui.opening.import_preview import TABLE_FILES, ImportPreview
from fjsp_desktop.model import InputError, Shop


def open_shop(
    parent: QWidget | None,
    paths: Sequence[Path],
    *,
    preview: bool = False,
    updated: Shop | None = None,
) -> Reading | None:
    """The shop in some files; `None` if the user cancels. Bad cells stay, for the editor to mark.

    The preview shows for a file that the program did not write, or if `preview` asks for it.
    `updated` is an open shop that the files are to update. Raises `InputError`.
    """
    with wait_cursor():
        session = ImportSession(paths, updated)
    if preview or session.needs_preview:
        dialog = ImportPreview(session, parent)
        is_accepted = dialog.exec()
        dialog.deleteLater()
        if not is_accepted:
            return None
    return session.result()


def add_from_file(parent: QWidget | None, shop: Shop, content: Content) -> Reading | None:
    """Ask for a file of downtime or changeovers, and add it. An error is shown, not raised."""
    title, folder = f"Add {content}", str(preferences.last_folder())
    name, _ = QFileDialog.getOpenFileName(parent, title, folder, TABLE_FILES)
    try:
        return _read(parent, Path(name), shop, content) if name else None
    except InputError as error:
        show_error(parent, "Nothing was added", sentence(error))
        return None


def _read(parent: QWidget | None, path: Path, shop: Shop, content: Content) -> Reading | None:
    try:
        return read_addition(path, shop, content)
    except InputError as error:
        if not asks_date_order(error):
            raise
        question = f"{sentence(error)}\n\nHow does the file write its dates?"
    box = message_box(parent, f"Add {content}", question, QMessageBox.Icon.Question)
    answers = {
        box.addButton(text, QMessageBox.ButtonRole.AcceptRole).text(): order
        for order, text in zip(DateOrder, ("&Day first", "&Month first"), strict=True)
    }
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.exec()
    order = answers.get(box.clickedButton().text()) if box.clickedButton() else None
    box.deleteLater()
    return read_addition(path, shop, content, ReadOptions(date_order=order)) if order else None

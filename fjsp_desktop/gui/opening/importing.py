"""Opening a shop, or its downtime."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from fjsp_desktop.files.shops import SUFFIXES, Reading, downtime_reading
from fjsp_desktop.files.shops.trial import Trial
from fjsp_desktop.gui.look import sentence, show_error
from fjsp_desktop.gui.opening.preview import Preview
from fjsp_desktop.gui.opening.waiting import waiting
from fjsp_desktop.shop import InputError, Shop


def open_shop(parent: QWidget | None, path: Path, *, preview: bool = False) -> Reading | None:
    """The shop in a file; `None` if the user cancels. Bad cells are kept for the editor to mark.

    The preview shows if the file is ambiguous or `preview` asks for it. Raises `InputError`.
    """
    with waiting():
        trial = Trial(path)
    if preview or trial.needs_answers:
        dialog = Preview(trial, parent)
        is_accepted = dialog.exec()
        dialog.deleteLater()
        if not is_accepted:
            return None
    return trial.result()


def add_downtime(parent: QWidget | None, shop: Shop) -> Reading | None:
    """Ask for a downtime file and add its spans to the shop. An error is shown, not raised."""
    patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES if suffix != ".fjs")
    kinds = f"Tables of machine, start, end, kind ({patterns});;All files (*)"
    name, _ = QFileDialog.getOpenFileName(parent, "Add downtime", "", kinds)
    try:
        return downtime_reading(Path(name), shop) if name else None
    except InputError as error:
        show_error(parent, "The downtime was not added", sentence(error))
        return None

"""The export dialog."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from fjsp_desktop.results import Kept, NamedSchedule, core_axes
from fjsp_desktop.shop import InputError


def export_schedules(parent: QWidget | None, kept: Kept) -> Path | None:
    """Ask where to export, and do it. Gives the file written, if any."""
    from fjsp_desktop.files.exports import write_csv

    name, _ = QFileDialog.getSaveFileName(parent, "Export", "schedule.csv", "CSV (*.csv)")
    if not name or kept.chosen is None:
        return None
    named = NamedSchedule("1", kept.chosen, core_axes(kept.chosen.shop))
    try:
        write_csv([named], Path(name), plan_start=kept.plan_start, bom=True)
    except InputError as error:
        QMessageBox.warning(parent, "Export", str(error))
        return None
    return Path(name)

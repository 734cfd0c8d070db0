"""Sending work lists to a printer."""

from PySide6.QtGui import QPageLayout
from PySide6.QtWidgets import QDialog, QWidget

from fjsp_desktop.gui.export.export_options import ExportOptions
from fjsp_desktop.gui.look import show_error
from fjsp_desktop.results import NamedSchedule


def print_schedule(parent: QWidget, entry: NamedSchedule, options: ExportOptions) -> bool:
    """Ask for a printer, and print the pages of the PDF export. Gives whether it did."""
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter

    from fjsp_desktop.gui.export.pdf_document import print_pages

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageOrientation(QPageLayout.Orientation.Landscape)
    printer.setFullPage(True)
    printer.setDocName(entry.name)
    dialog = QPrintDialog(printer, parent)
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
    is_accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    if not is_accepted:
        return False
    try:
        print_pages(printer, [entry], options)
    except OSError as error:
        show_error(parent, "Printing failed", f"{error}.\n\nExport a PDF, and print that instead.")
        return False
    return True

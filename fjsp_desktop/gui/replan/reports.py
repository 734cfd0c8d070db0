"""Dialogs that list what an update or a replan changes."""

from collections.abc import Sequence
from html import escape
from itertools import groupby
from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QFont, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QFileDialog, QTextBrowser, QWidget

from fjsp_desktop.app import preferences
from fjsp_desktop.app.update_report import update_lists, update_summary
from fjsp_desktop.files.atomic import replacing
from fjsp_desktop.gui.editor.form_dialog import FormDialog
from fjsp_desktop.gui.look import sentence, show_error
from fjsp_desktop.model import InputError, Shop
from fjsp_desktop.model.edits.update import update_from
from fjsp_desktop.results.answers import Order, orders
from fjsp_desktop.results.answers.orders import lot_text
from fjsp_desktop.results.plan_changes import Change, machine_changes, newly_late, replan_summary
from fjsp_desktop.results.wording import TimeFormat
from fjsp_desktop.timing import Schedule

_MOST_LISTED = 2000
_RULE = "border-bottom: 1px solid #aaaaaa"
_PRINTED_POINTS = 8


class _ReportDialog(FormDialog):
    def __init__(self, title: str, parent: QWidget) -> None:
        super().__init__(title, parent, resizable=True)
        self.page = QTextBrowser(openLinks=False)
        self.page.setAccessibleName(title)
        self.page.setMinimumSize(720, 420)
        self.form.addRow(self.page)


class UpdateDialog(_ReportDialog):
    """Shows what a fresh export would change. Once it is accepted, `shop` is the updated one."""

    READ_OTHERWISE = 2
    """The dialog's result if the user wants to say how the file is read."""

    def __init__(self, shop: Shop, fresh: Shop, source: str, parent: QWidget) -> None:
        update = update_from(shop, fresh)
        super().__init__(f"Update from {source}", parent)
        self._old, self._fresh, self._update = shop, fresh, update
        self.keep = QCheckBox("&Keep the orders that are not in the file")
        self.keep.setObjectName("keep_gone")
        self.form.addRow(self.keep)
        self.form.setRowVisible(self.keep, bool(update.gone))
        lists = update_lists(shop, update).items()
        tables = (_table(f"{title} ({len(rows):,})", rows) for title, rows in lists)
        self.page.setHtml("".join(tables) or "<p>No order is new, changed or gone.</p>")
        self.ok.setText("Update")
        columns = self.buttons.addButton("&Columns…", QDialogButtonBox.ButtonRole.ResetRole)
        columns.setToolTip("See and change how the file is read")
        columns.clicked.connect(lambda: self.done(self.READ_OTHERWISE))
        self.ok.setDefault(True)
        self.tell(
            f"{update_summary(update)}. Calendars, rates, changeovers, pins, progress and the "
            "adopted plan are kept, and Undo takes the update back."
        )

    @property
    def shop(self) -> Shop:
        is_kept = self.keep.isChecked()
        return (
            update_from(self._old, self._fresh, keep_gone=True).shop
            if is_kept
            else self._update.shop
        )


class ChangesDialog(_ReportDialog):
    """What a replan changes, machine by machine, to hand out."""

    def __init__(self, new: Schedule, old: Schedule, parent: QWidget) -> None:
        super().__init__("Changes to the plan", parent)
        clock = TimeFormat.of(new)
        parts = [f"<p>{escape(replan_summary(new, old))}</p>"]
        if late := newly_late(new, old):
            every = orders(new)
            rows = [_late_line(every[job], clock) for job in late]
            headers = ["Order", "Due", "Finish", "Late by", "Lot" * any(row[-1] for row in rows)]
            parts.append(_table("Orders that became late", rows, headers))
        self._head, self._lists = "".join(parts), list[str]()
        changes = machine_changes(new, old)
        has_lots = any(change.part or change.quantity is not None for change in changes)
        headers = ["Start", "Job", "Step", *["Lot"] * has_lots, "Change"]
        for machine, own in groupby(changes, key=lambda change: change.machine):
            lines = [_line(change, clock, has_lots) for change in own]
            self._lists.append(_table(machine, lines, headers))
        self.page.setHtml(self._head + "".join(self._lists))
        self.separate = QCheckBox("A page for each &machine")
        self.form.addRow(self.separate)
        self.tell(
            "Work that only starts later, on the same machine and in the same order, is left out."
        )
        self.buttons.setStandardButtons(QDialogButtonBox.StandardButton.Close)
        for title, slot in {"&Print…": self._print, "&Save as PDF…": self._ask_and_save}.items():
            self.buttons.addButton(title, QDialogButtonBox.ButtonRole.ActionRole).clicked.connect(
                slot
            )

    def save(self, path: Path) -> None:
        """Write the list as a PDF."""
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        self._printed().print_(QPdfWriter(buffer))
        try:
            with replacing(path) as file:
                file.write(buffer.data().data())
        except InputError as error:
            show_error(self, "The changes are not saved", sentence(error))

    def _printed(self) -> QTextDocument:
        table = "<table " + "style='page-break-before: always' " * self.separate.isChecked()
        document = QTextDocument()
        document.setDefaultFont(QFont(self.font().family(), _PRINTED_POINTS))
        document.setHtml(self._head + "".join(self._lists).replace("<table ", table))
        return document

    def _ask_and_save(self) -> None:
        wish = str(preferences.last_folder() / "Changes.pdf")
        if name := QFileDialog.getSaveFileName(self, "Save the changes", wish, "PDF (*.pdf)")[0]:
            self.save(Path(name))

    def _print(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        printer = QPrinter()
        dialog = QPrintDialog(printer, self)
        if dialog.exec():
            self._printed().print_(printer)
        dialog.deleteLater()


def _line(change: Change, clock: TimeFormat, has_lots: bool) -> list[str]:
    start = "–" if change.start is None else clock.moment(change.start)
    return [start, change.job, change.operation, *[_lot(change)] * has_lots, change.change]


def _late_line(order: Order, clock: TimeFormat) -> list[str]:
    times = clock.due(order.due or 0.0), clock.moment(order.finish), clock.duration(order.lateness)
    return [order.name, *times, _lot(order)]


def _lot(row: Change | Order) -> str:
    return lot_text(row.part, row.quantity)


def _table(title: str, rows: Sequence[Sequence[str]], headers: Sequence[str] = ()) -> str:
    """With headers, the rows are ruled off."""
    head = "".join(f"<th align='left'>{name}</th>" for name in headers)
    cell = f"<td style='{_RULE}'>" if headers else "<td>"
    more = [[f"and {len(rows) - _MOST_LISTED:,} more"]] * (len(rows) > _MOST_LISTED)
    cells = (
        "".join(f"{cell}{escape(c)}</td>" for c in row) for row in (*rows[:_MOST_LISTED], *more)
    )
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    # In the table's head, a title stays with its rows and is repeated on every page.
    columns = max([len(headers), *map(len, rows)])
    top = (
        f"<tr><td colspan='{columns}' style='padding-top: 12px'><h3>{escape(title)}</h3></td></tr>"
    )
    head = f"<thead>{top}{head and f'<tr>{head}</tr>'}</thead>"
    layout = "cellspacing='0' cellpadding='4'" + " width='100%'" * bool(headers)
    return f"<table {layout}>{head}{body}</table>"

"""The list of the front's schedules, and the shortlist."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QPalette
from PySide6.QtWidgets import QMenu

from fjsp_desktop.app.selection import Selection
from fjsp_desktop.gui.look import icon
from fjsp_desktop.gui.schedules.sortable_model import Cell, Column, figure_column, number_column
from fjsp_desktop.gui.schedules.sortable_table import SortableTable
from fjsp_desktop.results import NamedSchedule, manual_schedules
from fjsp_desktop.results.comparison import figure
from fjsp_desktop.results.figure_format import FigureFormat, late_count, latest_orders
from fjsp_desktop.results.recommendation import keeps_limits
from fjsp_desktop.timing import Schedule

EARLIER = "earlier shop"


class _ScheduleList(SortableTable):
    """A row for each schedule: its star, its name and its figures."""

    def __init__(self, selection: Selection, name: str, empty: str) -> None:
        super().__init__(name, empty)
        self._selection = selection
        self._entries: dict[Schedule, NamedSchedule] = {}
        self._places: dict[Schedule, int] = {}
        self.picked.connect(selection.choose)
        self.compared.connect(selection.compare)
        self.toggled.connect(selection.toggle_star)
        self.renamed.connect(selection.rename)
        selection.choice_changed.connect(self._follow_choice)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        index = self.indexAt(event.pos()) if by_mouse else self.currentIndex()
        if not index.isValid():
            return
        selection, schedule, menu = self._selection, self.grid.rows[index.row()], QMenu(self)
        offers = {
            "star_row": (
                "Unstar" if selection.saved.starred(schedule) else "Star",
                self.toggled.emit,
            ),
            "name_row": ("Name", self._start_naming),
            "compare_row": ("Compare with the chosen schedule", self.compared.emit),
        }
        if schedule is selection.saved.chosen:
            del offers["compare_row"]
        for name, (text, act) in offers.items():
            menu.addAction(text, partial(act, schedule)).setObjectName(name)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(event.globalPos())

    def _start_naming(self, schedule: Schedule) -> None:
        self._selection.choose(schedule)
        self.rename()

    def _follow_choice(self) -> None:
        self.follow(self._selection.saved.chosen)

    def _list(self, entries: Sequence[NamedSchedule]) -> None:
        self._entries = {entry.schedule: entry for entry in entries}
        self._places = {entry.schedule: place for place, entry in enumerate(entries)}
        axes = {(axis.name, axis.unit): axis for entry in entries for axis in entry.axes}
        figures = []
        if any(entry.schedule.shop.has_due_dates for entry in entries):
            counts = {entry.schedule: late_count(entry.schedule) for entry in entries}
            figures.append(_late_column(counts))
        if entries:
            words = FigureFormat.shared_by([entry.schedule for entry in entries])
            figures += [
                figure_column(a, words, {e.schedule: figure(e, a) for e in entries}, a.label)
                for a in words.listed(axes.values())
            ]
        limits = self._selection.saved.limits
        self.grid.greyed = {s for s in self._entries if not keeps_limits(s, limits)}
        star = Column(" ", self._star, hint="Starred")
        self.fill([star, Column("Schedule", self._name, editable=True), *figures], [*self._entries])

    def _star(self, schedule: Schedule) -> Cell:
        if self._selection.saved.starred(schedule):
            filled = icon("star-filled", QPalette.ColorRole.Link)
            return Cell(key=0, icon=filled, hint="Starred. Click to take it off the shortlist.")
        hollow = icon("star", QPalette.ColorRole.PlaceholderText)
        return Cell(key=1, icon=hollow, hint="Click to put it on the shortlist.")

    def _name(self, schedule: Schedule) -> Cell:
        name, breaks = self._entries[schedule].name, schedule in self.grid.greyed
        hint = "\n".join([name, *["Breaks a limit."] * breaks, "Double-click to name it."])
        return Cell(name, self._places[schedule], hint=hint, draft=name)


class FrontList(_ScheduleList):
    """The user's own schedules, then the shown run's, numbered as the exports number them."""

    def __init__(self, selection: Selection) -> None:
        super().__init__(selection, "Schedules of this run", "Run the solver to find schedules.")
        selection.changed.connect(self._refill)

    def _refill(self) -> None:
        saved, front = self._selection.saved, self._selection.front
        if front is None:
            self._list([])
            return
        titles = saved.titles(front)
        given = {entry.schedule: entry.name for entry in saved.shortlist}
        names = [
            given.get(s) or titles.get(row, f"Schedule {row + 1}") for row, s in enumerate(front)
        ]
        found = [NamedSchedule(n, s, front.axes) for n, s in zip(names, front, strict=True)]
        self._list([*manual_schedules.manual_entries(saved), *found])


class Shortlist(_ScheduleList):
    """The starred schedules of all runs."""

    def __init__(self, selection: Selection) -> None:
        empty = "Star a schedule to keep it here.\nThe shortlist stays when you run again."
        super().__init__(selection, "Shortlist", empty)
        selection.changed.connect(self._refill)
        selection.outdated_changed.connect(self._refill)

    def _refill(self) -> None:
        self._list(self._selection.saved.shortlist)

    def _name(self, schedule: Schedule) -> Cell:
        cell = super()._name(schedule)._replace(key=None)
        return marked_earlier(cell) if self._selection.is_outdated(schedule.shop) else cell


def _late_column(counts: Mapping[Schedule, int]) -> Column:
    column = number_column("Late", counts, "Orders that finish after their due time")

    def cell(schedule: Schedule) -> Cell:
        return column.cell(schedule)._replace(hint="\n".join(latest_orders(schedule)))

    return column._replace(cell=cell)


def marked_earlier(cell: Cell) -> Cell:
    """A name's cell, marked as belonging to an earlier shop."""
    hint = f"{cell.hint}\nThe shop has been edited since."
    return cell._replace(text=f"{cell.text} · {EARLIER}", hint=hint)

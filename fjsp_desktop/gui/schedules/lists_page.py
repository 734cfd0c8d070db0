"""The lists of schedules and runs, under one row of buttons."""

from functools import partial

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QToolButton, QVBoxLayout, QWidget

from fjsp_desktop.app.selection import Selection
from fjsp_desktop.gui.schedules.comparison_view import MoveList
from fjsp_desktop.gui.schedules.run_list import RunList
from fjsp_desktop.gui.schedules.schedule_lists import FrontList, Shortlist
from fjsp_desktop.results import manual_schedules


class ListsPage(QWidget):
    """This run's schedules, the shortlist, the runs, and in a comparison what moved."""

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._selection, self._stack = selection, QStackedWidget()
        self.front, self.shortlist = FrontList(selection), Shortlist(selection)
        self.runs, self.moves = RunList(selection), MoveList()
        self.buttons: dict[QWidget, QToolButton] = {}
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        head, layout = QHBoxLayout(), QVBoxLayout(self)
        for page in (self.front, self.shortlist, self.runs, self.moves):
            button = QToolButton(autoRaise=True)
            button.setText("Changed")
            button.setCheckable(True)
            button.setAutoExclusive(True)
            button.setAccessibleName(page.accessibleName() or "Runs")
            button.clicked.connect(partial(self.show_list, page))
            head.addWidget(self.buttons.setdefault(page, button))
            self._stack.addWidget(page)
        head.addStretch()
        head.setContentsMargins(4, 3, 4, 3)
        head.setSpacing(2)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(head)
        layout.addWidget(self._stack)
        self.show_list(self.front)
        selection.changed.connect(self._count)
        selection.choice_changed.connect(self._offer_moves)

    def show_list(self, page: QWidget) -> None:
        """Bring one of the lists to the front."""
        self._stack.setCurrentWidget(page)
        self.buttons[page].setChecked(True)

    def name_chosen(self) -> None:
        """Start to edit the chosen schedule's name, starring it if no list on screen has it."""
        chosen, front = self._selection.saved.chosen, self._selection.front
        if chosen is None:
            return
        in_front = self._stack.currentWidget() is self.front and front and chosen in front.schedules
        if not in_front:
            self._selection.rename(chosen, "")
            self.show_list(self.shortlist)
        (self.front if in_front else self.shortlist).rename()

    def _count(self) -> None:
        saved, front = self._selection.saved, self._selection.front
        for page, title, count in (
            (self.front, "All", len(front or ()) + len(manual_schedules.manual_entries(saved))),
            (self.shortlist, "Shortlist", len(saved.shortlist)),
            (self.runs, "Runs", len(saved.runs)),
        ):
            self.buttons[page].setText(f"{title} ({count})" if count else title)

    def _offer_moves(self) -> None:
        comparing = self._selection.rival is not None
        if not comparing and self._stack.currentWidget() is self.moves:
            self.show_list(self.front)
        self.buttons[self.moves].setVisible(comparing)

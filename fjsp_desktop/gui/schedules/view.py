"""The Schedules tab."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLabel, QListWidget, QVBoxLayout, QWidget

from fjsp_desktop.results import Kept, Progress, Result
from fjsp_desktop.results.choosing import runs
from fjsp_desktop.shop import Schedule, Shop

if TYPE_CHECKING:
    from fjsp_desktop.runs import Registry


class SchedulesView(QWidget):
    """Every kept run, and the user's choice among their schedules."""

    chosen_changed = Signal()
    kept_changed = Signal()
    run_requested = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.kept = Kept()
        self._status, self._list = QLabel(), QListWidget()
        layout = QVBoxLayout(self)
        layout.addWidget(self._status)
        layout.addWidget(self._list)
        self._list.clicked.connect(lambda index: self._choose(index.row()))

    @property
    def chosen(self) -> Schedule | None:
        """The schedule in the chart."""
        return self.kept.chosen

    def set_kept(self, kept: Kept) -> None:
        """Show a project's results."""
        self.kept = runs.settled(kept)
        self._list.clear()
        self._list.addItems([str(dict(s.figures)) for s in runs.shown_front(self.kept) or ()])
        self.chosen_changed.emit()

    def add_run(self, result: Result) -> None:
        """Show a run, and choose its balanced schedule."""
        if len(result.front):
            self.set_kept(runs.add_run(self.kept, result))
            self.kept_changed.emit()

    def set_shop(self, shop: Shop) -> None:
        """Mark results that belong to an earlier shop."""
        front = runs.shown_front(self.kept)
        self._status.setText("From the earlier shop" if front and front.shop != shop else "")

    def set_registry(self, registry: "Registry") -> None:
        """Take the metrics that compare runs from here."""
        self._registry = registry

    def show_progress(self, progress: Progress) -> None:
        """Show a run so far."""
        self._status.setText(f"Searching: {progress.fraction:.0%}")

    def end_progress(self) -> None:
        """Go back to the kept results."""
        self._status.clear()

    def view_actions(self) -> list[QAction | None]:
        """The entries of the View menu."""
        return []

    def _choose(self, row: int) -> None:
        if front := runs.shown_front(self.kept):
            self.kept = replace(self.kept, chosen=front[row])
            self.chosen_changed.emit()
            self.kept_changed.emit()

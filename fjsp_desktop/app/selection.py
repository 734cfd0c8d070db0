"""The runs and the shortlist of the open document, and which schedules are on screen."""

from dataclasses import fields, replace
from functools import partial

from fjsp_desktop.app.events import Event
from fjsp_desktop.app.undo import UndoHistory
from fjsp_desktop.model import Pin, Shop
from fjsp_desktop.results import Front, NamedSchedule, Progress, Result, SavedResults, shortlist
from fjsp_desktop.results.comparison import same_but_for_pins
from fjsp_desktop.results.manual_schedules import replace_entry
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.pins import user_pins

_LISTED = [field.name for field in fields(SavedResults) if field.name != "chosen"]


class Selection:
    """`saved` is what a project stores; the rest lasts only while the document is open.

    `rival` is the schedule that the chosen one is compared with, and `overlaid` holds the runs
    that are drawn behind the one on screen. No schedule is shown without passing the validator.
    """

    def __init__(self, history: UndoHistory) -> None:
        self.changed = Event()
        """The runs, the shortlist, the limits, the priorities or the overlays."""
        self.choice_changed = Event()
        """The chosen schedule or its rival, or the name of either."""
        self.outdated_changed = Event()
        """Which results belong to an earlier shop."""
        self.pins_changed = Event()
        self.progress_changed = Event()
        self.entry_removed = Event()
        """`removed` has left the shortlist, and only Undo brings it back."""
        self.saved = SavedResults()
        self.rival: Schedule | None = None
        self.overlaid: frozenset[Result] = frozenset()
        self.progress: Progress | None = None
        self.pins: dict[int, Pin] = {}
        self.removed: NamedSchedule | None = None
        self._history = history
        self._earlier: dict[int, tuple[Shop, bool]] = {}

    @property
    def shop(self) -> Shop:
        """The shop as it is now, which may be later than that of any result."""
        return self._history.shop

    @property
    def front(self) -> Front | None:
        """The front on screen."""
        return self.saved.shown_front

    def is_outdated(self, shop: Shop) -> bool:
        """Whether the shop has changed since this one was solved, in more than pins."""
        if id(shop) not in self._earlier:
            self._earlier[id(shop)] = shop, not same_but_for_pins(shop, self.shop)
        return self._earlier[id(shop)][1]

    def follow_shop(self) -> None:
        """Take note that the shop has changed."""
        before, self._earlier = self._earlier, {}
        if any(self.is_outdated(solved) != earlier for solved, earlier in before.values()):
            self.outdated_changed.emit()
        if (pins := user_pins(self.shop)) != self.pins:
            self.pins = pins
            self.pins_changed.emit()

    def set_progress(self, progress: Progress | None) -> None:
        """Take note of a run under way, or of its end."""
        if progress is not self.progress:
            self.progress = progress
            self.progress_changed.emit()

    def load(self, saved: SavedResults) -> None:
        """Start afresh from a project's results."""
        _require_valid(saved := saved.with_valid_choice())
        self.saved, self.rival, self.overlaid = saved, None, frozenset()
        self._earlier = {}
        self.changed.emit()
        self.choice_changed.emit()

    def edit(self, saved: SavedResults) -> None:
        """Go on to other results or another choice among them."""
        before = self.saved
        lists_differ = any(getattr(saved, name) != getattr(before, name) for name in _LISTED)
        _require_valid(saved)
        self.saved = saved
        if self.rival is saved.chosen:
            self.rival = before.chosen if before.chosen is not saved.chosen else None
        if not saved.holds(self.rival):
            self.rival = None
        if lists_differ:
            self.overlaid &= {run.result for run in saved.runs}
            self.changed.emit()
        if lists_differ or saved.chosen is not before.chosen:
            self.choice_changed.emit()

    def choose(self, schedule: Schedule) -> None:
        """Choose a schedule. Choosing the rival makes the two trade places."""
        if self.saved.holds(schedule):
            self.edit(replace(self.saved, chosen=schedule))

    def compare(self, rival: Schedule | None) -> None:
        """Compare the chosen schedule with another, or with none."""
        if rival is None or (rival is not self.saved.chosen and self.saved.holds(rival)):
            self.rival = rival and rival.require_valid()
            self.choice_changed.emit()

    def toggle_star(self, schedule: Schedule) -> None:
        """Put a schedule on the shortlist, or take it off."""
        entry = self.saved.starred(schedule)
        self.edit((shortlist.unstar if entry else shortlist.star)(self.saved, schedule))
        if entry and not self.saved.holds(schedule):
            undo = partial(self.replace_entry, None, entry, schedule)
            redo = partial(self.replace_entry, entry, None, self.saved.chosen or schedule)
            self._history.record(f"remove {entry.name}", (undo, redo))
            self.removed = entry
            self.entry_removed.emit()

    def replace_entry(
        self, old: NamedSchedule | None, new: NamedSchedule | None, chosen: Schedule
    ) -> None:
        """Put one entry of the shortlist in another's place. Either may be missing."""
        self.edit(replace_entry(self.saved, old, new, chosen))

    def rename(self, schedule: Schedule, name: str) -> None:
        """Name a schedule, which stars it."""
        if self.saved.holds(schedule):
            self.edit(shortlist.star(self.saved, schedule, name))

    def toggle_overlay(self, result: Result) -> None:
        """Draw a run behind the one on screen, or stop doing so."""
        self.overlaid ^= {result}
        self.changed.emit()


def _require_valid(saved: SavedResults) -> None:
    for schedule in saved.in_use:
        schedule.require_valid()

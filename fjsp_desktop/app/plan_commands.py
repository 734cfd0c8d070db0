"""Changing the chosen schedule by hand, pinning, adopting and replanning. Each is one undo step."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from fjsp_desktop.app.selection import Selection
from fjsp_desktop.app.solver_settings import SolverSettings
from fjsp_desktop.app.undo import Effects, UndoHistory
from fjsp_desktop.model import FjspError, InputError, Pin, Shop
from fjsp_desktop.model.edits import set_pins
from fjsp_desktop.model.identity import NEW, match
from fjsp_desktop.results import (
    Axis,
    Front,
    NamedSchedule,
    SavedResults,
    manual_schedules,
    shortlist,
)
from fjsp_desktop.results.axes import TARDINESS, tardiness_axis
from fjsp_desktop.results.comparison import moves, same_but_for_pins
from fjsp_desktop.results.plan_changes import first_schedule, start_front
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.manual_moves import closed_up, move_by_hand
from fjsp_desktop.timing.pins import same_clock, under_pins, without_user_pins
from fjsp_desktop.timing.replanning import from_scratch

_OLD_RUNS_KEPT = 3


class ManualChange(NamedTuple):
    """The shortlist's entry for a changed schedule, and the objectives that failed on it."""

    entry: NamedSchedule
    failures: dict[Axis, FjspError]


class PlanCommands:
    """Operations and machines are given by their index in the chosen schedule's shop.

    A command that cannot be carried out raises `InputError`, and changes nothing.
    """

    def __init__(self, history: UndoHistory, selection: Selection, solver: SolverSettings) -> None:
        self._history, self._selection, self._solver = history, selection, solver
        self.forget()

    def forget(self) -> None:
        """Start afresh, for another project."""
        self._last_shop = self._history.shop
        self._last_replan: tuple[Shop, Schedule] | None = None
        self._last_adoption: tuple[Schedule, Schedule | None] | None = None
        """A plan that was taken on, and the one whose place it took."""

    def move(self, operation: int, machine: int, start: float) -> ManualChange | None:
        """Put an operation at another place. None if nothing moved."""
        change = partial(move_by_hand, operation=operation, machine=machine, start=start)
        return self._change(change, f"move {self._chosen.shop.describe(operation)}")

    def close_gaps(self) -> ManualChange | None:
        """Start everything as early as the order on the machines allows. None if nothing moved."""
        return self._change(closed_up, "close the gaps")

    def set_pin(self, operation: int, pin: Pin | None) -> None:
        """Pin an operation in the current shop, or with None free it."""
        shop, solved = self._history.shop, self._chosen.shop
        index = int(match(shop, solved).operations[operation])
        is_past = index != NEW and bool(shop.has_started[index])
        if pin and pin.start is not None:
            is_past = is_past or pin.start < shop.now or not same_clock(shop, solved)
        if index == NEW or is_past:
            raise InputError("The shop has changed since this schedule was made. Run again first.")
        text = f"{'pin' if pin else 'unpin'} {solved.describe(operation)}"
        self._history.push(set_pins(shop, {index: pin}), text)

    def unpin_all(self) -> None:
        """Free every operation that has not started."""
        self._history.push(without_user_pins(self._history.shop), "unpin all")

    def forget_progress(self) -> None:
        """Go back to a shop in which nothing has started, and to no adopted plan."""
        saved = self._selection.saved
        effects = self._switch_results(shortlist.adopt(saved, None)) if saved.adopted else None
        self._history.push(from_scratch(self._history.shop), "plan from scratch", effects=effects)

    def adopt(self, schedule: Schedule | None) -> None:
        """Make a schedule the plan on the floor, or with None have no such plan."""
        if schedule is not (old := self._selection.saved.adopted):
            old = old or (self._old_plan(schedule.shop) if schedule else None)
            self._last_adoption = (schedule, old) if schedule else None
            effects = self._switch_results(self._adopting(self._selection.saved, schedule))
            self._history.record("adopt the plan" if schedule else "give up the plan", effects)

    def compare_with(self, schedule: Schedule, name: str) -> None:
        """Put a schedule that no run holds on the shortlist, and compare the chosen one with it."""
        saved, chosen = self._selection.saved, self._chosen
        same = (e for e in saved.shortlist if e.schedule.starts is schedule.starts)
        if (entry := next(same, None)) is None:
            entry = self._evaluate(schedule, chosen, name).entry
            self._selection.replace_entry(None, entry, chosen)
        self._selection.compare(entry.schedule)

    def add_order(self, schedule: Schedule) -> None:
        """Go on to a schedule that has one more order, and to its shop. It is adopted in turn."""
        saved, name = self._selection.saved, manual_schedules.with_order_name(schedule)
        entry = self._evaluate(schedule, self.current or self._chosen, name).entry
        self._last_adoption = entry.schedule, self.current
        saved = manual_schedules.replace_entry(saved, None, entry, entry.schedule)
        saved = shortlist.adopt(saved, entry.schedule) if saved.adopted else saved
        self._history.push(schedule.shop, "add order", effects=self._switch_results(saved))

    def replan(self, shop: Shop, old_plan: Schedule) -> tuple[Shop, Front]:
        """Go on to a replanned shop. Gives it, frozen, with the front that its run starts from.

        The old plan is starred, and the same plan with its delays is chosen meanwhile. Of the runs
        from before the old plan a few are kept, and none once finished orders are cleared away.
        """
        selection, saved = self._selection, self._selection.saved
        is_cleared = len(shop.cleared_jobs) > len(self._history.shop.cleared_jobs)
        shop, first = first_schedule(shop, old_plan)
        self._last_shop, self._last_replan = shop, (shop, old_plan)
        selection.compare(None)
        selection.edit(manual_schedules.star_old_plan(saved, old_plan, shop))
        if is_cleared:
            kept = manual_schedules.without_unnamed_before(selection.saved, old_plan)
        else:
            kept = manual_schedules.without_old_runs(selection.saved, old_plan, _OLD_RUNS_KEPT)
        effects = None if kept is selection.saved else self._switch_results(kept)
        self._history.push(shop, "replan", effects=effects)
        if first is None:
            return shop, start_front(old_plan)
        entry = self._evaluate(first, old_plan, manual_schedules.DELAYED).entry
        if len((changes := moves(first, old_plan)).first) or changes.unmatched:
            stale = manual_schedules.delayed_entry(selection.saved, old_plan)
            selection.replace_entry(stale, entry, entry.schedule)
        return shop, Front(shop, entry.axes, (entry.schedule,))

    @property
    def current(self) -> Schedule | None:
        """The plan that replans and promises start from: the adopted one, or else the chosen."""
        return self._selection.saved.adopted or self._selection.saved.chosen

    @property
    def baseline(self) -> Schedule | None:
        """The plan that the chosen schedule would replace, or has just replaced."""
        chosen, adopted = self._selection.saved.chosen, self._selection.saved.adopted
        old = adopted or (self._old_plan(chosen.shop) if chosen else None)
        if (
            (old is None or old is chosen)
            and self._last_adoption
            and self._last_adoption[0] is chosen
        ):
            old = self._last_adoption[1]
        return None if old is chosen else old

    def _old_plan(self, shop: Shop) -> Schedule | None:
        saved, last = self._selection.saved, self._last_replan
        if last and same_but_for_pins(last[0], shop) and saved.holds(last[1]):
            return last[1]
        return manual_schedules.old_plan(saved, shop) if shop.now else None

    def _adopting(self, saved: SavedResults, schedule: Schedule | None) -> SavedResults:
        """A name of the user's own is kept."""
        entry = saved.starred(schedule)
        if entry and not manual_schedules.is_generated(entry):
            return shortlist.adopt(saved, schedule, entry.name)
        return shortlist.adopt(saved, schedule)

    def _switch_results(self, after: SavedResults) -> Effects:
        """Go on to other results, and give the way back and forth. Later runs are kept on both."""
        selection, before = self._selection, self._selection.saved

        def show(wanted: SavedResults, left: SavedResults) -> None:
            selection.edit(manual_schedules.apply_change(selection.saved, left, wanted))

        selection.edit(after)
        return partial(show, before, after), partial(show, after, before)

    def follow_shop(self) -> None:
        """Undoing or redoing a replan brings back the results that belong to it."""
        before, shop, saved = self._last_shop, self._history.shop, self._selection.saved
        self._last_shop = shop
        if before.now != shop.now:
            self._selection.edit(manual_schedules.show_shop(saved, shop, self._old_plan(before)))

    @property
    def _chosen(self) -> Schedule:
        if (chosen := self._selection.saved.chosen) is None:
            raise InputError("no schedule is chosen")
        return chosen

    def _change(self, change: Callable[[Schedule], Schedule], text: str) -> ManualChange | None:
        chosen, saved = self._chosen, self._selection.saved
        result = change(under_pins(chosen, self._history.shop))
        if not len(moves(result, chosen).first):
            return None
        old = manual_schedules.unnamed_entry(saved, chosen)
        name = old.name if old else manual_schedules.next_manual_name(saved)
        new, failures = self._evaluate(result, chosen, name)
        undo = partial(self._selection.replace_entry, new, old, chosen)
        redo = partial(self._selection.replace_entry, old, new, new.schedule)
        redo()
        self._history.record(text, (undo, redo))
        return ManualChange(new, failures)

    def _evaluate(self, result: Schedule, source: Schedule, name: str) -> ManualChange:
        """Work out for a changed schedule the objectives that its source has."""
        saved, solver, failures = self._selection.saved, self._solver, {}
        run = saved.origin(source) or saved.shown_run
        parameters = (run.result.settings if run else solver.settings).parameters
        axes = saved.named(source).axes
        if TARDINESS in solver.settings.objectives and TARDINESS not in source.figures:
            axes = (*axes, tardiness_axis(result.shop))
        for axis in (axis for axis in axes if axis.name not in result.figures):
            try:
                if solver.registry is None:
                    raise InputError("the plugins are still loading")
                from fjsp_desktop.solver.objectives import with_objectives

                result = with_objectives(result, [axis.name], solver.registry, parameters)
            except FjspError as error:
                failures[axis] = error
        known = tuple(axis for axis in axes if axis not in failures)
        return ManualChange(NamedSchedule(name, result, known), failures)

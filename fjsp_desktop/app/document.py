"""The open project: the one owner of the state that the window's views show and change."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from fjsp_desktop.app import plan_start
from fjsp_desktop.app.events import Event
from fjsp_desktop.app.plan_commands import PlanCommands
from fjsp_desktop.app.rule_planner import RulePlanner
from fjsp_desktop.app.selection import Selection
from fjsp_desktop.app.solver_settings import SolverSettings
from fjsp_desktop.app.undo import UndoHistory
from fjsp_desktop.files.project import Project, save_project
from fjsp_desktop.model import Shop, ShopError
from fjsp_desktop.results import (
    Ending,
    Front,
    Result,
    SavedResults,
    Settings,
    run_history,
)
from fjsp_desktop.results.axes import TARDINESS, tardiness_axis
from fjsp_desktop.results.plan_changes import start_front
from fjsp_desktop.results.rule_gains import RulePlanSource, no_rule_plan
from fjsp_desktop.results.saved_results import FIRST_PLAN
from fjsp_desktop.timing import Schedule, require_complete
from fjsp_desktop.timing.replanning import with_old_delay, with_old_plan


class RunRequest(NamedTuple):
    """What to solve, how, and the front to go on from."""

    shop: Shop
    settings: Settings
    start_from: Front | None


class _Run(NamedTuple):
    shop: Shop
    keep_searching: bool
    start_from: Front | None


class Document:
    """A shop with its undo history, the solver's settings, the results and the project's file.

    Views call its commands and listen to its events; they keep none of this state themselves.
    It starts no thread: whoever listens to `run_started` searches, and calls `finish_run`.
    """

    def __init__(self, shop: Shop | None = None) -> None:
        self.changed = Event()
        """Anything that a project stores, or its path."""
        self.shop_changed = Event()
        self.replaced = Event()
        """Another project has taken this one's place. `shop_changed` follows."""
        self.input_wanted = Event()
        """A view should now commit what the user is typing."""
        self.run_started, self.run_ended, self.run_refused = Event(), Event(), Event()
        self.history, self.solver = UndoHistory(), SolverSettings()
        self.selection = Selection(self.history)
        self.plan = PlanCommands(self.history, self.selection, self.solver)
        self.path: Path | None = None
        self.refusal: ShopError | None = None
        """Why the last run was refused."""
        self._run: _Run | None = None
        self._first_plan: Result | None = None
        self._saved_runs: set[Result] = set()
        self._saved_work: object = None
        self._planner: tuple[object, RulePlanner] | None = None
        self.history.shop_changed.connect(self._follow_shop)
        self.selection.choice_changed.connect(self.changed.emit)
        self.solver.changed.connect(self.changed.emit)
        self.open_shop(shop or Shop())

    @property
    def shop(self) -> Shop:
        return self.history.shop

    @property
    def results(self) -> SavedResults:
        return self.selection.saved

    @property
    def chosen(self) -> Schedule | None:
        return self.results.chosen

    @property
    def shown_result(self) -> Result | None:
        """The result of the run on screen."""
        return run.result if (run := self.results.shown_run) else None

    @property
    def project(self) -> Project:
        """Everything as it is now. It is immutable, so any thread may save it."""
        return Project(self.shop, self.solver.settings, self.results)

    @property
    def rule_planner(self) -> RulePlanner | None:
        """What dispatches by the rule to compare with; None while the plugins are loading."""
        registry, rule = self.solver.registry, self.results.rule
        if registry is None:
            return None
        given = self.solver.settings.parameters.items()
        parameters = {key: value for key, value in given if key.startswith(f"{rule}.")}
        key = id(registry), rule, parameters
        if self._planner is None or self._planner[0] != key:
            self._planner = key, RulePlanner(registry, rule, parameters)
        return self._planner[1]

    @property
    def title(self) -> str:
        """What the user calls it."""
        return self.path.stem if self.path else self.shop.name or "Untitled"

    @property
    def is_modified(self) -> bool:
        """Whether work would be lost that pressing Run does not bring back."""
        return self._work != self._saved_work

    @property
    def is_running(self) -> bool:
        return self._run is not None

    @property
    def shows_first_plan(self) -> bool:
        """Whether the chosen schedule only stands in for the result of the run under way."""
        return self._first_plan is not None and self.chosen is self._first_plan.front[0]

    def open(self, project: Project, path: Path | None = None, *, saved: bool = True) -> None:
        """Put another project in this one's place. A run under way is dropped."""
        self.finish_run(None)
        self.history.start(project.shop)
        self.plan.forget()
        self.solver.load(project.settings, project.shop)
        self.selection.load(project.results)
        self.path, self._saved_work = path, self._work if saved else None
        self._saved_runs = {run.result for run in self.results.runs}
        self.replaced.emit()
        self._follow_shop()

    def open_shop(self, shop: Shop) -> None:
        """Start a project without results. The solver's settings carry over."""
        self.open(Project(shop, self.solver.suited_to(shop)))

    def save(self, path: Path) -> None:
        """Write the project, which from then on belongs to that file. Raises `InputError`."""
        self.commit_input()
        save_project(self.project, path)
        self.mark_saved(path.absolute())

    def mark_saved(self, path: Path | None) -> None:
        """Note that the file holds everything."""
        self.path, self._saved_work = path, self._work
        self._saved_runs = {run.result for run in self.results.runs}
        self.changed.emit()

    def note_export(self) -> None:
        """A run that has been handed out counts as work, so closing asks before it is lost."""
        runs = self.results.shown_run, self.results.origin(self.chosen)
        if any(run and run.result not in self._saved_runs for run in runs):
            self._saved_work = None
            self.changed.emit()

    def commit_input(self) -> None:
        """Take whatever is being typed into the shop. Call it before reading the shop to edit."""
        self.input_wanted.emit()

    def edit(self, shop: Shop, text: str) -> None:
        """Go on to a shop in one undo step, which the Edit menu calls `text`."""
        self.commit_input()
        self.history.push(shop, text)

    def set_plan_start(self, start: datetime | None) -> None:
        """Date a shop that has no calendar, and its results with it, in one undo step."""
        self.commit_input()
        if self.shop.uses_dates or start == self.shop.start:
            return
        copies = plan_start.with_start(self.results, start)
        originals = {copy: original for original, copy in copies.items()}

        def undo() -> None:
            self.selection.edit(plan_start.substitute(self.results, originals))

        def redo() -> None:
            self.selection.edit(plan_start.substitute(self.results, copies))

        self.history.push(replace(self.shop, start=start), "plan start", effects=(undo, redo))
        redo()

    def rule_plans(self) -> RulePlanSource:
        """The plans for an export to compare with. Any thread may ask for them."""
        return planner.plan_if_any if (planner := self.rule_planner) else no_rule_plan

    def choose_rule(self, name: str) -> None:
        """Name the dispatching rule that schedules are compared with."""
        self.selection.edit(replace(self.results, rule=name))

    def start_run(self, *, keep_searching: bool = False) -> None:
        """Have the shop solved, unless a run is under way or the shop has problems.

        With an adopted plan, the run starts from that plan and counts what it moves.
        """
        if self.is_running:
            return
        self.commit_input()
        try:
            require_complete(self.shop)
        except ShopError as error:
            self.refusal = error
            self.run_refused.emit()
        else:
            shop, front = self.shop, None
            if adopted := self.results.adopted:
                shop = with_old_delay(with_old_plan(shop, adopted), adopted)
                front = start_front(adopted)
            self._run = _Run(shop, keep_searching, front)
            self.run_started.emit()

    def show_first_plan(self, schedule: Schedule | None) -> None:
        """Show a dispatched plan while the solver is being prepared. Its result replaces it."""
        progress = self.selection.progress
        if schedule and self._run and not self._first_plan and not (progress and progress.history):
            self._first_plan = Result(
                _with_lateness(schedule), self.solver.settings, Ending.STOPPED
            )
            saved = run_history.add_run(self.results, self._first_plan)
            self.selection.edit(run_history.rename_run(saved, len(saved.runs) - 1, FIRST_PLAN))

    def run_request(self) -> RunRequest:
        """What the run under way is to do. Ask once the plugins are loaded."""
        assert self._run, "no run is under way"
        (shop, keep_searching, front), runs = self._run, self.results.runs
        runs = tuple(run for run in runs if run.result is not self._first_plan)
        settings = self.solver.settings
        if keep_searching and (shown := self.shown_result):
            settings, front = self.solver.for_continuing(len(runs)), shown.front
        elif front is None and runs and runs[-1].result.shop != shop:
            front = runs[-1].result.front
        settings = self.solver.for_shop(settings, shop)
        return RunRequest(shop, replace(settings, limits=self.results.limits_for(shop)), front)

    def finish_run(self, result: Result | None) -> None:
        """End the run under way. A result that has schedules is kept and shown."""
        was_running, self._run = self.is_running, None
        first, self._first_plan = self._first_plan, None
        try:
            if result and result.front:
                self.selection.rival = self.selection.progress = None
                runs = tuple(run for run in self.results.runs if run.result is not first)
                saved = replace(self.results, runs=runs, shown=None) if first else self.results
                self.selection.edit(run_history.add_run(saved, result))
            elif first:
                self.changed.emit()
        finally:
            self.selection.set_progress(None)
            if was_running or result:
                self.run_ended.emit()

    def replan(self, shop: Shop, old_plan: Schedule) -> None:
        """Go on to a shop in which part of the old plan has happened, and solve the rest."""
        if not self.is_running:
            shop, front = self.plan.replan(shop, old_plan)
            self._run = _Run(shop, False, front)
            self.run_started.emit()

    @property
    def _work(self) -> object:
        return self.shop, [(entry.name, entry.schedule) for entry in self.results.shortlist]

    def _follow_shop(self) -> None:
        self.selection.follow_shop()
        self.solver.follow_shop(self.shop)
        self.plan.follow_shop()
        self.shop_changed.emit()
        self.changed.emit()


def _with_lateness(schedule: Schedule) -> Front:
    """A front of one schedule, with its tardiness worked out here, as no plugin may be loaded."""
    shop, front = schedule.shop, start_front(schedule)
    if not shop.has_due_dates:
        return front
    scored = schedule.with_figures({TARDINESS: schedule.weighted_tardiness})
    return Front(shop, (*front.axes, tardiness_axis(shop)), (scored,))

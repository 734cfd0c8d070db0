"""The plots, tied to the user's choice."""

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.app.selection import Selection
from fjsp_desktop.gui.pareto import Overlay, ParetoPanel, PlotData
from fjsp_desktop.gui.pareto.plot_data import MarkedRows
from fjsp_desktop.model import Shop
from fjsp_desktop.results import Axis, Front, NamedRun, core_axes, manual_schedules
from fjsp_desktop.results.axes import MAKESPAN
from fjsp_desktop.results.comparison import figure, same_units, values_on
from fjsp_desktop.results.figure_format import FigureFormat, lateness_text
from fjsp_desktop.results.wording import capitalised
from fjsp_desktop.timing import Schedule


class FrontPlot(ParetoPanel):
    """The front on screen or the one being searched for, then the overlays, then the extras.

    An extra is one of the user's own schedules, or the chosen one or its rival when it is from a
    run that is not drawn.
    """

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._selection = selection
        self._schedules: list[Schedule | None] = []
        self._extras: list[Schedule] = []
        self._own: list[Schedule] = []
        selection.changed.connect(self._refill)
        selection.progress_changed.connect(self._refill)
        selection.choice_changed.connect(self._follow)
        self.picked.connect(self._choose)
        self.compared.connect(self._compare)

    def _choose(self, row: int) -> None:
        if schedule := self._schedules[row]:
            self._selection.choose(schedule)

    def _compare(self, row: int) -> None:
        self._selection.compare(self._schedules[row])

    def _marked(self) -> tuple[Schedule | None, Schedule | None]:
        return self._selection.saved.chosen, self._selection.rival

    def _marked_rows(self) -> MarkedRows:
        drawn = self._schedules
        chosen, rival = (drawn.index(s) if s and s in drawn else None for s in self._marked())
        return MarkedRows(chosen, rival, self._remark(chosen))

    def _remark(self, row: int | None) -> str:
        """What the chosen schedule costs against the recommended one, where no card says so."""
        front = self._selection.front
        if self._selection.progress or not front or row is None or row >= len(front):
            return ""
        picks = self._selection.saved.picks(front)
        pair = front.values[[row, picks.recommended]].tolist()
        costs = FigureFormat.of(front[row]).costs(front.axes, *pair)
        return "" if row in picks else capitalised(", ".join(costs))

    def _find_extras(self, drawn: list[Schedule | None]) -> list[Schedule]:
        wanted = () if self._selection.progress else dict.fromkeys([*self._own, *self._marked()])
        return [schedule for schedule in wanted if schedule and schedule not in drawn]

    def _follow(self) -> None:
        drawn = self._schedules[: len(self._schedules) - len(self._extras)]
        if self._find_extras(drawn) != self._extras:
            self._refill()
        else:
            self.mark(self._marked_rows())

    def _refill(self) -> None:
        selection, saved = self._selection, self._selection.saved
        axes, values, self._schedules = self._main()
        tables, overlays = [values], []
        shop = (
            selection.front.shop if selection.front and not selection.progress else selection.shop
        )
        for number, run in enumerate(saved.runs):
            if self._is_overlaid(run, axes):
                other, first = run.result.front, len(self._schedules)
                overlays.append(Overlay(run.name, range(first, first + len(other)), number))
                tables.append(values_on(other, axes, shop))
                self._schedules += other.schedules
        self._own = [entry.schedule for entry in manual_schedules.manual_entries(saved)]
        self._extras = self._find_extras(self._schedules)
        tables += [
            np.array([[figure(selection.saved.named(s), a, shop) for a in axes]])
            for s in self._extras
        ]
        self._schedules += self._extras
        starred, run_shown = {e.schedule for e in saved.shortlist}, saved.shown_run
        front, words = None if selection.progress else selection.front, self._words(values)
        shown = [column for column, axis in enumerate(axes) if words.shows(axis)]
        data = PlotData(
            tuple(axes[column] for column in shown),
            np.vstack(tables)[:, shown],
            len(values),
            self._describe,
            words,
            name=run_shown.name if run_shown and not selection.progress else "This run",
            limits=saved.limits,
            titles=saved.titles(front) if front else {},
            starred=tuple(row for row, s in enumerate(self._schedules) if s in starred),
            overlays=tuple(overlays),
            live=selection.progress is not None,
        )
        self.show_data(data, self._marked_rows())

    def _main(self) -> tuple[tuple[Axis, ...], NDArray[np.float64], list[Schedule | None]]:
        selection = self._selection
        if progress := selection.progress:
            axes = progress.axes or core_axes(selection.shop)
            points = progress.history[-1].points if progress.history else np.empty((0, len(axes)))
            return axes, points, [None] * len(points)
        chosen = selection.saved.chosen
        axes = selection.saved.named(chosen).axes if chosen else core_axes(Shop())
        front = selection.front or Front(Shop(), axes, ())
        return front.axes, front.values, list(front)

    def _is_overlaid(self, run: NamedRun, axes: tuple[Axis, ...]) -> bool:
        """While a run is under way, the one that was on screen stays behind it."""
        front, selection = run.result.front, self._selection
        shown = run is selection.saved.shown_run
        wanted = selection.progress is not None if shown else run.result in selection.overlaid
        return wanted and len(front) > 0 and same_units(front.axes, axes)

    def _words(self, values: NDArray[np.float64]) -> FigureFormat:
        drawn = [schedule for schedule in self._schedules if schedule]
        if self._selection.progress or not drawn:
            longest = float(values[:, MAKESPAN].max(initial=0.0))
            return FigureFormat.for_plan(self._selection.shop, longest)
        return FigureFormat.shared_by(drawn)

    def _describe(self, row: int) -> str:
        data, schedule = self.data, self._schedules[row]
        assert data is not None
        if schedule is None:
            return "\n".join(["Found so far", *data.words.lines(data.axes, data.values[row])])
        entry = self._selection.saved.named(schedule)
        note = "Ctrl+click to compare" if data.allowed[row] else "Breaks a limit"
        values = (schedule.figures[axis.name] for axis in entry.axes)
        lines = FigureFormat.of(schedule).lines(entry.axes, values)
        return "\n".join(filter(None, [entry.name, lateness_text(schedule), *lines, note]))

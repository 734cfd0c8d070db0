"""The list of runs, with their best values and a metric on one scale."""

import math
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPen, QPixmap, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QMessageBox, QPushButton, QVBoxLayout, QWidget

from fjsp_desktop.app.selection import Selection
from fjsp_desktop.gui.look import icon, plain_label, tip
from fjsp_desktop.gui.look.text import message_box
from fjsp_desktop.gui.pareto import plot_colours
from fjsp_desktop.gui.schedules.metric_worker import MetricWorker
from fjsp_desktop.gui.schedules.schedule_lists import marked_earlier
from fjsp_desktop.gui.schedules.sortable_model import Cell, Column, figure_column, number_column
from fjsp_desktop.gui.schedules.sortable_table import SortableTable
from fjsp_desktop.results import Axis, Ending, Result, run_history
from fjsp_desktop.results.comparison import same_units, values_on
from fjsp_desktop.results.figure_format import FigureFormat
from fjsp_desktop.results.wording import counted

if TYPE_CHECKING:
    from fjsp_desktop.plugin_host import Registry

_HINT = "Tick a run to draw it behind the one on screen."
_ENDINGS = {Ending.STOPPED: ", stopped", Ending.FAILED: ", ended by a fault"}


class RunList(QWidget):
    """A click shows a run, and a tick overlays it. The rows of its table are `Result`s."""

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._selection, self.scores = selection, MetricWorker(self)
        self._registry: Registry | None = None
        self._metrics: dict[str, Any] = {}
        self._names: dict[Result, str] = {}
        self.table = SortableTable("Runs", "Each run is kept here, to compare with later ones.")
        self.metric_box, self.remove, self.note = QComboBox(), QPushButton("Remove"), plain_label()
        self._lay_out()
        self.table.picked.connect(self._show_run)
        self.table.toggled.connect(self._toggle)
        self.table.renamed.connect(self._rename)
        self.remove.clicked.connect(self._ask_to_remove)
        for event in (
            selection.changed,
            selection.outdated_changed,
            self.scores.ready,
            self.metric_box.activated,
        ):
            event.connect(self._refill)

    def _lay_out(self) -> None:
        self.metric_box.setAccessibleName("Metric that compares the runs")
        self.metric_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.metric_box.hide()
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.remove.setAccessibleName("Remove the run on screen")
        self.note.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.note.setWordWrap(True)
        footer, layout = QHBoxLayout(), QVBoxLayout(self)
        footer.setContentsMargins(6, 0, 6, 6)
        footer.addWidget(self.note, 1)
        footer.addWidget(self.metric_box)
        footer.addWidget(self.remove)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        layout.addLayout(footer)

    def set_registry(self, registry: "Registry") -> None:
        """Offer this registry's metrics."""
        from fjsp_desktop.plugin_host import Kind

        if registry is self._registry:
            return
        self._registry, self._metrics = registry, registry.components(Kind.METRIC)
        wanted = self.metric_box.currentData() or "hv"
        self.metric_box.clear()
        for name, metric in self._metrics.items():
            self.metric_box.addItem(metric.label, name)
        self.metric_box.setCurrentIndex(max(self.metric_box.findData(wanted), 0))
        self._refill()

    def showEvent(self, event: QShowEvent) -> None:
        self._refill()

    def _refill(self) -> None:
        if not self.isVisible():
            return
        saved, shown = self._selection.saved, self._selection.saved.shown_run
        self._names = {run.result: run.name for run in saved.runs}
        columns = [Column(" ", self._tick, hint=_HINT), Column("Run", self._name, editable=True)]
        if front := self._selection.front:
            words = FigureFormat.shared_by([r.front[0] for r in self._names if r.front])
            for axis in words.listed(front.axes):
                bests = {result: _best(result, axis) for result in self._names}
                hint = f"The run's best {words.label(axis).lower()}"
                columns.append(figure_column(axis, words, bests, hint))
        score = self._score_column()
        self.table.fill([*columns, *score], list(self._names)[::-1])
        self.table.follow(shown.result if shown else None)
        self.metric_box.setVisible(bool(score))
        self.remove.setEnabled(shown is not None)
        several = _HINT if len(saved.runs) > 1 else "Edit the shop and run again, to compare."
        state = "Measuring…" if self.scores.busy else self.scores.fault
        self.note.setText(state if score and state else several)

    def _score_column(self) -> list[Column]:
        """A metric is relative, so it says nothing of a single run."""
        metric, front = self._metrics.get(self.metric_box.currentData()), self._selection.front
        if not (self._registry and metric and front and len(self._names) > 1):
            return []
        self.scores.request(self._registry, metric.name, [r.front for r in self._names], front)
        better = "higher" if metric.higher_is_better else "lower"
        hint = f"{metric.description}\nAll runs are on one scale, and {better} is better.".strip()
        self.metric_box.setToolTip(tip(hint))
        scores = {result: self.scores.values.get(result.front, math.nan) for result in self._names}
        return [number_column(f"{metric.label}\n{better} wins", scores, hint)]

    def _can_overlay(self, result: Result) -> bool:
        front = self._selection.front
        return bool(
            front and front is not result.front and same_units(front.axes, result.front.axes)
        )

    def _tick(self, result: Result) -> Cell:
        if result.front is self._selection.front:
            return Cell(key=0, icon=icon("pareto"), hint="On screen")
        if not self._can_overlay(result):
            return Cell(key=3, hint="Its units differ from those of the run on screen.")
        ticked = result in self._selection.overlaid
        box = _tick_box(plot_colours.style(self._index(result) or 0).colour, ticked)
        return Cell(key=2 - ticked, icon=box, hint="Overlaid" if ticked else _HINT)

    def _name(self, result: Result) -> Cell:
        name, found = self._names[result], counted(len(result.front), "schedule")
        how = f"{result.settings.algorithm}, seed {result.settings.seed}"
        took = f"{result.search_seconds:.1f} s{_ENDINGS.get(result.ending, '')}"
        hint = f"{name}\n{found} in {took}\n{how}\nDouble-click to name it."
        cell = Cell(name, self._index(result), hint=hint, draft=name)
        return marked_earlier(cell) if self._selection.is_outdated(result.shop) else cell

    def _index(self, result: Result) -> int | None:
        saved = self._selection.saved
        return next((i for i, run in enumerate(saved.runs) if run.result is result), None)

    def _show_run(self, result: Result) -> None:
        if (index := self._index(result)) not in (None, self._selection.saved.shown):
            self._selection.edit(run_history.show_run(self._selection.saved, index))

    def _toggle(self, result: Result) -> None:
        if self._can_overlay(result):
            self._selection.toggle_overlay(result)

    def _rename(self, result: Result, name: str) -> None:
        if (index := self._index(result)) is not None:
            self._selection.edit(run_history.rename_run(self._selection.saved, index, name))

    def _ask_to_remove(self) -> None:
        if run := self._selection.saved.shown_run:
            question = f"Remove {run.name}? Its starred schedules stay on the shortlist."
            box = message_box(self, "Remove run", question, QMessageBox.Icon.Question)
            box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            box.addButton(QMessageBox.StandardButton.Cancel)
            confirm = box.addButton("Remove", QMessageBox.ButtonRole.AcceptRole)
            confirm.clicked.connect(partial(self._remove, run.result))
            box.open()

    def _remove(self, result: Result) -> None:
        if (index := self._index(result)) is not None:
            self._selection.edit(run_history.remove_run(self._selection.saved, index))


@cache
def _tick_box(colour: str, ticked: bool) -> QIcon:
    """A box in the overlay's colour, so that the list is also the plot's key."""
    picture = QPixmap(64, 64)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(colour), 6))
        painter.setBrush(plot_colours.faded(colour, 255 * ticked))
        painter.drawRoundedRect(7, 7, 50, 50, 8, 8)
        if ticked:
            painter.setPen(QPen(QColor("white"), 8))
            painter.drawPolyline([QPoint(18, 33), QPoint(28, 43), QPoint(46, 21)])
    return QIcon(picture)


def _best(result: Result, axis: Axis) -> float:
    return float(values_on(result.front, [axis]).min()) if len(result.front) else math.nan

"""A limit and an importance slider for each objective."""

import math

from PySide6.QtCore import QObject, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QGridLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSlider,
    QWidget,
)

from fjsp_desktop.app.limit_text import format_limit, parse_limit
from fjsp_desktop.app.selection import Selection
from fjsp_desktop.gui.look import decimal_mark, plain_label
from fjsp_desktop.model import Shop
from fjsp_desktop.results import Axis, Result, SavedResults, run_history
from fjsp_desktop.results.figure_format import FigureFormat
from fjsp_desktop.results.recommendation import within
from fjsp_desktop.results.wording import counted

_WEIGHTS = (0.0, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1.0, 2.0, 4.0, 8.0, 20.0, 100.0)
_WORDS = (
    "None",
    *["Very low"] * 2,
    *["Low"] * 2,
    "Normal",
    *["High"] * 2,
    *["Very high"] * 2,
    "Top",
)
_TYPING_MS = 700


class ObjectiveControls(QObject):
    """One objective's controls. Text that is no number is pointed out, and changes nothing."""

    limited = Signal(str, object)
    weighed = Signal(str, float)

    def __init__(self, axis: Axis, label: str, page: QWidget) -> None:
        super().__init__(page)
        self.axis, self.label, self._shop, self._best = axis, label, Shop(), ""
        self._most: float | None = None
        self.limit, self.slider = QLineEdit(), QSlider(Qt.Orientation.Horizontal)
        self.note, self._word = _muted(""), plain_label()
        self.limit.setAccessibleName(f"{axis.label} at most")
        self.limit.setPlaceholderText("no limit")
        self.limit.setFixedWidth(self.limit.fontMetrics().averageCharWidth() * 18)
        self.slider.setAccessibleName(f"Importance of {axis.label}")
        self.slider.setRange(0, len(_WEIGHTS) - 1)
        self.slider.setPageStep(2)
        self._word.setFixedWidth(max(map(self._word.fontMetrics().horizontalAdvance, _WORDS)) + 4)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_MS)
        self._pause.timeout.connect(self._read_limit)
        self.limit.textEdited.connect(self._wait_for_more)
        self.limit.editingFinished.connect(self._read_limit)
        self.slider.valueChanged.connect(self._slide)

    def add_to(self, grid: QGridLayout) -> None:
        """Take the next two rows of a grid."""
        row, label = grid.rowCount(), plain_label(self.label)
        label.setWordWrap(len(self.label) > 12)
        widgets = label, self.limit, self.slider, self._word
        for column, widget in enumerate(widgets):
            grid.addWidget(widget, row, column)
        self.note.setContentsMargins(0, 0, 0, 5)
        grid.addWidget(self.note, row + 1, 0, 1, len(widgets))

    def show(self, saved: SavedResults, result: Result, words: FigureFormat) -> None:
        """Show the limit, the importance, and the best value of the run with its bound."""
        axis, front = self.axis, result.front
        best = float(front.values[:, front.axes.index(axis)].min())
        gap = words.gap(axis, best, result.bounds.get(axis.name))
        found = f"Best {words.value(axis, best)}"
        self._shop, self._best = front.shop, f"{found}, {gap}" if gap else found
        most = saved.limits.get(axis.name)
        if most != self._most or (self._typed() != most and not self.limit.hasFocus()):
            self._most = most
            self.limit.setText(format_limit(most, axis, self._shop, decimal_mark()))
        weight = saved.importance.get(axis.name, 1.0)
        step = min(range(len(_WEIGHTS)), key=lambda step: abs(_WEIGHTS[step] - weight))
        with QSignalBlocker(self.slider):
            self.slider.setValue(step)
        self._word.setText(_WORDS[step])
        self._annotate()

    def _typed(self) -> float | None:
        """The limit in the box: None if it is blank, NaN if it is no number."""
        return parse_limit(self.limit.text(), self.axis, self._shop, decimal_mark())

    def _annotate(self) -> bool:
        typed = self._typed()
        sound = typed is None or math.isfinite(typed)
        wanted = "a date" if self.axis.name == "makespan" and self._shop.start else "a number"
        self.note.setText(self._best if sound else f"“{self.limit.text()[:30]}” is not {wanted}.")
        roles = QPalette.ColorRole
        self.note.setForegroundRole(roles.PlaceholderText if sound else roles.Link)
        return sound

    def _wait_for_more(self) -> None:
        self._pause.start()

    def _read_limit(self) -> None:
        self._pause.stop()
        if self._annotate() and self._typed() != self._most:
            self._most = self._typed()
            self.limited.emit(self.axis.name, self._most)

    def _slide(self, step: int) -> None:
        self.weighed.emit(self.axis.name, _WEIGHTS[step])


class Priorities(QScrollArea):
    """Limits grey out schedules and steer the next run, and importance moves Balanced."""

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._selection = selection
        self.rows: list[ObjectiveControls] = []
        self.setAccessibleName("Limits and priorities")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFrameShape(self.Shape.NoFrame)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setWidgetResizable(True)
        self._build({})
        selection.changed.connect(self._refill)

    def _build(self, labels: dict[Axis, str]) -> None:
        page = QWidget()
        grid = QGridLayout(page)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(2, 1)
        grid.setContentsMargins(6, 4, 6, 4)
        grid.addWidget(_muted("At most"), 0, 1)
        grid.addWidget(_muted("Importance"), 0, 2, 1, 2)
        self.rows = [ObjectiveControls(axis, label, page) for axis, label in labels.items()]
        for row in self.rows:
            row.add_to(grid)
            row.limited.connect(self._limit)
            row.weighed.connect(self._weigh)
        self.tally, self.reset = _muted(""), QPushButton("Reset")
        self.reset.setAccessibleName("Reset the limits and priorities")
        self.reset.clicked.connect(self._reset)
        last = grid.rowCount()
        grid.setRowStretch(last, 1)
        grid.addWidget(self.tally, last + 1, 0, 1, 3)
        grid.addWidget(self.reset, last + 1, 3)
        self.reset.setFixedWidth(self.fontMetrics().horizontalAdvance("Very high") + 4)
        self.setWidget(page)

    def _refill(self) -> None:
        saved, front = self._selection.saved, self._selection.front
        run, words = saved.shown_run, FigureFormat.of(front[0]) if front else None
        labels = {a: words.label(a) for a in words.listed(front.axes)} if front and words else {}
        if list(labels.items()) != [(row.axis, row.label) for row in self.rows]:
            self._build(labels)
        self.reset.setEnabled(bool(saved.limits or saved.importance))
        if front is None or run is None or words is None:
            self.tally.setText("Run the solver to find schedules.")
            return
        for row in self.rows:
            row.show(saved, run.result, words)
        count = within(front.axes, front.values, saved.limits).sum()
        kept = f"{count} of {counted(len(front), 'schedule')} within the limits"
        self.tally.setText(f"{kept}. The next run aims for them." if saved.limits else kept)

    def _limit(self, name: str, most: float | None) -> None:
        limits = {**self._selection.saved.limits, name: most}
        given = {name: most for name, most in limits.items() if most is not None}
        self._selection.edit(run_history.set_limits(self._selection.saved, given))

    def _weigh(self, name: str, weight: float) -> None:
        weights = {**self._selection.saved.importance, name: weight}
        unusual = {name: weight for name, weight in weights.items() if weight != 1}
        self._selection.edit(run_history.set_importance(self._selection.saved, unusual))

    def _reset(self) -> None:
        for row in self.rows:
            row.limit.clear()
        self._selection.edit(
            run_history.set_importance(run_history.set_limits(self._selection.saved, {}), {})
        )


def _muted(text: str) -> QLabel:
    label = plain_label(text)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    label.setWordWrap(True)
    return label

"""The chosen schedule against its rival: the difference in each figure, and what moved."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from fjsp_desktop.app.plan_cards import CardText
from fjsp_desktop.gui.schedules.card import Card
from fjsp_desktop.gui.schedules.sortable_model import Cell, Column, number_column
from fjsp_desktop.gui.schedules.sortable_table import SortableTable
from fjsp_desktop.model import TOLERANCE
from fjsp_desktop.results import Axis, NamedSchedule
from fjsp_desktop.results.axes import MOVED
from fjsp_desktop.results.comparison import Moves, figure
from fjsp_desktop.results.figure_format import FigureFormat, has_share
from fjsp_desktop.results.wording import TimeFormat, counted, format_figure, percent
from fjsp_desktop.timing import Schedule

_MOST_IN_ROW = 6


class DifferenceCards(QWidget):
    """A card that names the two, one for each objective, and one that counts the moves."""

    def __init__(self) -> None:
        super().__init__()
        self.cards: list[Card] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)

    def compare(self, chosen: NamedSchedule, rival: NamedSchedule, moved: Moves) -> None:
        """Say how the chosen schedule differs from its rival."""
        names = CardText(chosen.name, [f"Against {rival.name}"], ["Esc ends the comparison"])
        words = FigureFormat.shared_by([chosen.schedule, rival.schedule])
        words = replace(words, time=TimeFormat.of(chosen.schedule))
        axes = (axis for axis in words.listed(chosen.axes) if axis.name != MOVED)
        figures = [_difference(axis, chosen, rival, words) for axis in axes]
        contents = [names._replace(kind="compare"), *figures, _moved(moved)]
        for column in range(_MOST_IN_ROW):
            self._grid.setColumnStretch(column, int(column < len(contents)))
        while len(self.cards) > len(contents):
            self.cards[-1].hide()
            self.cards.pop().deleteLater()
        while len(self.cards) < len(contents):
            card = Card()
            card.setEnabled(False)
            self._grid.addWidget(card, *divmod(len(self.cards), _MOST_IN_ROW))
            self.cards.append(card)
        for card, content in zip(self.cards, contents, strict=True):
            card.set_content(content)


def _difference(
    axis: Axis, chosen: NamedSchedule, rival: NamedSchedule, words: FigureFormat
) -> CardText:
    value, base = figure(chosen, axis), figure(rival, axis, chosen.schedule.shop)
    if math.isnan(base):
        return CardText(words.label(axis), [words.value(axis, value)], ["Not comparable"])
    figures = [words.change(axis, value, base)]
    if has_share(value, base) and abs(value - base) > TOLERANCE:
        figures.append(percent(value / base - 1))
    own, other = (words.brief(axis, each, max(value, base)) for each in (value, base))
    own = own if words.is_time(axis) else own.removesuffix(f" {axis.unit}")
    return CardText(words.label(axis), figures, [f"{own} vs {other}"], terse_notes=[f"vs {other}"])


def _moved(moved: Moves) -> CardText:
    machines = int(moved.other_machine.sum())
    note = f"{format_figure(machines)} to another machine"
    if moved.unmatched:
        note = f"{format_figure(moved.unmatched)} added or removed"
    return CardText("Changed", [counted(len(moved.first), "operation")], [note])


class MoveList(SortableTable):
    """Each operation that changed, from its place in the rival to that in the chosen schedule."""

    def __init__(self) -> None:
        super().__init__("Changed operations", "No operation has changed.", wide=0)
        self._waiting: tuple[Schedule, Schedule, Moves] | None = None

    def compare(self, chosen: Schedule, rival: Schedule, moved: Moves) -> None:
        """List the moves, once the list is on screen."""
        self._waiting = chosen, rival, moved
        self._catch_up()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def _catch_up(self) -> None:
        """A row is the operation's index in each of the two schedules."""
        if self._waiting is None or not self.isVisible():
            return
        (chosen, rival, moved), self._waiting = self._waiting, None
        rows = list(zip(moved.first.tolist(), moved.second.tolist(), strict=True))
        was = dict(zip(rows, rival.starts[moved.second].tolist(), strict=True))
        now = dict(zip(rows, chosen.starts[moved.first].tolist(), strict=True))
        columns = [
            Column("Operation", partial(_operation, chosen)),
            Column("Machine", partial(_machine, chosen, rival)),
            _start_column("Start was", rival, was, "In the other schedule"),
            _start_column("Start is", chosen, now, "In the chosen schedule"),
        ]
        self.fill(columns, rows)


def _start_column(
    heading: str, schedule: Schedule, starts: Mapping[Any, float], hint: str
) -> Column:
    clock = TimeFormat.of(schedule)
    if clock.start is None:
        return number_column(f"{heading}\n{clock.units.time}", starts, hint)

    def cell(row: object) -> Cell:
        return Cell(clock.brief(starts[row], schedule.makespan), starts[row])

    return Column(heading, cell, numeric=True, hint=hint)


def _operation(schedule: Schedule, pair: tuple[int, int]) -> Cell:
    name = schedule.shop.describe(pair[0])
    return Cell(name, pair[0], hint=name)


def _machine(chosen: Schedule, rival: Schedule, pair: tuple[int, int]) -> Cell:
    now = chosen.shop.machines[chosen.machines[pair[0]]].name
    before = rival.shop.machines[rival.machines[pair[1]]].name
    text = now if now == before else f"{before} → {now}"
    return Cell(text, now == before, hint=text)

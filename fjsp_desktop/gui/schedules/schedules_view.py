"""The Schedules tab."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QStackedLayout, QVBoxLayout, QWidget

from fjsp_desktop.app import Document
from fjsp_desktop.gui.actions import make_action
from fjsp_desktop.gui.gantt import GanttPanel
from fjsp_desktop.gui.schedules.answer_links import AnswerLinks
from fjsp_desktop.gui.schedules.comparison_view import DifferenceCards
from fjsp_desktop.gui.schedules.front_plot import FrontPlot
from fjsp_desktop.gui.schedules.recommendation_cards import RecommendationCards
from fjsp_desktop.gui.schedules.result_banners import (
    NoResultsPage,
    RatesInvitation,
    StaleResultsBanner,
    UnmetLimitsBanner,
)
from fjsp_desktop.gui.schedules.schedule_buttons import ScheduleButtons
from fjsp_desktop.gui.schedules.schedule_lists import EARLIER
from fjsp_desktop.gui.schedules.side_tabs import SideTabs
from fjsp_desktop.results import NamedSchedule
from fjsp_desktop.results.comparison import moves
from fjsp_desktop.timing import Schedule

_SIDE_CHARACTERS, _MOST_SIDE_SHARE = 64, 0.44


class SchedulesView(QWidget):
    """The chosen schedule's chart, under the cards and beside the plot and the lists."""

    rates_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setAccessibleName("Schedules")
        self.document, selection = document, document.selection
        self._selection = selection
        self._charted: tuple[object, ...] = ()
        self.welcome, self._results = NoResultsPage(), QWidget()
        self.earlier, self.out_of_reach = (
            StaleResultsBanner(selection),
            UnmetLimitsBanner(selection),
        )
        self.cards, self.differences, self.commands = (
            RecommendationCards(selection),
            DifferenceCards(),
            ScheduleButtons(selection),
        )
        self.plots, self.tabs, self.gantt = FrontPlot(selection), SideTabs(selection), GanttPanel()
        self.invitation = RatesInvitation()
        self._links = AnswerLinks(document, self.gantt, self.tabs)
        self._lay_out()
        self._actions = self._make_actions()
        for button in (self.welcome.button, self.earlier.button):
            button.clicked.connect(lambda: document.start_run())
        self.cards.clicked.connect(self.plots.setFocus)
        self.cards.late_orders_wanted.connect(self._show_late_orders)
        self.gantt.chart.machine_clicked.connect(self._show_lists)
        self.invitation.linkActivated.connect(self.rates_wanted)
        document.replaced.connect(self._open)
        self.gantt.plan_start_chosen.connect(document.set_plan_start)
        document.shop_changed.connect(lambda: self.gantt.set_shop(document.shop))
        document.solver.reshaped.connect(self._offer_metrics)
        document.run_ended.connect(self._focus_plot)
        selection.entry_removed.connect(self._explain_removal)
        for event in (
            selection.choice_changed,
            selection.outdated_changed,
            selection.progress_changed,
        ):
            event.connect(self._refresh)
        selection.load(selection.saved)  # Every part shows what the document already has.

    def add_banner(self, banner: QWidget) -> None:
        """Put a line above the results."""
        self._body.insertWidget(0, banner)

    def view_actions(self) -> list[QAction | None]:
        """The entries of the View menu, the chart's among them. None is a separator."""
        return [*self._actions, None, *self.gantt.view_actions()]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._selection.rival:
            self._selection.compare(None)
        else:
            super().keyPressEvent(event)

    def _offer_metrics(self) -> None:
        if registry := self.document.solver.registry:
            self.tabs.lists.runs.set_registry(registry)

    def _explain_removal(self) -> None:
        if entry := self._selection.removed:
            self.gantt.chart.say(f"“{entry.name}” is removed. Undo brings it back.")

    def _focus_plot(self) -> None:
        if self.document.chosen and self.isVisible() and not self._is_typing():
            self.plots.setFocus()

    def _is_typing(self) -> bool:
        focused = self.window().focusWidget()
        return bool(focused and focused.testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled))

    def _lay_out(self) -> None:
        if plot_layout := self.plots.layout():
            plot_layout.addWidget(self.invitation)
        self._side = _splitter(Qt.Orientation.Vertical, {self.plots: (200, 1), self.tabs: (350, 2)})
        self._side.setObjectName("plot_over_lists")
        side = self.fontMetrics().averageCharWidth() * _SIDE_CHARACTERS
        self._split = _splitter(
            Qt.Orientation.Horizontal, {self.gantt: (700, 1), self._side: (side, 0)}
        )
        self._split.setObjectName("chart_beside_lists")
        widen = QTimer(self, singleShot=True, interval=0)  # The list is laid out by then.
        widen.timeout.connect(self._widen_for_orders)
        self.tabs.orders.refilled.connect(widen.start)
        self._split.splitterMoved.connect(lambda: widen.blockSignals(True))
        head, body = QHBoxLayout(), QVBoxLayout(self._results)
        self._body = body
        head.addWidget(self.cards, 1)
        head.addWidget(self.differences, 1)
        head.addWidget(self.commands, alignment=Qt.AlignmentFlag.AlignTop)
        body.setContentsMargins(4, 5, 0, 0)
        body.setSpacing(5)
        body.addWidget(self.earlier)
        body.addWidget(self.out_of_reach)
        body.addLayout(head)
        body.addWidget(self._split, 1)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self._results)

    def _make_actions(self) -> list[QAction | None]:
        choose, walk = self.cards.choose, self.plots.walk

        def make(name: str, slot: Callable[[], object]) -> QAction:
            return make_action(name, self, slot)

        self._tall = make("tall_chart", self._refresh)
        self._picks = {
            kind: make(f"choose_{kind.replace(' ', '_')}", partial(choose, kind))
            for kind in ("fastest", "balanced", "greenest", "least late")
        }
        return [
            *self._picks.values(),
            make("previous_schedule", partial(walk, -1)),
            make("next_schedule", partial(walk, 1)),
            None,
            make("star_schedule", self.commands.toggle_star),
            make("name_schedule", self._name_chosen),
            make("compare_schedules", self.commands.toggle_comparison),
            make("edit_limits", self._edit_limits),
            None,
            make("show_orders", partial(self._show_page, self.tabs.orders)),
            make("show_load", partial(self._show_page, self.tabs.load)),
            make("show_work_list", partial(self._show_page, self.tabs.machine)),
            self._tall,
        ]

    def _show_lists(self) -> SideTabs:
        self._tall.setChecked(False)
        self._refresh()
        return self.tabs

    def _show_page(self, page: QWidget) -> None:
        self._show_lists().setCurrentWidget(page)
        page.setFocus()

    def _widen_for_orders(self) -> None:
        """Make room for the list's last columns, unless the user has made the lists narrow."""
        table, (chart, side) = self.tabs.orders.table, self._split.sizes()
        missing = table.horizontalHeader().length() - table.viewport().width()
        more = min(missing, round(_MOST_SIDE_SHARE * (chart + side)) - side)
        is_narrowed = side < self.fontMetrics().averageCharWidth() * (_SIDE_CHARACTERS - 1)
        if more > 0 and table.isVisible() and not is_narrowed:
            self._split.setSizes([chart - more, side + more])

    def _show_late_orders(self) -> None:
        self._show_page(self.tabs.orders)
        self.tabs.orders.show_late()

    def _open(self) -> None:
        """Show a project's first plan as it suits that shop."""
        self.gantt.chart.light(None)
        self.gantt.open_view()
        self.tabs.open_for_shop()

    def _name_chosen(self) -> None:
        self._show_lists().name_chosen()

    def _edit_limits(self) -> None:
        self._show_lists().edit_limits()

    def showEvent(self, event: QShowEvent) -> None:
        self._enable_actions()

    def hideEvent(self, event: QHideEvent) -> None:
        self._enable_actions()

    def _enable_actions(self) -> None:
        for entry in filter(None, self._actions):
            entry.setEnabled(self.document.chosen is not None and self.isVisible())
        front = self._selection.front
        picked = self._selection.saved.picks(front).rows if front else self._picks
        for kind, action in self._picks.items():
            action.setVisible(kind in picked)

    def _refresh(self) -> None:
        chosen, rival, live = (
            self.document.chosen,
            self._selection.rival,
            self._selection.progress is not None,
        )
        self._pages.setCurrentWidget(self._results if chosen or live else self.welcome)
        self.cards.setVisible(rival is None)
        self.differences.setVisible(rival is not None)
        self._side.setVisible(not (chosen and self._tall.isChecked()))
        self.tabs.setVisible(chosen is not None)
        self.gantt.setVisible(chosen is not None)
        self.invitation.setVisible(chosen is not None and not self.document.shop.has_rates)
        self._enable_actions()
        self._chart([self._titled(schedule) for schedule in (chosen, rival) if schedule])

    def _titled(self, schedule: Schedule) -> NamedSchedule:
        entry, earlier = (
            self._selection.saved.named(schedule),
            self._selection.is_outdated(schedule.shop),
        )
        return replace(entry, name=f"{entry.name} · {EARLIER}") if earlier else entry

    def _chart(self, entries: list[NamedSchedule]) -> None:
        charted = tuple((entry.name, entry.schedule) for entry in entries)
        if charted == self._charted:
            return
        is_first, self._charted = not self._charted, charted
        match entries:
            case [chosen, rival]:
                moved = moves(chosen.schedule, rival.schedule)
                self.differences.compare(chosen, rival, moved)
                self.tabs.lists.moves.compare(chosen.schedule, rival.schedule, moved)
                self.gantt.set_comparison(chosen, rival)
            case [chosen]:
                self.gantt.set_schedule(chosen.schedule, chosen.name)
            case _:
                self.gantt.set_schedule(None)
        if is_first:
            self.tabs.open_for_shop()


def _splitter(orientation: Qt.Orientation, sizes: dict[QWidget, tuple[int, int]]) -> QSplitter:
    """Each widget has its first size, and its share of any further room."""
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=6)
    for index, (widget, (_, stretch)) in enumerate(sizes.items()):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, stretch)
    splitter.setSizes([size for size, _ in sizes.values()])
    return splitter

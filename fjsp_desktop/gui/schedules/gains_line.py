"""The line that says what the chosen schedule gains over a dispatching rule."""

import threading
import time
from concurrent.futures import CancelledError
from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QActionGroup, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QTabWidget, QToolButton, QWidget

from fjsp_desktop.app import Document
from fjsp_desktop.app.rule_planner import RulePlanner
from fjsp_desktop.gui.background_task import Task
from fjsp_desktop.gui.look import menu_text, plain_label, sentence, tip
from fjsp_desktop.gui.solver.plugin_loader import plugin_files
from fjsp_desktop.model import FjspError, Shop
from fjsp_desktop.results.rule_gains import NO_DIFFERENCE, RulePlan, against, gains
from fjsp_desktop.results.wording import one_line

_GAP = 8
_ARROW_ROOM = "  "
_DELAY_MS = 150
"""The chart is painted first, since dispatching holds up the interpreter."""


class GainsLine(QWidget):
    """A button that chooses the rule, and as many of the differences as there is room for."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._parts: tuple[str, ...] = ()
        self._asked: tuple[RulePlanner, Shop] | None = None
        self._tasks: list[Task] = []
        self._fault = ""
        self._soon = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._soon.timeout.connect(self._dispatch)
        self.button, self.label, self.menu = QToolButton(autoRaise=True), plain_label(), QMenu(self)
        self._rules = QActionGroup(self)
        self.button.setMenu(self.menu)
        self.button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.button.setToolTip("Choose the dispatching rule to compare with")
        self.menu.setToolTipsVisible(True)
        self.menu.aboutToShow.connect(self._offer_rules)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(2 * _GAP, 0, 0, 0)
        layout.setSizeConstraint(QHBoxLayout.SizeConstraint.SetNoConstraint)
        layout.setSpacing(4)
        layout.addWidget(self.button)
        layout.addWidget(self.label, 1)
        selection = document.selection
        for event in selection.choice_changed, selection.progress_changed, document.solver.changed:
            event.connect(self._refresh)
        self._refresh()

    def stand_beside(self, tabs: QTabWidget, page: QWidget) -> None:
        """Take the free room beside some tabs while one page is open, where it costs no height."""
        tabs.setCornerWidget(self)
        tabs.currentChanged.connect(lambda: self.setVisible(tabs.currentWidget() is page))
        self.setVisible(tabs.currentWidget() is page)

    def sizeHint(self) -> QSize:
        if isinstance(tabs := self.parentWidget(), QTabWidget):
            taken = tabs.tabBar().sizeHint()
            return QSize(max(tabs.width() - taken.width() - _GAP, 0), taken.height())
        return super().sizeHint()

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_text()

    def end(self) -> None:
        """Stop dispatching, and wait for the threads."""
        self._soon.stop()
        for task in self._tasks:
            task.end()

    def _refresh(self) -> None:
        document = self._document
        chosen, planner = document.chosen, document.rule_planner
        is_idle = document.selection.progress is None and not document.shows_first_plan
        for widget in (self.button, self.label):
            widget.setVisible(bool(chosen and planner and is_idle))
        if not (chosen and planner and is_idle):
            self._call_off()  # A search needs the cores and the interpreter lock.
            self._asked = None
            return
        name, rules = planner.rule_for(chosen.shop), document.solver.components("rule")
        label = one_line(rules[name].label if name in rules else name)
        self.button.setText(menu_text(against(label)) + _ARROW_ROOM)
        if plan := planner.known(chosen.shop):
            self._say(gains(chosen, plan).parts or (NO_DIFFERENCE,))
            return
        if not (self._asked and self._asked[0] is planner and self._asked[1] is chosen.shop):
            self._asked, self._fault = (planner, chosen.shop), ""
            self._soon.start()
        self._say((self._fault or "working it out…",))

    def _say(self, parts: tuple[str, ...]) -> None:
        self._parts = tuple(map(one_line, parts))
        self.label.setToolTip(tip("\n".join(parts)))
        self.label.setAccessibleName(f"{self.button.text().rstrip()}: {', '.join(parts)}")
        self._fit_text()

    def _fit_text(self) -> None:
        metrics, parts = self.label.fontMetrics(), self._parts
        room = self.width() - self.button.sizeHint().width() - 3 * _GAP
        while len(parts) > 1 and metrics.horizontalAdvance(", ".join(parts)) > room:
            parts = parts[:-1]
        self.label.setText(metrics.elidedText(", ".join(parts), Qt.TextElideMode.ElideRight, room))

    def _call_off(self) -> None:
        self._soon.stop()
        for task in self._tasks:
            task.drop()
            task.interrupt()

    def _dispatch(self) -> None:
        assert self._asked
        (planner, shop), stop = self._asked, threading.Event()

        def checkpoint() -> None:
            time.sleep(0)  # Hands over the interpreter lock, for which painting would have to wait.
            if stop.is_set():
                raise CancelledError

        self._call_off()
        is_plugin = plugin_files(planner.registry).__contains__
        task = Task(lambda _: planner.plan(shop, checkpoint), is_plugin, stop.set)
        task.succeeded.connect(self._refresh)
        task.failed.connect(self._fail)
        self._tasks = [*(each for each in self._tasks if each.isRunning()), task]
        task.begin()

    def _fail(self, error: BaseException) -> None:
        if not isinstance(error, FjspError):
            raise RuntimeError("dispatching by a rule failed") from error
        if not self._soon.isActive():
            self._fault = sentence(error)
            self._refresh()

    def _offer_rules(self) -> None:
        document = self._document
        chosen, planner = document.chosen, document.rule_planner
        self.menu.clear()
        if not (chosen and planner):
            return
        for name, rule in document.solver.components("rule").items():
            action = self.menu.addAction(menu_text(one_line(rule.label)))
            action.setObjectName(f"against_{name}")
            action.setToolTip(tip(rule.description))
            action.setCheckable(True)
            action.setChecked(name == planner.rule_for(chosen.shop))
            action.triggered.connect(partial(document.choose_rule, name))
            self._rules.addAction(action)
        self.menu.addSeparator()
        compare = self.menu.addAction("Show the rule's plan beside this one")
        compare.setObjectName("compare_with_rule")
        compare.setEnabled((plan := planner.known(chosen.shop)) is not None)
        if plan:
            compare.triggered.connect(partial(self._compare, plan))

    def _compare(self, plan: RulePlan) -> None:
        self._document.plan.compare_with(plan.schedule, plan.rule)

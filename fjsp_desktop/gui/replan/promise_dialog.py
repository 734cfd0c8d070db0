"""Asking whether a new order can be promised for a date."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QDialogButtonBox, QPushButton, QWidget

from fjsp_desktop.gui.background_task import Task
from fjsp_desktop.gui.editor.form_dialog import FormDialog
from fjsp_desktop.gui.editor.order_form import OrderFields
from fjsp_desktop.gui.look import sentence
from fjsp_desktop.gui.look.wait_cursor import wait_cursor
from fjsp_desktop.gui.replan.time_field import TimeField
from fjsp_desktop.model import FjspError, InputError, Shop
from fjsp_desktop.results.promise import Promise, promise
from fjsp_desktop.results.wording import TimeFormat, counted
from fjsp_desktop.timing import Schedule

if TYPE_CHECKING:
    from fjsp_desktop.plugin_host import Registry

_SEARCH_SECONDS = 4.0


class PromiseDialog(FormDialog):
    """Once it is accepted, `schedule` has the order, due on the date that was promised.

    A date that costs others time is answered at once, and again if the solver finds a cheaper way.
    """

    def __init__(
        self,
        shop: Shop,
        plan: Schedule,
        clock: TimeFormat,
        now: float,
        registry: "Registry | None",
        parent: QWidget,
    ) -> None:
        super().__init__("Promise an order", parent)
        self._shop, self._plan, self._registry = shop, plan, registry
        self._search: Task | None = None
        self._answer: Promise | None = None
        self.schedule: Schedule | None = None
        self.fields = OrderFields(shop, self.form, "promise")
        self.now = TimeField(clock, "promise_from", "Not before")
        self.now.set_time(now)
        self.add_field("N&ot before", self.now)
        self.ok.setText("Check")
        self.harmless, self.rushed = QPushButton(autoDefault=False), QPushButton(autoDefault=False)
        for button in (self.harmless, self.rushed):
            self.buttons.addButton(button, QDialogButtonBox.ButtonRole.ActionRole)
            button.clicked.connect(partial(self._take, rushed=button is self.rushed))
        self.outcome.setMinimumHeight(self.fontMetrics().lineSpacing() * 6)
        self.fields.changed.connect(self._forget)
        self.now.changed.connect(self._forget)
        self.finished.connect(self._stop_search)
        self._forget()

    def accept(self) -> None:
        """OK only checks. The order is taken with one of the buttons that the answer brings."""
        self._forget()
        try:
            with wait_cursor():
                shop = self.fields.entry.added_to(self._shop, self.now.time)
                answer = promise(
                    self._plan, shop, len(shop.jobs) - len(self._shop.jobs), self.now.time
                )
        except InputError as error:
            self.tell(sentence(error))
            return
        if self._registry and answer.delays and answer.is_possible:
            self._look_for_cheaper(answer, self._registry)
        self._show(answer)

    def _look_for_cheaper(self, answer: Promise, registry: "Registry") -> None:
        from fjsp_desktop.app.promise_search import cheapened
        from fjsp_desktop.solver import Stop

        stop = Stop()
        search = partial(cheapened, answer, self._plan, self.now.time, registry, _SEARCH_SECONDS)
        self._search = Task(lambda _: search(stop), ask_to_stop=stop.request)
        self._search.succeeded.connect(self._end_search)
        self._search.failed.connect(self._end_failed_search)
        self._search.begin()

    def _end_search(self, answer: Promise) -> None:
        self._search = None
        self._show(answer)

    def _end_failed_search(self, error: BaseException) -> None:
        """The first answer stands, as when the user has disabled the default solver."""
        if self._answer:
            self._end_search(self._answer)
        if not isinstance(error, FjspError):
            raise RuntimeError("the search for a cheaper promise failed") from error

    def _stop_search(self) -> None:
        if self._search:
            self._search.drop()
        self._search = None

    def _show(self, answer: Promise) -> None:
        self._answer, clock = answer, TimeFormat.of(answer.schedule)
        self.tell(str(answer) + "\nLooking for a cheaper way…" * bool(self._search))
        self.rushed.hide()
        self.harmless.setText(f"Accept for {clock.due(answer.accepted().shop.dues[-1])}")
        self.harmless.show()
        if answer.rushed and answer.is_possible and answer.due is not None:
            others = counted(len(answer.delays), "order")
            self.rushed.setText(f"Accept for {clock.due(answer.due)}, delaying {others}")
            self.rushed.show()

    def _forget(self) -> None:
        self._stop_search()
        self._answer = None
        self.harmless.hide()
        self.rushed.hide()
        self.tell("Check finds the earliest date. Nothing changes until you accept the order.")

    def _take(self, *, rushed: bool) -> None:
        if self._answer:
            self.schedule = self._answer.accepted(rushed=rushed)
            super().accept()

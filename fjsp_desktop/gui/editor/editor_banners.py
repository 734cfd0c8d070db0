"""The banners under the table, which ask about dates, rates and other orders."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton

from fjsp_desktop.app.shop_table import date_cells
from fjsp_desktop.app.shop_table.shop_grid import CellAddress
from fjsp_desktop.files.dates import DateOrder, both_ways, spoken_day
from fjsp_desktop.gui.editor.table_controller import TableController
from fjsp_desktop.gui.look import icon, plain_label
from fjsp_desktop.model import Field
from fjsp_desktop.model.edits.orders import apply_changes, changes_for_other_orders
from fjsp_desktop.model.generate import with_made_up_rates

_ANSWERS = {DateOrder.DAY_FIRST: "&Day first", DateOrder.MONTH_FIRST: "&Month first"}


class DateBanner(QFrame):
    """Asks whether 03/04/2027 is day-first or month-first, and then when the plan starts."""

    start_wanted = Signal()

    def __init__(self, controller: TableController) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._controller = controller
        self._sign, self.text = QLabel(), plain_label()
        self.text.setWordWrap(True)
        self.answers = {order: QPushButton() for order in DateOrder}
        self.start = QPushButton("Set the plan's st&art…")
        self.start.clicked.connect(self.start_wanted)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 3, 3, 3)
        layout.addWidget(self._sign)
        layout.addWidget(self.text, 1)
        for order, button in self.answers.items():
            button.clicked.connect(lambda _=False, order=order: self._choose_order(order))
            layout.addWidget(button)
        layout.addWidget(self.start)
        self.hide()

    def refresh(self) -> None:
        """Show or hide the banner, as the shop needs."""
        shop = self._controller.shop
        text = next(date_cells.ambiguous_dates(shop), "")
        lacks_start = date_cells.lacks_start(shop)
        for order, dated in both_ways(text, shop.start).items():
            self.answers[order].setText(f"{_ANSWERS[order]}: {spoken_day(dated.day)}")
        for button in self.answers.values():
            button.setVisible(bool(text))
        self.start.setVisible(not text)
        self.text.setText(
            f"Which day is “{text}”? The answer holds for all such dates."
            if text
            else "To plan with dates, say when the plan starts."
        )
        if text or lacks_start:
            self._sign.setPixmap(icon("calendar").pixmap(16))
        self.setVisible(bool(text) or lacks_start)

    def _choose_order(self, order: DateOrder) -> None:
        controller = self._controller
        controller.show(replace(controller.grid, date_order=order))
        controller.apply(date_cells.resolve_dates(controller.shop, order), f"read dates {order}")
        controller.view.setFocus()


class PartBanner(QFrame):
    """After edits of an order's routing, offers to make them in the part's other orders too."""

    def __init__(self, controller: TableController) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._controller, self._unedited = controller, controller.shop
        self.text = plain_label()
        self.text.setWordWrap(True)
        self.accept, self.decline = QPushButton("Change &all its orders"), QPushButton("&Only this")
        self.accept.clicked.connect(self._change_all)
        self.decline.clicked.connect(self._withdraw)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 3, 3, 3)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.accept)
        layout.addWidget(self.decline)
        controller.document.replaced.connect(self._withdraw)
        controller.document.shop_changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        shop = self._controller.shop
        is_typed = self._controller.is_editing
        changes = changes_for_other_orders(self._unedited, shop) if is_typed else {}
        if not changes:
            self._withdraw()
            return
        jobs = {int(shop.job_of[index]) for values in changes.values() for index in values}
        parts = sorted({shop.jobs[job].part for job in jobs})
        what = parts[0][:60] if len(parts) == 1 else f"these {len(parts):,} parts"
        others = "1 other order" if len(jobs) == 1 else f"{len(jobs):,} other orders"
        self.text.setText(f"Make this change in {others} of {what} too?")
        self.show()

    def _withdraw(self) -> None:
        if self.isAncestorOf(self.window().focusWidget() or self.window()):
            self._controller.view.setFocus()
        self._unedited = self._controller.shop
        self.hide()

    def _change_all(self) -> None:
        document = self._controller.document
        document.commit_input()
        changes = changes_for_other_orders(self._unedited, document.shop)
        document.history.amend(apply_changes(document.shop, changes), "change all orders")


class RatesBanner(QFrame):
    """Offers to enter missing rates or to make them up, and to call made-up ones your own."""

    def __init__(self, controller: TableController) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._controller = controller
        self.text = plain_label()
        self.text.setWordWrap(True)
        self.enter = QPushButton("Enter ra&tes")
        self.enter.clicked.connect(self.go_to_rates)
        self.make_up = QPushButton("Use made-&up rates")
        self.make_up.setToolTip("For trying things out and benchmarks. Rates that you gave stay.")
        self.make_up.clicked.connect(self._make_up)
        self.own = QPushButton("They are my &own now")
        self.own.setToolTip("Carbon figures will no longer be labelled as made up.")
        self.own.clicked.connect(self._own)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 3, 3, 3)
        layout.addWidget(self.text, 1)
        for button in (self.enter, self.make_up, self.own):
            layout.addWidget(button)
        self.hide()

    def refresh(self) -> None:
        """Show or hide the banner. Made-up rates are only pointed out beside the rates."""
        shop = self._controller.shop
        lacking = shop.has_placeholder_rates
        if not shop.has_rates:
            self.text.setText("Enter the machines' power or carbon rates to plan for carbon too.")
        elif lacking:
            self.text.setText("Some carbon rates are missing, so carbon figures use placeholders.")
        else:
            self.text.setText("These rates are made up, and every carbon figure says so.")
        self.enter.setVisible(lacking)
        self.make_up.setVisible(lacking)
        self.own.setVisible(not lacking)
        self.setVisible(
            lacking or (shop.made_up_rates and self._controller.grid.layer == Field.OPERATION_RATE)
        )

    def go_to_rates(self) -> None:
        """Put the cursor on the first rate that is missing."""
        missing = (
            CellAddress(field, None, index)
            for index, machine in enumerate(self._controller.shop.machines)
            for field, rate in (
                (Field.CARBON_RATE, machine.carbon_rate),
                (Field.STANDBY_RATE, machine.standby_rate),
            )
            if rate is None
        )
        self._controller.reveal(next(missing, CellAddress(Field.CARBON_RATE, None, 0)))
        self._controller.view.setFocus()

    def _make_up(self) -> None:
        self.go_to_rates()
        self._controller.apply(with_made_up_rates(self._controller.shop), "make up rates")

    def _own(self) -> None:
        self._controller.apply(
            replace(self._controller.shop, made_up_rates=False), "call the rates my own"
        )
        self._controller.view.setFocus()

"""The strip that asks what the table's dates leave open."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton

from fjsp_desktop.files.dates import DateOrder, both_ways, spoken_day
from fjsp_desktop.gui.editor import dating
from fjsp_desktop.gui.editor.sheet import Sheet
from fjsp_desktop.gui.look import icon, plain_label

_ANSWERS = {DateOrder.DAY_FIRST: "&Day first", DateOrder.MONTH_FIRST: "&Month first"}


class DateQuestion(QFrame):
    """Whether 03/04/2027 is day-first or month-first, and then when the plan starts."""

    start_wanted = Signal()

    def __init__(self, sheet: Sheet) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._sheet = sheet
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
            button.clicked.connect(lambda _=False, order=order: self._settle(order))
            layout.addWidget(button)
        layout.addWidget(self.start)
        self.hide()

    def refresh(self) -> None:
        """Look at the shop again."""
        shop = self._sheet.shop
        text = next(dating.two_way_dates(shop), "")
        lacks_start = dating.lacks_start(shop)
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

    def _settle(self, order: DateOrder) -> None:
        sheet = self._sheet
        sheet.show(replace(sheet.grid, date_order=order))
        sheet.apply(dating.settled(sheet.shop, order), f"read dates {order}")
        sheet.table.setFocus()

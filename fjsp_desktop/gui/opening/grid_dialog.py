"""The dialog for the grid's carbon and prices by the hour."""

from zoneinfo import available_timezones

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from fjsp_desktop.app import preferences
from fjsp_desktop.app.grid_draft import NOT_IN_KW, GridDraft
from fjsp_desktop.files.dates import DateOrder
from fjsp_desktop.files.grid import Quantity
from fjsp_desktop.files.grid.time_stamps import time_zone
from fjsp_desktop.gui.look import bold, plain_label, sentence
from fjsp_desktop.gui.look.date_time_field import DateTimeField
from fjsp_desktop.gui.look.wait_cursor import wait_cursor
from fjsp_desktop.gui.opening.format_fields import DATE_ORDERS
from fjsp_desktop.gui.opening.series_page import SeriesPage
from fjsp_desktop.model import Shop

_Button = QDialogButtonBox.StandardButton


class GridDialog(QDialog):
    """A page for each series, over what places both on the shop's clock."""

    def __init__(self, shop: Shop, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Carbon and prices by the hour")
        self.draft, self._is_in_kw = GridDraft(shop), shop.grid_factor is not None
        self.pages = {quantity: SeriesPage(self.draft, quantity) for quantity in Quantity}
        self.tabs, self.zone, self.dates = QTabWidget(), QComboBox(), QComboBox()
        self.tabs.setAccessibleName("Carbon and price")
        self.tabs.tabBar().setAccessibleName("Series")
        zones, last = available_timezones(), preferences.load().time_zone
        self.draft.time_zone = own = last if last in zones else time_zone(None).key
        self.zone.addItems(sorted({own, *(name for name in zones if "/" in name)}))
        self.zone.setCurrentText(own)
        self.zone.setAccessibleName("The shop's time zone")
        self.dates.addItems([DATE_ORDERS[order] for order in DateOrder])
        self.dates.setCurrentIndex(-1)
        self.dates.setAccessibleName("Dates")
        self.start = DateTimeField("Start of the plan", self.draft.start)
        self.fault = plain_label()
        self.fault.setWordWrap(True)
        self.fault.setFont(bold(self.font()))
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.ok = buttons.button(_Button.Ok)
        self._lay_out(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.zone.textActivated.connect(lambda name: preferences.update(time_zone=name))
        for signal in (self.zone.activated, self.dates.activated, self.start.changed):
            signal.connect(self._take_fields)
        self._refresh(Quantity.CARBON)
        self.resize(900, 580)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        for quantity, page in self.pages.items():
            self.tabs.addTab(page, quantity.capitalize())
            page.changed.connect(self._refresh)
        self._form = QFormLayout()
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        self._form.addRow("The shop's time &zone", self.zone)
        self._form.addRow("&Dates", self.dates)
        self._form.addRow("The plan &starts on", self.start)
        layout = QVBoxLayout(self)
        layout.addWidget(self.tabs, 1)
        layout.addLayout(self._form)
        layout.addWidget(self.fault)
        layout.addWidget(buttons)

    def _take_fields(self) -> None:
        draft, order = self.draft, self.dates.currentIndex()
        draft.time_zone, draft.start = self.zone.currentText(), self.start.moment
        draft.date_order = list(DateOrder)[order] if order >= 0 else None
        with wait_cursor():
            draft.update()
        self._refresh(list(Quantity)[self.tabs.currentIndex()])

    def _refresh(self, shown: str) -> None:
        draft = self.draft
        for page in self.pages.values():
            page.refresh()
        self.tabs.setCurrentWidget(self.pages[Quantity(shown)])
        self._form.setRowVisible(self.zone, draft.needs_time_zone)
        self._form.setRowVisible(self.dates, draft.asks_date_order)
        self._form.setRowVisible(self.start, draft.needs_start)
        fault = draft.fault or NOT_IN_KW * (not self._is_in_kw) or draft.advice
        self.fault.setText(sentence(fault) if fault else "")
        self.fault.setVisible(bool(fault))
        self.ok.setEnabled(not draft.fault)


def ask_grid(parent: QWidget | None, shop: Shop) -> Shop | None:
    """The shop with the series that the user chooses, or `None` if they cancel."""
    dialog = GridDialog(shop, parent)
    chosen = dialog.draft.shop() if dialog.exec() else None
    dialog.deleteLater()
    return chosen

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from fjsp_desktop.app.grid_draft import TYPED
from fjsp_desktop.app.solver_settings import SolverSettings
from fjsp_desktop.files.grid.tariffs import parse_period, tariff_series
from fjsp_desktop.gui.opening.grid_dialog import GridDialog
from fjsp_desktop.model import Series, Shop, find_problems
from fjsp_desktop.results import Settings

SHOP = replace(
    Shop.from_routes({"A": [{"Oven": 240}]}, {"Oven": 30}, {"Oven": 2}),
    grid_factor=0.4,
    start=datetime(2027, 3, 2, 22),
)
DOWNLOAD = "Time (UTC)\tDirect (g/kWh)\tLife cycle (g/kWh)\n" + "".join(
    f"2027-03-0{1 + hour // 24} {hour % 24}:00\t{100 + hour}\t{500 + hour}\n" for hour in range(48)
)


@pytest.fixture
def show(qtbot):
    def show(shop=SHOP):
        qtbot.addWidget(dialog := GridDialog(shop))
        dialog.show()
        return dialog

    return show


def pasted(qtbot, dialog, zone="Europe/London"):
    QApplication.clipboard().setText(DOWNLOAD)
    qtbot.mouseClick(dialog.pages["carbon"].paste_button, Qt.MouseButton.LeftButton)
    dialog.zone.setCurrentText(zone)
    dialog.zone.activated.emit(dialog.zone.currentIndex())
    return dialog.pages["carbon"]


def test_a_pasted_series_says_what_was_taken_and_covered(qtbot, show):
    page = pasted(qtbot, dialog := show())
    assert all(text in page.description.text() for text in ("Direct (g/kWh)", "covers 50% of"))
    qtbot.keyClick(page.column, Qt.Key.Key_Down)
    assert dialog.draft.shop().intensity.values[:2] == (0.5, 0.501)
    assert "covers 75% of" in pasted(qtbot, dialog, "Europe/Paris").description.text()


def test_a_series_that_misses_the_plan_can_become_a_typical_week(qtbot, show):
    page = pasted(qtbot, dialog := show(replace(SHOP, start=datetime(2027, 6, 1))))
    assert "as a typical week" in dialog.fault.text()
    qtbot.keyClick(page.typical, Qt.Key.Key_Space)
    assert "an estimate, covers the whole plan" in page.description.text()
    assert (dialog.draft.shop().intensity.is_estimate, dialog.fault.text()) == (True, "")


def test_the_shops_time_zone_is_remembered(qtbot, show):
    pasted(qtbot, dialog := show())
    qtbot.keyClick(dialog.zone, Qt.Key.Key_Down)
    assert show().draft.time_zone == dialog.zone.currentText() == "Europe/Luxembourg"


def test_a_typed_tariff_dates_the_plan_and_can_be_edited_again(qtbot, show):
    dialog = show(replace(SHOP, start=None))
    page = dialog.pages["price"]
    dialog.tabs.setCurrentWidget(page)
    qtbot.mouseClick(page.tariff_button, Qt.MouseButton.LeftButton)
    assert ("row 1: it needs a value" in dialog.fault.text(), dialog.ok.isEnabled()) == (
        True,
        False,
    )
    for row, text in enumerate(["0,1", "0.3"]):
        page.tariff.editItem(page.tariff.item(row, 3))
        qtbot.keyClicks(editor := page.tariff.viewport().focusWidget(), text)
        qtbot.keyClick(editor, Qt.Key.Key_Return)
        qtbot.wait(1)
    shop = dialog.draft.shop()
    assert (dialog.start.isVisible(), list(find_problems(shop))) == (True, [])
    assert (shop.price.unit, shop.price.mean) == ("€", pytest.approx(0.1 + 0.2 * 60 / 168))
    again = show(shop)
    assert (again.pages["price"].tariff.item(1, 0).text(), again.draft.shop()) == ("Mon-Fri", shop)
    qtbot.mouseClick(again.pages["price"].remove_button, Qt.MouseButton.LeftButton)
    assert again.draft.shop().price is None


def test_the_bill_is_an_objective_just_while_there_is_a_price():
    solver = SolverSettings()
    solver.load(Settings(objectives=("max_load",)), SHOP)
    solver.follow_shop(replace(SHOP, price=Series((0.0, 60.0), (0.1, 0.2))))
    assert solver.settings.objectives == ("cost", "max_load")
    solver.follow_shop(SHOP)
    assert solver.settings.objectives == ("max_load",)


def test_a_shop_without_power_is_told_what_to_do(qtbot, show):
    pasted(qtbot, dialog := show(replace(SHOP, grid_factor=None)))
    assert ("Shop settings" in dialog.fault.text(), dialog.ok.isEnabled()) == (True, False)


def test_a_doubtful_unit_is_pointed_out_and_unix_times_ask_for_the_zone(qtbot, show):
    QApplication.clipboard().setText("start\tcarbon\n1804024800\t300\n1804028400\t250\n")
    page = (dialog := show()).pages["carbon"]
    qtbot.mouseClick(page.paste_button, Qt.MouseButton.LeftButton)
    assert "looks like g/kWh" in page.description.text()
    assert dialog.zone.isVisible()


@pytest.mark.parametrize("currency", ["kr", "€", "SEK", "INR", ""])
def test_a_typed_tariff_opens_again_in_any_currency(show, currency):
    tariff = tariff_series([parse_period("", "", "", 1.5)], TYPED, currency)
    assert show(replace(SHOP, price=tariff)).draft.shop().price == tariff

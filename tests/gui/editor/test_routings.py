"""Quantities, set-ups, assemblies, work centres and changeovers in the editor."""

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fjsp_desktop.app.shop_table.clipboard import copy_table_text, copy_text
from fjsp_desktop.app.shop_table.cursor_moves import after_tab
from fjsp_desktop.app.shop_table.shop_grid import ORDERS, CellAddress, ShopGrid
from fjsp_desktop.model import Changeover, Field, InputError, edits
from tests.orders import order_book
from tests.weeks import MONDAY


@pytest.fixture
def planner(user):
    user.editor.resize(1900, 600)
    user.editor.document.open_shop(order_book())
    return user


def cell(user, field, operation=None, machine=None):
    return user.table.model().grid.locate(CellAddress(field, operation, machine))


def tabs(user):
    switch = user.editor.toolbar.switch
    return [switch.tabText(tab).split(" (")[0] for tab in range(switch.count())]


def show_layer(user, title):
    switch = user.editor.toolbar.switch
    QTest.mouseClick(switch, Qt.LeftButton, pos=switch.tabRect(tabs(user).index(title)).center())


def test_fields_are_out_of_sight_until_asked_for(user):
    assert (tabs(user), user.table.model().columnCount()) == (["Times", "Carbon rates"], 5)
    user.choose("show_quantities")
    assert tabs(user) == ["Times per lot", "Times per piece", "Carbon rates"]
    user.type("0,5\n")
    user.click(*cell(user, Field.QUANTITY, 1))
    user.type("40\n")
    assert user.shop.times[0, 0] == user.times(0)[0] + 20
    user.click(*cell(user, Field.PIECE_TIME, 0, 0))
    assert user.text(*user.table.position) == "0.5 → 22"
    assert "2 min per lot + 40 × 0.5 min = 22 min" in user.status
    user.choose("show_quantities")
    assert tabs(user) == ["Times", "Carbon rates"]


def test_a_whole_machines_set_up_is_typed_once(planner):
    show_layer(planner, "Set-ups")
    assert planner.text(*cell(planner, Field.SETUP, None, 0)) == "30"
    planner.click(*cell(planner, Field.SETUP, None, 2))
    planner.type("1h\n")
    assert planner.shop.setup_times[:, 2].tolist() == [0, 60, 0, 60, 60, 0]
    planner.click(*cell(planner, Field.SETUP, 0, 3))
    planner.type("5\n")
    assert "type the time first" in planner.status
    planner.press("Ctrl+Z")
    assert planner.shop == order_book()


def test_a_time_is_typed_for_a_whole_work_centre(planner):
    show_layer(planner, "Times per piece")
    planner.editor.toolbar.by_centre.click()
    at = cell(planner, Field.PIECE_TIME, 0, 1)
    assert planner.table.model().headerData(at[1], Qt.Horizontal) == "Turning (2)"
    assert planner.text(*at) == "2–3 → 20–30"
    planner.click(*at)
    planner.type("2\n")
    assert planner.shop.operations[0].piece_times == (2, 2, None, None)
    planner.click(*cell(planner, Field.WORK_CENTRE, None, 0))
    planner.type("Lathes\n")
    assert planner.shop.work_centres == {"Lathes": (0, 1)}


def test_clearing_a_column_of_times_keeps_the_work_centre(planner):
    planner.click(*cell(planner, Field.TIME, 0, 0))
    planner.press("Ctrl+Space", "Del")
    assert planner.shop.machines[0].work_centre == "Turning"


def test_edits_of_a_parts_routing_are_offered_to_its_other_orders(planner):
    banner = planner.editor.part_banner
    planner.click(*cell(planner, Field.TIME, 1, 2))
    planner.type("25\n")
    assert banner.text.text() == "Make this change in 1 other order of Shaft too?"
    planner.push(banner.accept)
    assert planner.shop.times[[1, 3, 4], 2].tolist() == [25, 25, 15]
    assert not banner.isVisible()
    planner.press("Ctrl+Z")
    assert planner.shop == order_book()
    assert not banner.isVisible()


def test_a_circle_of_jobs_and_a_negative_quantity_are_kept_and_named(planner):
    show_layer(planner, "Orders")
    assert [planner.text(row, 0) for row in range(4)] == planner.names("jobs")
    planner.click(*cell(planner, Field.AFTER, 0))
    planner.type("WO-4, WO-9\n")
    planner.click(*cell(planner, Field.QUANTITY, 4))
    planner.type("-5\n")
    assert planner.shop.jobs[0].after == ("WO-4", "WO-9")
    show_layer(planner, "Set-ups")
    planner.editor.check()
    planner.press("F8")
    assert planner.table.position == cell(planner, Field.QUANTITY, 4)
    assert "negative" in planner.status
    problems = list(map(str, planner.editor.problem_list.problems))
    assert problems[1] == "WO-1, after: there is no job “WO-9”"
    assert "circle: WO-1 after WO-4 after WO-1" in problems[2]
    planner.press("F8")
    assert "circle" in planner.status


def test_a_machine_is_marked_as_unable_to_pause(planner):
    planner.choose("show_pausing")
    planner.click(*cell(planner, Field.CAN_PAUSE, None, 2))
    planner.type("No\n")
    assert [machine.can_pause for machine in planner.shop.machines] == [True, True, False, True]


def test_an_order_is_a_part_a_quantity_and_a_due_date(planner):
    planner.editor.document.open_shop(order_book(start=MONDAY))

    def fill(dialog):
        dialog.fields.part.setCurrentText("Shaft")
        QTest.keyClicks(dialog.fields.quantity, "many")
        assert dialog.outcome.text() == "The quantity: “many” is not a number."
        dialog.fields.quantity.setText("50")
        QTest.keyClicks(dialog.fields.due, "Fri")
        dialog.ok.click()

    planner.answer(fill)
    planner.choose("add_order")
    order = planner.shop.jobs[-1]
    assert (order.name, order.due) == ("WO-5", datetime(2027, 3, 6))
    assert planner.shop.times[-2, 0] == 100


def test_changeovers_are_typed_and_pasted_as_a_matrix(planner):
    def fill(dialog):
        model = dialog.table.model()
        assert dialog.scope.currentData() == "Paint"
        assert model.index(0, 1).data() == "45"
        model.setData(model.index(1, 0), "1h")
        model.setData(model.index(1, 0), "-3")
        assert "From “blue” to “red”" in dialog.outcome.text()
        dialog.scope.setCurrentIndex(dialog.scope.findData("Turning"))
        QApplication.clipboard().setText("\tsteel\tbrass\nsteel\t\t7,5\nAny other\t4\t\n")
        QTest.keyClick(dialog.table, Qt.Key_V, Qt.ControlModifier)
        assert model.index(1, 0).data() == "4", "brass to steel comes from the wildcard"
        dialog.ok.click()

    planner.answer(fill)
    planner.choose("changeovers")
    assert planner.shop.changeovers == (
        Changeover("Paint", "red", "blue", 45),
        Changeover("Paint", "blue", "red", 60),
        Changeover("Turning", "steel", "brass", 7.5),
        Changeover("Turning", "*", "steel", 4),
    )


def test_a_column_of_quantities_is_pasted_job_by_job(planner):
    planner.click(*cell(planner, Field.QUANTITY, 0))
    planner.paste("1\n2\n3\n4\n")
    assert planner.shop.quantities.tolist() == [1, 2, 3, 4]
    planner.paste("Job\tQuantity\tPriority\nWO-3\t9\t2\n")
    assert (planner.shop.jobs[2].quantity, planner.shop.jobs[2].weight) == (9, 2)


def test_the_whole_table_is_copied_and_pasted_with_its_routings(planner):
    planner.choose("copy_table")
    planner.editor.document.open_shop(
        replace(edits.delete_jobs(order_book(), range(4)), machines=(), changeovers=())
    )
    planner.choose("paste")
    assert planner.shop.jobs == order_book().jobs


def test_a_whole_column_is_copied_and_pasted_without_its_work_centre(planner):
    planner.editor.document.open_shop(shop := order_book())
    planner.table.setFocus()
    planner.table.selectColumn(cell(planner, Field.TIME, 0, 2)[1])
    planner.press("Ctrl+C")
    planner.table.selectColumn(cell(planner, Field.TIME, 0, 1)[1])
    planner.press("Ctrl+V")
    assert planner.shop.machines == shop.machines
    assert [step.times[1] for step in planner.shop.operations] == [None, 20, None, 20, 15, None]


def test_a_centre_whose_machines_differ_is_not_copied_as_one_value():
    grid = replace(ShopGrid.of(order_book()), layer=Field.PIECE_TIME, by_centre=True)
    with pytest.raises(InputError, match="differ here"):
        copy_text(grid, {grid.first_operation_row: [grid.first_machine_column]})


def test_the_copied_table_has_the_users_decimal_mark_and_whole_due_days():
    shop = edits.set_values(order_book(start=MONDAY), Field.DUE, {0: datetime(2027, 12, 25)})
    grid = ShopGrid.of(edits.set_values(shop, Field.TIME, {1: {2: 2.5}}))
    assert "\t2,5\t" in copy_table_text(grid, ",")
    row, column = (grid := replace(grid, layer=ORDERS)).locate(CellAddress(Field.DUE, 0))
    assert copy_text(grid, {row: [column]}) == "2027-12-24\n"


def test_tab_stays_in_the_last_cell_where_no_row_can_be_added():
    grid = replace(ShopGrid.of(order_book()), layer=ORDERS)
    last = grid.row_count - 1, grid.column_count - 1
    assert after_tab(grid, last, 1) == last

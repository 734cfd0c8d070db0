"""Each of the planner's questions, answered in at most two clicks."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

from fjsp_desktop.files.project import Project
from fjsp_desktop.gui.export.export_dialog import ExportDialog
from fjsp_desktop.gui.look.theme import Theme, apply_theme
from fjsp_desktop.gui.schedules.result_banners import RatesInvitation
from fjsp_desktop.model import Shop
from fjsp_desktop.results import Front, NamedRun, Result, SavedResults, Settings, core_axes
from fjsp_desktop.timing import Schedule
from tests.gui.driving import answering
from tests.gui.schedules import using
from tests.gui.schedules.using import CTRL, click, click_cell, column, enter, press
from tests.orders import booked_plan, powered_plan, week_plan


def show(view, plan):
    result = Result(Front(plan.shop, core_axes(plan.shop), (plan,)), Settings())
    view.document.open(Project(plan.shop, Settings(), SavedResults((NamedRun("Run 1", result),))))
    QApplication.processEvents()
    return view


@pytest.fixture
def view(empty_view):
    return show(empty_view, week_plan())


def click_name(chart, row):
    pane = chart.chart_layout.panes[0]
    click(chart, QPoint(round(pane.lanes.left() - 20), round(pane.top(row) + pane.row_height / 2)))


def test_one_schedule_has_one_card_in_the_planners_words(view):
    (card,) = view.cards.cards
    assert card.text() == "Least late, fastest, balanced"
    assert "1 late · done Wed 3 Mar, 11:00. 11 h late in all" in card.accessibleDescription()


def test_the_late_count_leads_to_the_late_orders_and_a_click_to_the_cause(view):
    using.open_page(view, view.tabs.priorities)
    card, page = view.cards.cards[0], view.tabs.orders
    click(card, card.alert_rect.center().toPoint())
    assert [column(page.table, c) for c in range(4)] == [
        ["WO-31"],
        ["11 h"],
        ["2 Mar"],
        ["Wed 11:00"],
    ]
    click_cell(page.table, 0, 0)
    assert page.why.sentence.text() == "WO-31 waited 2 d 3 h for HMC-2, behind WO-17 and WO-4."
    assert page.why.split.accessibleName() == "Work 2 h, Queue 1 d 11 h, Closed hours 16 h"
    assert view.gantt.chart.view.job == "WO-31"


def test_the_orders_sort_and_filter(empty_view):
    page = show(empty_view, booked_plan()).tabs.orders
    assert using.headings(page.table) == ["Late by", "Due (min)", "Finish (min)", "Part", "Qty"]
    assert column(page.table, 0) == ["WO-4", "WO-2", "WO-1", "WO-3"]
    using.click_heading(page.table, 3)
    assert column(page.table, 0) == ["WO-1", "WO-2", "WO-3", "WO-4"]
    page.search.setFocus()
    enter("shaft")
    assert (column(page.table, 0), empty_view.gantt.chart.view.job) == (["WO-1", "WO-2"], "WO-1")


def test_a_click_on_a_bar_explains_its_order(view):
    chart = view.gantt.chart
    click(chart, chart.chart_layout.panes[0].bar(1).center().toPoint())
    assert view.tabs.orders.why.sentence.text() == "WO-4 waited 1 d 4 h for HMC-2, behind WO-17."


def test_the_bottleneck_is_named_and_a_day_of_it_is_shown(view):
    page = using.open_page(view, view.tabs.load)
    assert page.sentence.text().startswith("Milling is the bottleneck")
    assert [column(page.table, c) for c in (0, 2)] == [["55%", "8%"], ["50%", "0%"]]
    click_cell(page.table, 0, 2)
    chart = view.gantt.chart
    assert [chart.content.axis.time(p) for p in chart.view.window] == pytest.approx([1080, 2520])
    assert chart.view.machine == "HMC-2"


def test_a_machines_name_and_an_arrow_give_its_next_day(view):
    page = view.tabs.machine
    click_name(view.gantt.chart, 0)
    click(page.later)
    assert (page.periods.currentText(), column(page.table, 2)) == ("Tue 2 Mar", ["WO-17", "WO-4"])
    assert (column(page.table, 0), column(page.table, 1)) == (
        ["Mon 06:00", "10:00"],
        ["10:00", "Wed 09:00"],
    )
    click_name(view.gantt.chart, 2)
    assert (page.machines.currentText(), page.periods.currentText()) == ("Saw", "Tue 2 Mar")
    assert column(page.table, 2) == []


def test_the_list_on_screen_is_what_is_exported(view):
    asked = []

    def read(dialog):
        assert isinstance(dialog, ExportDialog)
        asked.append((dialog.form.options.machine, dialog.form.part_name))
        dialog.reject()

    click_name(view.gantt.chart, 1)
    with answering(read):
        click(view.tabs.machine.export_button)
    assert asked == [(2, "HMC-1 Mon 1 Mar")]


def test_the_list_on_screen_is_printed(view, tmp_path, monkeypatch):
    def print_to_file(dialog):
        dialog.printer().setOutputFormat(QPrinter.OutputFormat.PdfFormat)
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        return QDialog.DialogCode.Accepted

    monkeypatch.setattr(QPrintDialog, "exec", print_to_file)
    view.document.finish_run(Result(view.document.selection.front, Settings()))
    assert not view.document.is_modified
    click_name(view.gantt.chart, 0)
    click(view.tabs.machine.print_button, QPoint(10, 10))
    assert b"/Count 1" in (tmp_path / "printed.pdf").read_bytes()
    assert view.document.is_modified


@pytest.mark.parametrize(("typed", "limit"), [("Wed 14:00", 3360), ("2027-03-03", 3960)])
def test_a_limit_on_the_finish_can_be_a_date(view, typed, limit):
    press(Qt.Key.Key_L, CTRL)
    enter(typed)
    assert view.document.results.limits == {"makespan": limit}


def test_without_rates_carbon_is_off_the_screen_and_one_line_invites_them(view, qtbot):
    assert [axis.name for axis in view.plots.data.axes] == ["makespan", "total_load"]
    assert [row.axis.name for row in view.tabs.priorities.rows] == ["makespan", "total_load"]
    texts = [*using.said(view.cards), *using.headings(view.tabs.lists.front)]
    assert not any("arbon" in text or "CO₂" in text for text in texts)
    with qtbot.waitSignal(view.rates_wanted):
        QTest.mouseClick(
            view.invitation, Qt.LeftButton, pos=view.invitation.rect().center() + QPoint(40, 0)
        )
    assert not show(view, powered_plan()).invitation.isVisible()


def test_a_card_gives_money_beside_carbon(empty_view):
    assert "13.7 kg CO₂e · 8.20 €" in using.said(show(empty_view, powered_plan()).cards)[0]


def test_the_work_list_has_a_row_for_switching_off(empty_view):
    page = using.open_page(show(empty_view, powered_plan()), empty_view.tabs.machine)
    rows = list(zip(*(column(page.table, c) for c in range(3)), strict=True))
    assert rows == [("0", "1", "A"), ("1", "3.5", "Switch off"), ("4", "6", "B")]
    click_cell(page.table, 1)
    assert empty_view.gantt.chart.view.job is None


def test_the_chart_is_the_largest_part_and_shows_25_machines(view):
    wide = Shop.from_routes({"A": [{f"M{n}": 1} for n in range(25)]})
    view.resize(1090, 580)
    show(view, Schedule.build(wide, range(25), range(25)))
    chart = view.gantt.chart
    assert (len(chart.chart_layout.panes[0].rows), chart.chart_layout.most_scroll) == (25, 0)
    assert chart.width() * chart.height() > view.width() * view.height() * 0.45
    assert view.plots.isVisible()


def test_the_load_shows_a_long_name_whole_or_marks_the_cut(empty_view):
    names = "9010 Final inspection", "Horizontal machining centre in the second hall, 12"
    shop = Shop.from_routes({"A": [{names[0]: 9}, {names[1]: 5}]})
    view = show(empty_view, Schedule.build(shop, [0, 1], [0, 9]))
    table = using.open_page(view, view.tabs.load).table
    short, long = (table.model().headerData(n, Qt.Vertical, Qt.DisplayRole) for n in (0, 1))
    assert (short, "…" in long, long[-2:]) == (names[0], True, "12")
    assert table.verticalHeader().width() > table.fontMetrics().horizontalAdvance(long)


def test_the_link_to_the_rates_follows_the_theme(qtbot):
    apply_theme(Theme.LIGHT)
    qtbot.addWidget(label := RatesInvitation())
    with qtbot.waitExposed(label):
        label.show()
    label.grab()
    apply_theme(Theme.DARK)
    try:
        QApplication.processEvents()
        image, text = label.grab().toImage(), label.palette().text().color()
    finally:
        apply_theme(Theme.SYSTEM)
    places = ((x, y) for x in range(image.width()) for y in range(image.height()))
    assert max(image.pixelColor(*place).blue() for place in places) > text.blue()

"""Set-ups, waits, work centres, folded hours and the energy strip."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocumentFragment

from fjsp_desktop.app.chart.bar_labels import short_names
from fjsp_desktop.app.chart.colouring import LATE, NEUTRAL, ON_TIME
from fjsp_desktop.gui.gantt.chart_style import JOB_COLOURS
from fjsp_desktop.model import Machine, Shop
from fjsp_desktop.model.calendar import weekday_shifts
from fjsp_desktop.results.answers import Period
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.manual_moves import move_by_hand
from fjsp_desktop.timing.replanning import replanned
from tests.orders import booked_plan, powered_plan, week_plan
from tests.weeks import MONDAY

LATHE, _, PAINT, BENCH = range(4)


def in_sight(user):
    axis = user.chart.content.axis
    return [pytest.approx(axis.time(place)) for place in user.chart.view.window]


def test_a_set_up_is_drawn_told_and_totalled(user):
    user.panel.set_schedule(booked_plan())
    assert user.colour(15, LATHE, height=0) == user.chart.chart_layout.style.setup.name()
    assert user.hover(180, PAINT).splitlines()[:5] == [
        "WO-3, operation 10",
        "5 × Cover",
        "Machine: Paint",
        "Family: blue",
        "Set-up: 45 min, from 160 min",
    ]
    assert user.figures()["Set-up"] == ["30 min", "0 min", "45 min", "0 min"]


def test_a_wait_is_drawn_and_told(user):
    user.panel.set_schedule(booked_plan())
    assert "Then waits 60 min" in user.hover(60, PAINT)
    user.press("by_job")
    waiting, done = ({user.colour(t + d / 2, 0, height=0) for d in range(8)} for t in (102, 143))
    assert (len(waiting) > 1, len(done)) == (True, 1)


def test_a_lit_assembly_shows_its_feeders_and_their_queues(user):
    user.panel.set_schedule(booked_plan())
    user.click(235, BENCH)
    assert (user.colour(35, LATHE), user.colour(210, PAINT)) == (JOB_COLOURS[0], JOB_COLOURS[2])
    assert user.colour(60, LATHE) != JOB_COLOURS[1]
    assert user.colour(130, PAINT, height=-0.36) == user.chart.chart_layout.style.queue.name()


def test_colour_can_mean_part_family_or_lateness(user):
    user.panel.set_schedule(booked_plan())
    fills = [fill.name() for fill in user.chart.chart_layout.style.fills]
    places = (33, LATHE), (53, LATHE), (53, PAINT), (223, BENCH)
    for by, numbers in {
        "part": (0, 0, 0, 2),
        "family": (0, 0, 1, 3),
        "lateness": (NEUTRAL, ON_TIME, NEUTRAL, LATE),
    }.items():
        user.choose(f"colour_{by}")
        assert [user.colour(*place) for place in places] == [fills[n] for n in numbers]


def test_a_work_centres_machines_are_neighbours(user):
    user.panel.set_schedule(week_plan())
    scene = user.chart.content.scenes[0]
    assert (scene.row_names, scene.groups) == (["HMC-2", "HMC-1", "Saw"], [("Milling", range(2))])
    assert "Machine: Saw" in user.hover(60, 2)
    assert user.hover(700, 1).startswith("HMC-1 (Milling)")


def test_nights_fold_away_and_come_back(user):
    def width(start, end):
        return user.point(end, 0).x() - user.point(start, 0).x()

    user.panel.set_schedule(week_plan())
    assert width(960, 1440) < width(0, 960) / 40
    user.choose("fold")
    assert width(960, 1440) == pytest.approx(width(0, 960) / 2, abs=2)


def test_it_zooms_to_the_day_or_the_shift_of_the_picked_bar_and_back_to_now(user):
    user.panel.set_schedule(week_plan())
    user.click(2000, 0)
    user.press("day")
    assert in_sight(user) == [1080, 2520]
    user.press("shift")
    assert in_sight(user) == [1440, 1920]
    user.choose("fold")
    assert in_sight(user) == [1440, 1920]
    user.press("now")
    assert in_sight(user) == [0, 480]


def test_a_due_date_is_told_as_its_day(user):
    user.panel.set_schedule(week_plan())
    assert "Job due Tue 2 Mar: late by 11 h" in user.hover(3100, 0)


def test_a_long_order_book_opens_where_its_bars_have_labels(user):
    shop = Shop.from_routes({f"WO-{n}": [{"M": 60}] for n in range(1000, 1160)})
    shop = replace(shop, start=MONDAY, shifts=weekday_shifts(2))
    starts = [(n // 16 + n // 80 * 2) * 1440 + n % 16 * 60 for n in range(160)]
    user.panel.set_schedule(None)
    user.panel.set_schedule(Schedule.build(shop, [0] * 160, starts))
    pane = user.chart.chart_layout.panes[0]
    assert pane.bar(0).width() > user.chart.chart_layout.style.width("000")


def test_labels_drop_what_all_names_share():
    names = "WO-10017", "WO-10120", "WO-10017-B", "Rush"
    assert [forms[-1] for forms in short_names(names)] == ["017", "120", "017-B", "Rush"]
    assert short_names(("Shaft", "M8 bolt")) == [("Shaft",), ("M8 bolt",)]


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (("FA-2026-010400", "FA-2026-010403", "Rush"), ["400", "403", "Rush"]),
        (("FA-2026-019400", "FA-2027-000400"), ["9400", "0400"]),
        (("4711-0010", "4712-0010"), ["11-0010", "12-0010"]),
    ],
)
def test_long_order_numbers_keep_the_last_digits_that_tell_them_apart(names, short):
    assert [forms[-1] for forms in short_names(names)] == short


def test_long_machine_names_do_not_repeat_their_work_centre(user):
    shop, centre = week_plan().shop, "Five-axis milling"
    saw = shop.machines[1]
    mills = [Machine(f"{centre} {number}", work_centre=centre) for number in ("02", "01")]
    shop = replace(shop, machines=(mills[0], saw, mills[1]))
    user.panel.set_schedule(replace(week_plan(), shop=shop))
    assert user.chart.content.scenes[0].row_names == ["02", "01", "Saw"]


def test_the_strip_shows_the_grid_and_a_machine_is_switched_off(user):
    def in_strip(time):
        return QPoint(user.point(time, 0).x(), round(user.chart.chart_layout.strip.top() + 6))

    user.panel.set_schedule(powered_plan())
    dirty, clean = (user.chart.grab().toImage().pixelColor(in_strip(t)) for t in (1.5, 3))
    assert (dirty.red() > dirty.green(), clean.red() > clean.green()) == (True, False)
    user.choose("price")
    user.qtbot.mouseMove(user.chart, in_strip(3))
    told = QTextDocumentFragment.fromHtml(user.chart.toolTip()).toPlainText()
    assert "Price: 0.2 €/kWh\nPower: 2 kW\nPeak: 12 kW" in told
    assert user.hover(2, 0) == "Oven is switched off\nFrom 1 h to 3.5 h"


def test_a_bar_lands_where_its_drag_says_with_the_set_up_that_it_needs_there(user, qtbot):
    """The blue cover is dropped on the paint line just ahead of the second red shaft."""
    plan, chart = booked_plan(), user.chart
    user.panel.set_schedule(plan)
    chart.is_editable, target = True, user.point(95, PAINT)
    qtbot.mousePress(chart, Qt.LeftButton, pos=user.point(207, PAINT))
    qtbot.mouseMove(chart, target)
    assert "115 min to 130 min, after a set-up of 45 min" in chart.remark
    with qtbot.waitSignal(chart.dropped) as drop:
        qtbot.mouseRelease(chart, Qt.LeftButton, pos=target)
    result = move_by_hand(plan, *drop.args)
    assert (result.starts[[4, 3]].tolist(), result.setups[4]) == ([115, 130], 45)


def test_a_replan_brings_the_present_into_sight(user):
    user.panel.set_schedule(old := week_plan())
    user.panel.show_period(Period("Monday", 0, 960))
    new = Schedule.build(replanned(old.shop, old, 1700).shop, old.machines, old.starts)
    user.panel.set_schedule(new)
    first, last = user.chart.view.places(user.chart.content.horizon)
    assert first <= user.chart.content.axis.place(1700) <= last


def test_a_work_centres_code_and_name_fit_beside_a_laptops_chart(user):
    name = "2010 Lathe Okuma LB3000"
    user.panel.resize(800, 300)
    user.panel.set_schedule(Schedule.build(Shop.from_routes({"A": [{name: 5}]}), [0], [0]))
    layout = user.chart.chart_layout
    assert layout.left - layout.names_left > layout.style.width(name) + layout.style.em

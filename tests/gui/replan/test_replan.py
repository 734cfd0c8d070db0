from dataclasses import replace
from datetime import datetime

from PySide6.QtCore import Qt

from fjsp_desktop.files.project import load_project, save_project
from fjsp_desktop.model import Outage, Pin, Span
from fjsp_desktop.results import Axis
from fjsp_desktop.timing import Schedule
from tests.gui.charts import other_plan, plan, workshop
from tests.gui.driving import action, answering, click, control, press, wait_for_end
from tests.weeks import MONDAY, TWO_SHIFTS

LATHE, MILL = range(2)


def enter(qtbot, dialog, name, text):
    field = control(dialog, name)
    field.selectAll()
    qtbot.keyClicks(field, text)


def tick(qtbot, dialog, name):
    qtbot.keyClick(control(dialog, name), Qt.Key_Space)


def with_dues(*dues):
    shop = workshop()
    return replace(
        shop, jobs=tuple(replace(j, due=d) for j, d in zip(shop.jobs, dues, strict=True))
    )


def test_drag_undo_pin_replan_twice_and_start_over(qtbot, planner, tmp_path):
    window, view, banner = planner.window, planner.view, planner.window.plan_menu.banner
    found = view.document.chosen
    planner.drag((50, LATHE), (69, MILL))
    assert (view.document.chosen.makespan, planner.shortlist) == (90, ["By hand 1"])
    planner.control(Qt.Key_Z)
    assert (view.document.chosen, planner.shortlist) == (found, [])

    planner.click(50, LATHE)
    planner.key(Qt.Key_P, Qt.ControlModifier | Qt.ShiftModifier)
    assert planner.pins == [None, None, None, Pin("Lathe")]

    def break_the_lathe(dialog):
        enter(qtbot, dialog, "replan_now", "20")
        tick(qtbot, dialog, "breakdown")
        enter(qtbot, dialog, "broken_until", "60")
        assert dialog.outcome.text().endswith("Interrupted: Shaft, operation 1 (33% left).")
        tick(qtbot, dialog, "replan_resume")
        assert dialog.outcome.text().endswith("Interrupted: Shaft, operation 1.")
        press(dialog, "Replan")

    window.resize(2000, window.height())  # So that the tool bar is whole in any font.
    qtbot.wait(1)
    with answering(break_the_lathe):
        press(window, "Replan…")
    assert planner.starts == [60, 90, 5, 90], "the old plan shows at once, put off"
    assert planner.shortlist == ["Before 20 min", "Old plan, delayed"]
    wait_for_end(qtbot, window)
    first = window.document.shop
    assert (first.now, first.machines[LATHE].downtime) == (20, (Span(20, 60),))
    assert planner.pins == [None, None, Pin("Mill", 5, end=15), Pin("Lathe")]
    assert [
        schedule.fault()
        for schedule in view.document.results.runs[-1].result.front
        if schedule.fault()
    ] == []
    assert view.document.chosen.makespan == 130
    assert banner.label.text() == "Replanned from 20 min: none of 3 open operations moved."
    click(banner.button)
    assert view.document.selection.rival is found

    def add_a_rush_job(dialog):
        enter(qtbot, dialog, "replan_now", "70")
        tick(qtbot, dialog, "rush_job")
        enter(qtbot, dialog, "rush_name", "<b>Rush")
        enter(qtbot, dialog, "rush_due", "80")
        press(dialog, "Replan")

    second_plan = view.document.chosen
    with answering(add_a_rush_job):
        planner.key(Qt.Key_F6)
    wait_for_end(qtbot, window)
    assert (view.document.chosen.shop.jobs[-1].name, view.document.chosen.shop.now) == (
        "<b>Rush",
        70,
    )
    assert view.document.chosen.fault() == ""
    assert view.document.chosen.figures["tardiness"] > 0
    assert "<b>Rush ends at" in banner.label.text()
    second = view.document.chosen.shop

    planner.control(Qt.Key_Z)
    assert (window.document.shop, view.document.chosen) == (first, second_plan)
    planner.control(Qt.Key_Y)
    assert view.document.chosen.shop == second

    save_project(window.document.project, tmp_path / "week.fjsp")
    window.document.open(load_project(tmp_path / "week.fjsp"))
    assert "Rush ends at" in banner.label.text(), "the old plan is found again by its name"

    action(window, "from_scratch").trigger()
    wait_for_end(qtbot, window)
    assert view.document.chosen.shop.now == 0
    assert [pin for pin in planner.pins if pin and pin.start is not None] == []
    assert not banner.isVisible()


def test_the_dialog_takes_dates_and_names_what_cannot_be(qtbot, planner):
    planner.show(plan(workshop(start=MONDAY, shifts=TWO_SHIFTS)))

    def look(dialog):
        for text, days in ("17 Mar 6:00", 16), ("Tue 06:00", 1), ("Mon 2 Mar 2027, 06:00", 1):
            enter(qtbot, dialog, "replan_now", text)
            assert dialog.now.time == days * 1440
            assert "nothing is left to plan" in dialog.outcome.text()
        enter(qtbot, dialog, "replan_now", "28 Feb")
        assert dialog.outcome.text() == "Now: the plan only starts on Mon 1 Mar 2027, 06:00."
        enter(qtbot, dialog, "replan_now", "06:20")
        tick(qtbot, dialog, "breakdown")
        tick(qtbot, dialog, "broken_for_good")
        assert "Shaft, operation 1: the calendar leaves it nowhere to run" in dialog.outcome.text()
        assert not dialog.ok.isEnabled()
        qtbot.keyClicks(dialog.breakdown.machine, "Saw")
        assert dialog.shop.machines[2].outages == (Outage(datetime(2027, 3, 1, 6, 20), None),)
        dialog.reject()

    with answering(look):
        planner.key(Qt.Key_F6)
    assert not planner.window.document.is_modified


def test_a_pin_that_a_breakdown_breaks_is_named_and_can_be_given_up(qtbot, planner):
    planner.click(50, LATHE)
    planner.control(Qt.Key_P)

    def look(dialog):
        enter(qtbot, dialog, "replan_now", "20")
        tick(qtbot, dialog, "breakdown")
        enter(qtbot, dialog, "broken_until", "60")
        assert dialog.outcome.text().startswith("Flange, operation 2: it is pinned to 30 min")
        tick(qtbot, dialog, "replan_unpin")
        assert dialog.ok.isEnabled()
        assert dialog.shop.operations[3].pin is None
        dialog.reject()

    with answering(look):
        planner.key(Qt.Key_F6)


def test_tardiness_follows_the_due_times_unless_the_user_says_otherwise(planner):
    editor, draft = planner.window.editor, planner.window.document.solver
    editor.document.edit(with_dues(40, None), "due")
    assert draft.settings.objectives == ("tardiness",)
    draft.change(objectives=())
    editor.document.edit(with_dues(40, 60), "due")
    assert draft.settings.objectives == ()
    draft.restore_defaults()
    assert draft.settings.objectives == ("tardiness",)
    editor.document.edit(workshop(), "no due")
    assert draft.settings.objectives == ()


def test_the_cards_and_the_list_tell_the_lateness(planner):
    shop = with_dues(50, 100)
    sooner = Schedule.build(shop, [0, 1, 1, 0], [0, 35, 5, 30]), other_plan(shop)
    scored = [replace(s, figures={**s.figures, "tardiness": s.tardiness.sum()}) for s in sooner]
    planner.show(*scored, more_axes=[Axis("tardiness", "Tardiness", "min")])
    least_late, fastest = planner.view.cards.cards
    assert (fastest.content.alert, fastest.content.notes[1]) == ("1 late", "5 min more lateness")
    assert "Shaft is 5 min late" in fastest.toolTip()
    assert (least_late.content.badge, least_late.content.figures[0]) == (
        "Recommended",
        "All on time",
    )
    click(least_late)
    assert planner.view.document.chosen is scored[1]
    column = planner.view.tabs.lists.front.grid.columns[2]
    assert (column.heading, [column.cell(s).text for s in scored]) == ("Late", ["1", "0"])

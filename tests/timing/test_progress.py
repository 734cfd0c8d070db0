"""Reports from the floor, on the plan of `tests.gui.charts`:

Lathe: Shaft 1 (0) 0–30, Flange 2 (3) 30–70. Mill: Flange 1 (2) 5–15, Shaft 2 (1) 30–50.
"""

from dataclasses import replace

import numpy as np
import pytest

import fjsp_desktop as fjsp
from fjsp_desktop.model import Field, Pin, Shop, edits
from fjsp_desktop.results.plan_changes import first_schedule
from fjsp_desktop.timing import Schedule, require_complete
from fjsp_desktop.timing.pins import without_user_pins
from fjsp_desktop.timing.replanning import delayed, replanned, thawed, with_breakdown
from fjsp_desktop.timing.reports import ProgressError, Report, Status
from fjsp_desktop.timing.shop_floor import earliest_due_date
from tests.gui.charts import plan, workshop
from tests.shops import real_shop

DONE, RUNNING, NOT_STARTED = Status
LATHE, MILL, SAW = range(3)


def after(now, *reports, shop=None, **options):
    """The old plan mended to the reports, as machines, starts and ends."""
    result = delayed(replanned(shop or workshop(), plan(), now, reports, **options).shop, plan())
    assert result.fault() == ""
    return [(task.machine, task.start, task.end) for task in result.tasks()]


def test_work_that_has_not_started_holds_back_the_rest_of_its_job_only():
    assert after(40, Report(2, NOT_STARTED)) == [
        ("Lathe", 0, 30),
        ("Mill", 30, 50),
        ("Mill", 50, 60),
        ("Lathe", 60, 100),
    ]


def test_work_that_ended_late_puts_off_what_waited_for_it():
    shaft, milled, _, turned = after(40, Report(0, DONE, end=38))
    assert (shaft, milled, turned) == (("Lathe", 0, 38), ("Mill", 40, 60), ("Lathe", 40, 80))
    assert after(60, Report(0, DONE, end=33))[1::2] == [("Mill", 33, 53), ("Lathe", 60, 100)]


def test_a_small_delay_early_in_the_day_leaves_the_day_done_and_the_last_work_running():
    shop = Shop.from_routes({name: [{"Mill": 10}] for name in "ABCD"})
    old = Schedule.build(shop, [0] * 4, [0, 10, 20, 30])
    result = replanned(shop, old, 28, [Report(0, DONE, end=13)])
    assert result.begun == (0, 1, 2)
    assert delayed(result.shop, old).starts.tolist() == [0, 13, 23, 33]


@pytest.mark.parametrize(
    "report",
    [
        Report(3, DONE),
        Report(3, DONE, end=34),
        Report(3, RUNNING, remaining=1),
        Report(1, DONE, LATHE),
    ],
)
def test_work_that_went_quicker_than_planned_leaves_the_work_before_it_finished(report):
    assert after(35, report)[0] == ("Lathe", 0, 30)


@pytest.mark.parametrize("seed", range(20))
def test_a_table_that_repeats_the_plan_changes_nothing(seed):
    old = earliest_due_date(shop := without_user_pins(real_shop(seed)))
    now, reports = old.makespan * 0.437, []
    for index, (start, end) in enumerate(zip(old.starts.tolist(), old.ends.tolist(), strict=True)):
        status = DONE if end <= now else RUNNING if start < now else None
        times = {"start": start, "end": end} if seed % 2 else {}
        reports += [Report(index, status, **times)] if status and index % 3 else []
    new, silent = (delayed(replanned(shop, old, now, r).shop, old) for r in (reports, ()))
    assert new.starts == pytest.approx(silent.starts)
    assert new.ends == pytest.approx(silent.ends)


@pytest.mark.parametrize("seed", [38, 54, 66, 68, 88, 124])
def test_a_set_up_that_starts_again_does_not_overturn_the_old_plan(seed):
    old = earliest_due_date(without_user_pins(real_shop(seed)))
    now = old.makespan * 0.437
    result = fjsp.replan(old, now, generations=3)
    assert ((old.setup_starts < now) & ~result.shop.has_started).any()
    assert result.front.recommended.figures["moved"] == 0


def test_what_happened_wins_even_on_a_machine_that_cannot_run_it_and_out_of_turn():
    places = after(40, Report(0, DONE, SAW, 2, 20), Report(1, DONE, MILL, 10, 35))
    assert places[:2] == [("Saw", 2, 20), ("Mill", 10, 35)]
    assert places[2] == ("Mill", 40, 50), "the mill was busy when the plan had it there"


def test_a_later_step_that_is_done_implies_the_earlier_ones():
    assert after(25, Report(1, DONE, start=20))[:2] == [("Lathe", 0, 20), ("Mill", 20, 25)]


@pytest.mark.parametrize(
    ("report", "end"),
    [
        (Report(0, RUNNING), 30),
        (Report(0, RUNNING, remaining=25), 45),
        (Report(0, RUNNING, quantity_done=2), 44),
        (Report(0, RUNNING, start=15), 45),
        (Report(0, RUNNING, end=33), 33),
    ],
)
def test_running_work_ends_when_what_is_left_is_done(report, end):
    shop = edits.set_values(workshop(), Field.QUANTITY, {0: 10.0})
    assert after(20, report, shop=shop)[0][2] == pytest.approx(end)


def test_running_work_that_should_have_ended_stays_open():
    assert after(40, Report(0, RUNNING))[0] == ("Lathe", 0, 43)


def test_interrupted_work_resumes_with_what_is_left():
    broken = with_breakdown(workshop(), LATHE, 20, 60)
    assert after(25, shop=broken)[0] == ("Lathe", 60, 90)
    assert after(25, shop=broken, resume=True)[0] == ("Lathe", 60, pytest.approx(70))
    assert after(25, Report(0, RUNNING, remaining=15), shop=broken)[0] == ("Lathe", 60, 75)


def test_reports_outlast_the_next_replan_from_the_same_old_plan():
    first = replanned(workshop(), plan(), 40, [Report(0, DONE, end=38), Report(2, NOT_STARTED)])
    second = replanned(first.shop, plan(), 45)
    assert second.begun == (0,)
    assert second.shop.operations[0].pin == Pin("Lathe", 0, end=38)


@pytest.mark.parametrize(
    ("reports", "cause"),
    [
        (
            [Report(0, NOT_STARTED, place="line 2"), Report(1, DONE, place="line 3")],
            r"line 3: Shaft, operation 2: it is done, but operation 1 is not started \(line 2\)",
        ),
        ([Report(0, DONE), Report(0, RUNNING)], "also reported otherwise"),
        ([Report(0, DONE, start=9, end=8)], "ends before it starts"),
        ([Report(0, DONE, end=41)], "ends later than now, 40 min"),
        ([Report(0, RUNNING, start=41)], "starts later than now"),
        ([Report(0, RUNNING, quantity_done=2)], "more than its 1 pieces"),
    ],
)
def test_reports_that_cannot_be_true_are_named(reports, cause):
    with pytest.raises(ProgressError, match=cause):
        replanned(workshop(), plan(), 40, reports)


def test_the_frozen_period_is_pinned_until_the_next_replan():
    own = replace(edits.set_pins(workshop(), {3: Pin("Lathe")}), frozen_period=15.0)
    shop, first = first_schedule(replanned(own, plan(), 20).shop, plan())
    assert (first.shop, shop.pinned_starts.tolist()) == (shop, [0, 30, 5, 30])
    assert [operation.pin for operation in thawed(shop).operations][1::2] == [None, Pin("Lathe")]
    early, _ = first_schedule(replanned(own, plan(), 10).shop, plan())
    assert np.isnan(early.pinned_starts).tolist() == [False, True, False, True]


@pytest.mark.parametrize("seed", range(60))
def test_any_consistent_reports_leave_a_shop_that_can_be_planned(seed):
    rng, shop = (
        np.random.default_rng(seed),
        without_user_pins(real_shop(seed, awkward=seed % 3 == 0)),
    )
    old = earliest_due_date(shop)
    now, reports = float(rng.uniform(0, old.makespan)), []
    for job in rng.permutation(len(shop.jobs))[:3]:
        operation = int(rng.integers(*shop.job_starts[job : job + 2]))
        status, (start, end) = list(Status)[rng.integers(3)], sorted(rng.uniform(0, now, 2))
        given = {"machine": int(rng.integers(len(shop.machines))), "start": start}
        given |= {"end": end} if status == DONE else {"remaining": float(rng.integers(9))}
        reports.append(
            Report(operation, status, **{k: v for k, v in given.items() if rng.random() < 0.5})
        )
    broken = with_breakdown(shop, int(rng.integers(len(shop.machines))), now * 0.9, now + 5)
    result = replanned(replace(broken, frozen_period=8.0), old, now, reports, resume=seed % 2)
    require_complete(result.shop)
    solved, first = first_schedule(result.shop, old)
    assert first.fault() == ""
    require_complete(solved)
    for report in reports:
        index = report.operation
        if report.status == DONE:
            assert first.ends[index] <= now
            assert report.machine in (None, first.machines[index])
            assert report.start in (None, first.starts[index])
        else:
            assert first.ends[index] >= now

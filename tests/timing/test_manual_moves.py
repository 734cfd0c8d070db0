import math
from dataclasses import replace

import numpy as np
import pytest

from fjsp_desktop.model import InputError, Pin, Shop, Span, SpanKind
from fjsp_desktop.model.edits import set_pins
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.manual_moves import closed_up, move_by_hand
from tests.weeks import pinned_plan

LATHE, MILL = 0, 1
SHAFT_1, SHAFT_2, FLANGE_1, FLANGE_2 = range(4)


def plan(pins=None, lathe=(), mill=(), release=None, now=0.0):
    """Lathe: Shaft 0–30, Flange 30–70. Mill: Flange 5–15, Shaft 30–50."""
    routes = {
        "Shaft": [{"Lathe": 30}, {"Mill": 20}],
        "Flange": [{"Mill": 10}, {"Lathe": 40, "Mill": 25}],
    }
    shop = Shop.from_routes(routes)
    spans = zip(shop.machines, (lathe, mill), strict=True)
    machines = tuple(replace(machine, downtime=tuple(own)) for machine, own in spans)
    jobs = shop.jobs[0], replace(shop.jobs[1], release=release)
    shop = set_pins(replace(shop, jobs=jobs, machines=machines, now=now), pins or {})
    return Schedule.build(shop, [LATHE, MILL, MILL, LATHE], [0, 30, 5, 30])


def test_work_in_the_way_moves_later_and_the_figures_follow():
    result = move_by_hand(plan(), FLANGE_2, MILL, 15)
    assert result.machines.tolist() == [LATHE, MILL, MILL, MILL]
    assert result.starts.tolist() == [0, 40, 5, 15]
    assert (result.makespan, result.total_load) == (60, 85)


def test_a_delay_runs_down_the_job_and_the_machine():
    assert move_by_hand(plan(), SHAFT_1, LATHE, 10).starts.tolist() == [10, 40, 5, 40]


def test_a_job_that_is_put_off_holds_up_no_other():
    assert move_by_hand(plan(), FLANGE_1, MILL, 100).starts.tolist() == [0, 30, 100, 110]


def test_pushed_work_pauses_for_a_break_and_goes_round_downtime():
    before = plan(lathe=[Span(72, 80, SpanKind.BREAK)], mill=[Span(55, 65)])
    result = move_by_hand(before, SHAFT_1, LATHE, 10)
    assert result.starts.tolist() == [10, 65, 5, 40]
    assert result.ends.tolist() == [40, 85, 15, 88]


def test_a_drop_in_a_break_starts_when_it_ends():
    result = move_by_hand(plan(lathe=[Span(72, 80, SpanKind.BREAK)]), FLANGE_2, LATHE, 75)
    assert result.starts[FLANGE_2] == 80


def test_pushed_work_goes_round_a_pin():
    shop = set_pins(plan().shop, {FLANGE_2: Pin("Mill", 50)})
    before = Schedule.build(shop, [LATHE, MILL, MILL, MILL], [0, 30, 5, 50])
    assert move_by_hand(before, SHAFT_1, LATHE, 10).starts.tolist() == [10, 75, 5, 50]


STARTED = {"pins": {SHAFT_1: Pin("Lathe", 0), FLANGE_1: Pin("Mill", 5)}, "now": 20}
REFUSALS = [
    ({}, (SHAFT_1, MILL, 60), "Mill cannot run it. It runs on Lathe."),
    ({}, (SHAFT_2, MILL, 20), "wait for operation 1 of its job, which ends at 30 min"),
    ({}, (SHAFT_1, LATHE, -1), "before the plan does"),
    ({}, (SHAFT_1, LATHE, math.nan), "cannot start after"),
    ({"release": 4}, (FLANGE_1, MILL, 2), "not released before 4 min"),
    ({"mill": [Span(60, 70)]}, (SHAFT_2, MILL, 45), "Mill is down, from 60 min to 70 min"),
    ({"mill": [Span(60, math.inf)]}, (SHAFT_2, MILL, 99), "Mill is down, from 60 min on"),
    ({"mill": [Span(55, math.inf)]}, (SHAFT_1, LATHE, 9), "Shaft, operation 2 no time to run"),
    ({"pins": {FLANGE_2: Pin("Lathe")}}, (FLANGE_2, MILL, 60), "pinned to Lathe"),
    ({"pins": {FLANGE_2: Pin("Lathe", 30)}}, (FLANGE_2, LATHE, 60), "pinned to its time"),
    ({"pins": {FLANGE_2: Pin("Lathe", 30)}}, (SHAFT_1, LATHE, 5), "overlap Flange, operation 2"),
    ({"pins": {SHAFT_2: Pin("Mill", 30)}}, (SHAFT_1, LATHE, 5), "Shaft, operation 2 would have"),
    (STARTED, (SHAFT_1, LATHE, 80), "It has already started"),
    (STARTED, (FLANGE_2, MILL, 17), "before now, 20 min"),
    (STARTED, (FLANGE_2, LATHE, 25), "Shaft, operation 1, which has already started"),
]


@pytest.mark.parametrize(("setting", "drop", "reason"), REFUSALS)
def test_an_impossible_drop_says_why(setting, drop, reason):
    with pytest.raises(InputError, match=reason):
        move_by_hand(plan(**setting), *drop)


def test_closing_the_gaps_keeps_order_releases_and_pins():
    assert closed_up(plan()).starts.tolist() == [0, 30, 0, 30]
    assert closed_up(plan(release=2)).starts.tolist() == [0, 30, 2, 30]
    assert closed_up(plan({FLANGE_1: Pin("Mill", 5)})).starts.tolist() == [0, 30, 5, 30]


@pytest.mark.parametrize("seed", range(24))
def test_any_chain_of_drops_stays_feasible(seed):
    schedule, rng, done = pinned_plan(seed), np.random.default_rng(seed), 0
    for _ in range(80):
        operation = int(rng.integers(len(schedule.starts)))
        machine = int(rng.choice(schedule.shop.eligible(operation)))
        start = rng.choice([rng.uniform(0, schedule.makespan), rng.choice(schedule.ends)])
        try:
            result = move_by_hand(schedule, operation, machine, start)
        except InputError:
            continue
        others = np.arange(len(result.starts)) != operation
        assert result.fault() == ""
        assert result.machines[operation] == machine
        assert (result.machines == schedule.machines)[others].all()
        assert (result.starts >= schedule.starts)[others].all()
        same = move_by_hand(result, operation, machine, result.starts[operation])
        assert same.starts == pytest.approx(result.starts)
        tight = closed_up(result)
        assert tight.fault() == ""
        assert (tight.starts <= result.starts).all()
        schedule, done = tight if rng.random() < 0.3 else result, done + 1
    assert done >= 5

"""Quantities, set-ups, waits, assemblies, priorities and machines that cannot pause."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

import fjsp_desktop as fjsp
from fjsp_desktop.model import (
    Changeover,
    InputError,
    Job,
    Machine,
    Operation,
    Pin,
    Shift,
    Shop,
    Span,
    SpanKind,
    find_problems,
)
from fjsp_desktop.timing import Schedule, SegmentKind, earliest_finishes, find_conflicts
from fjsp_desktop.timing.arrays import arrays_of
from fjsp_desktop.timing.bounds import lower_bounds
from fjsp_desktop.timing.conflicts import long_work_warnings
from fjsp_desktop.timing.critical_path import critical_path
from fjsp_desktop.timing.manual_moves import closed_up, move_by_hand
from fjsp_desktop.timing.replanning import delayed, replanned, with_breakdown
from tests import plain_timing
from tests.shops import real_shop
from tests.solving import chromosomes, decoded, random_chromosomes


def job(name, time, setup=None, family="", wait=None, **values):
    step = Operation("1", (time,), setups=(setup,), family=family, wait=wait)
    return Job(name, (step,), **values)


def one_machine(*jobs, rules=(), **machine):
    rules = tuple(Changeover("*", *rule) for rule in rules)
    return Shop(jobs, (Machine("M", 2.0, 0.5, **machine),), changeovers=rules)


def in_order(shop, *sequence, insert=True):
    tables = decoded(shop, chromosomes(sequence, [0] * len(sequence)), insert)
    schedule = Schedule.build(shop, tables.machines[0], tables.starts[0]).require_valid()
    assert tables.figures[0].tolist() == list(schedule.figures.values())
    return schedule


def random_plans(shop, seed, count=3):
    tables = decoded(shop, random_chromosomes(shop, count, seed), insert=seed % 5 > 0)
    for machines, starts, _, figures in zip(*tables, strict=True):
        schedule = Schedule.build(shop, machines, starts)
        assert list(schedule.figures.values()) == pytest.approx(figures)
        yield schedule


COLOURS = one_machine(
    job("A", 20, 10, "red"),
    job("B", 5, 10, "red"),
    job("C", 30, 15, "blue"),
    rules=[("red", "blue", 40)],
)


def test_the_worked_case_of_the_method():
    first, second = in_order(COLOURS, 0, 1, 2), in_order(COLOURS, 2, 0, 1)
    assert (first.makespan, second.makespan) == (105, 80)
    assert (first.setups.tolist(), first.setup_starts.tolist()) == ([10, 0, 40], [0, 30, 35])
    assert (first.total_load, first.carbon) == (105, 55 * 2 + 50 * 0.5)
    assert first.use.setup.tolist() == [50]


def test_a_lot_takes_its_time_and_its_pieces():
    steps = Operation("1", (5, None), piece_times=(2, 3)), Operation("2", (7, None))
    shop = Shop((Job("A", steps, quantity=100),), (Machine("M1"), Machine("M2")))
    np.testing.assert_equal(shop.times, [[205, 300], [7, np.nan]])


def test_orders_of_one_part_share_a_setup():
    jobs = job("A", 5, 10, part="P"), job("B", 5, 10, part="P"), job("C", 5, 10), job("D", 5, 10)
    assert in_order(one_machine(*jobs), 0, 1, 2, 3).setups.tolist() == [10, 0, 10, 10]


@pytest.mark.parametrize(
    ("rules", "families", "setup"),
    [
        ([("*", "*", 7)], ("red", "red"), 0),
        ([("*", "*", 7)], ("", ""), 7),
        ([("red", "*", 7), ("red", "red", 3)], ("red", "red"), 3),
        ([("*", "blue", 7), ("red", "blue", 3)], ("red", "blue"), 7),
        ([("red", "blue", 3), ("*", "blue", 7)], ("red", "blue"), 3),
        ([("blue", "*", 3)], ("red", "blue"), 10),
    ],
)
def test_the_first_changeover_that_matches_wins(rules, families, setup):
    shop = one_machine(job("A", 5, 10, families[0]), job("B", 5, 10, families[1]), rules=rules)
    assert in_order(shop, 0, 1).setups.tolist() == [10, setup]


def test_a_setup_runs_before_the_part_arrives_and_pauses_with_its_work():
    night = (Span(20, 50, SpanKind.BREAK),)
    plan = in_order(one_machine(job("A", 8, 10, release=54), downtime=night), 0)
    assert (plan.setup_starts[0], plan.starts[0], plan.ends[0]) == (14, 54, 62)
    kinds = [SegmentKind(kind).name for kind in plan.segments.kind]
    assert kinds == ["OFF", "SETUP", "PAUSE", "SETUP", "WORK"]
    plan = in_order(one_machine(job("A", 8, 10, release=54), downtime=night, can_pause=False), 0)
    assert (plan.setup_starts[0], plan.starts[0], plan.ends[0]) == (50, 60, 68)


def test_work_goes_into_a_gap_only_if_the_next_setup_still_fits():
    jobs = job("A", 10, 0, "red", release=50), job("B", 10, 0, "blue")
    assert in_order(one_machine(*jobs, rules=[("blue", "red", 40)]), 0, 1).starts.tolist() == [
        50,
        0,
    ]
    plan = in_order(one_machine(*jobs, rules=[("blue", "red", 41)]), 0, 1)
    assert plan.starts.tolist() == [50, 60]


def test_an_assembly_waits_for_its_parts_and_their_cooling():
    jobs = job("A", 5, wait=4, after=("B", "C"), due=20), job("B", 3, wait=10), job("C", 2)
    plan = in_order(one_machine(*jobs), 0, 1, 2)
    assert (plan.starts.tolist(), plan.finishes.tolist()) == ([13, 0, 3], [22, 13, 5])
    assert (plan.makespan, plan.tardiness.tolist(), critical_path(plan)) == (22, [2, 0, 0], [1, 0])
    assert earliest_finishes(plan.shop).tolist() == [22, 13, 2]
    assert lower_bounds(arrays_of(plan.shop))["makespan"] == 22
    with pytest.raises(InputError, match="must wait for B, finished at 13 min"):
        move_by_hand(plan, 0, 0, 6)


def test_genes_that_are_held_back_keep_their_order():
    jobs = job("A", 1, after=("C",)), job("B", 1, after=("C",)), job("C", 1), job("D", 1)
    assert in_order(one_machine(*jobs), 1, 0, 2, 3, insert=False).starts.tolist() == [2, 1, 0, 3]


def test_a_priority_multiplies_tardiness():
    shop = one_machine(job("A", 10, due=10), job("B", 20, due=20, weight=4))
    front = fjsp.solve(shop, objectives=["tardiness"], generations=2).front
    assert [(s.figures["tardiness"], s.starts.tolist()) for s in front] == [(20, [20, 0])]


@pytest.mark.parametrize(
    ("starts", "fault"),
    [
        ([9, 30, 75], "A, operation 1 has no time for its set-up on M"),
        ([10, 30, 74], "C, operation 1 has no time for its set-up on M"),
        ([10, 30, 75], ""),
    ],
)
def test_the_validator_checks_setups(starts, fault):
    assert Schedule.build(COLOURS, [0, 0, 0], starts).fault() == fault


def test_the_validator_checks_waits_feeders_and_pauses():
    shop = one_machine(job("A", 5, after=("B",)), job("B", 3, wait=10))
    assert "before its job is ready" in Schedule.build(shop, [0, 0], [12, 0]).fault()
    shop = one_machine(job("A", 5, 5), downtime=(Span(6, 8, SpanKind.BREAK),), can_pause=False)
    assert "unable to pause" in Schedule.build(shop, [0], [9]).fault()


@pytest.mark.parametrize(
    ("jobs", "message"),
    [
        (
            [job("A", 1, after=("B",)), job("B", 1, after=("C",)), job("C", 1, after=("A",))],
            "A, after: jobs come after each other in a circle: A after B after C after A",
        ),
        (
            [job("A", 1, after=("A",))],
            "A, after: jobs come after each other in a circle: A after A",
        ),
        ([job("A", 1, after=("Z",))], "A, after: there is no job “Z”"),
        ([job("A", 1, quantity=-5)], "A, quantity: -5 is negative"),
        ([job("A", 1, -2)], "A, operation 1, set-up on M: -2 is negative"),
        ([job("A", 1, wait="soon")], "A, operation 1, wait: “soon” is not a number"),
    ],
)
def test_bad_values_are_named_with_their_place(jobs, message):
    assert [str(problem) for problem in find_problems(one_machine(*jobs))] == [message]


def test_a_changeover_for_an_unknown_machine_is_a_problem():
    shop = replace(COLOURS, changeovers=(Changeover("Mill", "red", "blue", 5),))
    (problem,) = find_problems(shop)
    assert str(problem).endswith("to “blue”: there is no machine or work centre “Mill”")


def test_work_that_outlasts_every_shift_of_a_furnace():
    day = tuple(Shift(day, 360, 840) for day in range(5))
    shop = one_machine(job("A", 470, 20), can_pause=False)
    dated = replace(shop, start=datetime(2027, 1, 4), shifts=day)
    cause = "it takes 490 min with its set-up on M, which cannot pause and is never open for more"
    assert [str(p) for p in find_conflicts(dated)] == [
        f"A, operation 1: {cause} than 480 min at a time"
    ]
    nights = tuple(Span(t + 480, t + 1440, SpanKind.BREAK) for t in (0, 1440))
    listed = replace(shop, machines=(replace(shop.machines[0], downtime=nights),))
    assert (list(find_conflicts(listed)), cause in long_work_warnings(listed)[0]) == ([], True)


@pytest.mark.parametrize("algorithm", ["memetic", "nsga2"])
def test_long_work_takes_the_machine_that_can_pause(algorithm):
    jobs = tuple(Job(f"J{n}", (Operation("1", (500, 900)),)) for n in range(6))
    machines, day = (Machine("F", can_pause=False), Machine("M")), Shift(0, 360, 840)
    shop = Shop(jobs, machines, start=datetime(2027, 1, 4), shifts=(day,))
    front = fjsp.solve(shop, algorithm=algorithm, generations=2, population=10).front
    assert [schedule.machines.tolist() for schedule in front] == [[1] * 6]


def test_memory_follows_the_shop_when_every_operation_has_its_own_family():
    jobs = [job(f"J{n}", 1, 1, f"F{n}") for n in range(5_000)]
    shop = one_machine(*jobs, rules=[(f"F{n}", f"F{n + 1}", 3) for n in range(4_999)])
    assert sum(getattr(part, "nbytes", 0) for part in arrays_of(shop).setups) < 500_000
    assert in_order(shop, *range(5_000), insert=False).makespan == 5_000 + 1 + 3 * 4_999


def test_a_drop_behind_other_work_leaves_room_for_the_setup():
    plan = move_by_hand(in_order(COLOURS, 2, 0, 1), 2, 0, 80)
    assert (plan.starts.tolist(), plan.setups.tolist()) == ([55, 75, 120], [10, 0, 40])
    assert closed_up(plan).makespan == 105


def test_a_setup_under_way_is_kept_by_a_replan():
    plan = in_order(COLOURS, 0, 1, 2)
    shop, staying, _ = replanned(COLOURS, plan, now=50)
    assert (staying, shop.operations[2].pin) == ((0, 1, 2), Pin("M", 75, setup=40))
    broken = replanned(with_breakdown(COLOURS, 0, 50, 60), plan, now=50).shop
    assert delayed(broken, plan).starts.tolist() == [10, 30, 100]


def test_reported_work_wins_over_the_rules():
    steps = Operation("1", (10,), pin=Pin("M", 5, end=30)), Operation("2", (10,))
    other = Job("B", (Operation("1", (4,), pin=Pin("M", 8, end=9)),), release=20)
    shop = replace(one_machine(Job("A", steps), other), now=12)
    assert list(find_conflicts(shop)) == []
    for algorithm in ("memetic", "nsga2"):
        (plan,) = fjsp.solve(shop, algorithm=algorithm, generations=1, population=4).front
        assert (plan.starts.tolist(), plan.ends.tolist()) == ([5, 30, 8], [30, 40, 9])


@pytest.mark.parametrize("seed", range(40))
def test_decoded_plans_keep_every_rule_minute_by_minute(seed):
    shop = real_shop(seed, grid=seed % 2)
    bounds = lower_bounds(arrays_of(shop))
    for plan in random_plans(shop, seed):
        right = plain_timing.minute_by_minute(plan)
        assert (plan.fault(), plan.figures) == (
            "",
            pytest.approx({k: right[k] for k in plan.figures}),
        )
        assert plan.segments.carbon.sum() == pytest.approx(plan.carbon)
        assert plan.segments.cost.sum() == pytest.approx(right.get("cost", 0))
        assert all(right[name] >= bound - 1e-6 for name, bound in bounds.items())
        assert (plan.finishes >= earliest_finishes(shop)).all()


@pytest.mark.parametrize("seed", range(40))
def test_drags_and_replans_keep_every_rule(seed):
    shop, rng = real_shop(seed, awkward=seed % 2), np.random.default_rng(seed)
    (plan,), accepted = random_plans(shop, seed, 1), 0
    assert plan.fault() == ""
    for _ in range(12):
        operation = int(rng.integers(len(shop.operations)))
        machine, start = rng.choice(shop.eligible(operation)), rng.integers(plan.makespan + 5)
        try:
            plan, accepted = move_by_hand(plan, operation, int(machine), float(start)), accepted + 1
        except InputError:
            continue
        assert (plan.fault(), plan.machines[operation]) == ("", machine)
    tight = closed_up(plan)
    assert (accepted > 0, (tight.starts <= plan.starts + 1e-6).all()) == (True, True)
    path = critical_path(tight)
    assert tight.ends[path[-1]] + shop.waits[path[-1]] == pytest.approx(tight.makespan, abs=1e-5)

    now = float(round(tight.makespan / 2))
    later, staying, _ = replanned(with_breakdown(shop, 0, now, now + 6), tight, now)
    again = delayed(later, tight)
    assert again.starts[list(staying)] == pytest.approx(tight.starts[list(staying)])
    assert again.setups[list(staying)] == pytest.approx(tight.setups[list(staying)])
    assert (again.setup_starts[~later.has_started] >= now - 1e-6).all()

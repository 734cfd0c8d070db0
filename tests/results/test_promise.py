from dataclasses import replace
from datetime import UTC, date, datetime

import numpy as np
import pytest

import fjsp_desktop as fjsp
from fjsp_desktop.app.order_entry import OrderEntry
from fjsp_desktop.model import Field, Pin, Shop, edits
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.pins import without_user_pins
from fjsp_desktop.timing.shop_floor import earliest_due_date
from tests.orders import order_book
from tests.shops import real_shop
from tests.weeks import MONDAY, TWO_SHIFTS


def queue(*dues, pins=None):
    """A, B and C take 10, 20 and 30 on one machine, and run in that order from 0."""
    shop = Shop.from_routes(
        {name: [{"M": time}] for name, time in zip("ABC", (10, 20, 30), strict=True)}
    )
    shop = edits.set_values(shop, Field.DUE, dict(enumerate(dues)))
    return Schedule.build(edits.set_pins(shop, pins or {}), [0, 0, 0], [0, 10, 30])


@pytest.mark.parametrize(
    ("dues", "earliest"),
    [
        ((None, None, None), 70),
        ((10, 30, 70), 40),
        ((10, 40, 70), 20),
        ((20, 40, 70), 10),
        ((99, 99, 69), 70),
    ],
)
def test_the_earliest_date_uses_the_slack_of_others_and_no_more(dues, earliest):
    assert fjsp.promise_order(queue(*dues), "A").earliest == earliest


def test_work_that_has_begun_or_is_pinned_does_not_give_way():
    assert fjsp.promise_order(queue(99, 99, 99), "A", now=15).earliest == 40
    assert fjsp.promise_order(queue(99, 99, 99, pins={1: Pin("M", 10)}), "A").earliest == 40


def test_a_date_that_is_too_early_has_its_cost():
    answer = fjsp.promise_order(queue(10, 30, 65), "A", due=45)
    assert (answer.earliest, answer.rushed.finishes[-1], answer.delays) == (70, 40, (("C", 5),))
    assert str(answer) == (
        "Without making another order late, it is done at 70 min.\n"
        "Meeting 45 min makes 1 order late or later: C by 5 min."
    )
    assert (answer.accepted().shop.dues[-1], answer.accepted(rushed=True).shop.dues[-1]) == (70, 45)


def test_a_date_that_cannot_be_met_says_so():
    answer = fjsp.promise_order(queue(10, 30, 60), "B", due=15)
    assert not answer.is_possible
    assert str(answer).endswith("Even ahead of all other work it is done at 20 min.")


def test_set_ups_quantities_and_shifts_count():
    shop = order_book(start=MONDAY, shifts=TWO_SHIFTS)
    plan = Schedule.build(shop, [0, 2, 1, 2, 2, 3], [30, 50, 30, 90, 0, 130])
    answer = fjsp.promise_order(plan, "Shaft", 500, date(2027, 3, 5))
    # Lathe 1 is set up for shafts from 06:50: 910 min today, 90 tomorrow, paint and wait.
    assert shop.clock.date_of(answer.earliest) == datetime(2027, 3, 2, 8, 50)
    assert str(answer).startswith("Yes, for Fri 5 Mar.")


@pytest.mark.parametrize("seed", range(40))
def test_no_other_order_is_harmed_under_any_rules(seed):
    shop = without_user_pins(real_shop(seed, jobs=8, awkward=seed % 3 == 0))
    plan, rng = earliest_due_date(shop), np.random.default_rng(seed)
    dues = {job: float(plan.finishes[job] + rng.integers(-5, 30)) for job in range(7)}
    plan = Schedule.build(edits.set_values(shop, Field.DUE, dues), plan.machines, plan.starts)
    now = plan.makespan / 5
    answer = fjsp.promise_order(plan, shop.jobs[seed % 8].name, 2, plan.makespan / 2, now=now)
    limits = np.maximum(plan.finishes, np.nan_to_num(plan.shop.dues, posinf=0))
    assert (answer.schedule.finishes[:8] <= limits + 1e-6).all()
    for schedule in filter(None, (answer.schedule, answer.rushed)):
        begun, count = plan.setup_starts < now, len(plan.starts)
        assert schedule.fault() == ""
        assert schedule.starts[:count][begun] == pytest.approx(plan.starts[begun])
        assert (schedule.setup_starts[count:] >= now - 1e-6).all()


def test_a_search_finds_that_moving_other_work_makes_the_date_cheaper():
    shop = Shop.from_routes({"A": [{"M": 10}], "B": [{"M": 10, "N": 12}], "C": [{"M": 10}]})
    plan = Schedule.build(edits.set_values(shop, Field.DUE, {1: 25.0}), [0, 0, 0], [0, 10, 20])
    quick = fjsp.promise_order(plan, "A", due=20, now=5)
    assert (quick.earliest, quick.delays) == (40, (("C", 10), ("B", 5)))
    searched = fjsp.promise_order(plan, "A", due=20, now=5, time_limit=0.5)
    assert (searched.earliest, searched.delays, searched.moved) == (20, (), 1)
    assert searched.accepted().starts.tolist() == [0, 5, 20, 10]
    assert str(searched).endswith("it is done at 20 min. That moves 1 operation.")


@pytest.mark.parametrize("seed", range(8))
def test_a_searched_promise_keeps_the_date_and_the_past_and_costs_no_more(seed):
    plan = earliest_due_date(without_user_pins(real_shop(seed)))
    name, now = plan.shop.jobs[0].name, plan.makespan / 5
    due = fjsp.promise_order(plan, name, now=now).earliest - 1
    answers = [fjsp.promise_order(plan, name, due=due, now=now, time_limit=t) for t in (None, 0.1)]
    weights = dict(zip((job.name for job in plan.shop.jobs), plan.shop.weights, strict=True))
    costs = [sum(weights[job] * by for job, by in answer.delays) for answer in answers]
    new, past = answers[1].accepted(rushed=True), np.flatnonzero(plan.setup_starts < now)
    assert (new.fault(), answers[1].is_possible) == ("", answers[0].is_possible)
    assert costs[1] <= costs[0]
    assert new.starts[past].tolist() == plan.starts[past].tolist()
    assert (np.delete(new.starts, past) >= now).all()


@pytest.mark.parametrize(("typed", "advice"), [("1,000", "1000 or 1"), ("2.125", "2125 or 2.1250")])
def test_a_quantity_that_reads_two_ways_is_asked_about(typed, advice):
    with pytest.raises(fjsp.InputError, match=f"reads two ways; write {advice}$"):
        OrderEntry("A", typed).added_to(queue(99, 99, 99).shop)


def test_a_due_date_with_a_time_zone_counts_as_on_the_shops_clock():
    shop = replace(queue(99, 99, 99).shop, start=datetime(2027, 3, 1))
    assert fjsp.add_order(shop, "A", due=datetime(2027, 3, 1, 2, tzinfo=UTC)).dues[-1] == 120

import math
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from fjsp_desktop.model import Field, InputError, Outage, Pin, Span, Units, edits
from fjsp_desktop.model.edits import set_pins
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.arrays import arrays_of
from fjsp_desktop.timing.pins import kept_pins, under_pins, user_pins, without_user_pins
from fjsp_desktop.timing.replanning import (
    delayed,
    from_scratch,
    replanned,
    with_breakdown,
)
from tests.gui.charts import other_plan, plan, workshop
from tests.weeks import MONDAY, TWO_SHIFTS, pinned_plan

LATHE, MILL = 0, 1


def with_rush_job(shop, like):
    return edits.add_order(shop, shop.jobs[like].name, name="Rush")


def pins(shop):
    return [operation.pin for operation in shop.operations]


def test_what_has_started_stays_and_what_starts_just_now_does_not():
    shop, staying, repeated = replanned(workshop(), plan(), 30)
    assert pins(shop) == [Pin("Lathe", 0, end=30), None, Pin("Mill", 5, end=15), None]
    assert (shop.now, staying, repeated, user_pins(shop)) == (30, (0, 2), (), {})


def test_a_breakdown_sends_back_what_it_interrupts_but_not_what_was_done():
    broken = with_breakdown(with_breakdown(workshop(), LATHE, 20, 60), MILL, 15, 25)
    assert replanned(broken, plan(), 20)[1:] == ((2,), (0,))


def test_a_breakdown_that_is_entered_late_sends_back_the_rest_of_the_job_too():
    assert replanned(with_breakdown(workshop(), MILL, 10, 12), plan(), 40)[1:] == ((0, 1), (2,))


def test_a_second_replan_takes_the_place_of_the_first_and_scratch_undoes_both():
    own = set_pins(workshop(), {3: Pin("Lathe")})
    later = replanned(replanned(own, plan(), 3).shop, plan(), 20).shop
    assert later == replanned(own, plan(), 20).shop
    assert replanned(later, plan(), 3).begun == (0,)
    assert from_scratch(later) == own


def test_operations_are_found_again_after_an_edit():
    shop = workshop()
    edited = with_rush_job(replace(shop, jobs=shop.jobs[::-1]), 1)
    assert pins(replanned(edited, plan(), 20).shop)[:3] == [
        Pin("Mill", 5, end=15),
        None,
        Pin("Lathe", 0),
    ]
    in_seconds = edits.convert_units(shop, Units("s", seconds=1), None)
    assert pins(replanned(in_seconds, plan(), 1200).shop)[2] == Pin("Mill", 300, end=900)


@pytest.mark.parametrize(
    "edit",
    [
        lambda shop: edits.set_job_names(shop, {0: "Axle", 2: "Shaft"}),
        lambda shop: edits.set_labels(shop, {0: "Turn", 2: "Face"}),
        lambda shop: edits.rename_machines(shop, {LATHE: "Mill", MILL: "Lathe"}),
        lambda shop: edits.move_machines(shop, [MILL], -1),
        lambda shop: edits.delete_machines(shop, [LATHE]),
        lambda shop: edits.set_values(shop, Field.TIME, {0: {LATHE: None, MILL: 7.0}}),
        lambda shop: edits.set_values(shop, Field.TIME, {0: {LATHE: 300.0}}),
    ],
)
def test_finished_work_stays_finished_through_any_edit(edit):
    old = plan()
    shop, staying, repeated = replanned(edit(old.shop), old, 30)
    assert (staying, repeated) == ((0, 2), ())
    pinned = np.array(staying)
    assert arrays_of(shop).pinned_ends[pinned].tolist() == [30, 15]
    assert shop.machines[shop.pinned_machines[0]].id == old.shop.machines[LATHE].id


def test_only_running_work_is_interrupted_when_its_machine_is_deleted():
    old = plan()
    shop, staying, repeated = replanned(edits.delete_machines(old.shop, [MILL]), old, 40)
    assert (staying, repeated) == ((0, 2, 3), (1,))
    assert shop.closed[-1] == (Span(40, math.inf),)


def test_the_old_plan_is_put_off_until_the_machine_is_back():
    shop = replanned(with_breakdown(workshop(), LATHE, 20, 60), plan(), 20).shop
    assert delayed(shop, plan()).starts.tolist() == [60, 90, 5, 90]


def test_work_leaves_a_machine_that_is_lost_and_a_new_job_comes_last():
    shop = with_rush_job(with_breakdown(workshop(), LATHE, 30), 1)
    result = delayed(replanned(shop, plan(), 25).shop, plan())
    assert result.machines.tolist() == [LATHE, *[MILL] * 5]
    assert result.starts.tolist() == [0, 30, 5, 50, 90, 100]


def test_events_are_kept_by_date_where_the_shop_has_dates():
    assert with_breakdown(workshop(), MILL, 5).machines[MILL].downtime == (Span(5, math.inf),)
    shop = with_breakdown(workshop(start=MONDAY, shifts=TWO_SHIFTS), MILL, 60, 90)
    assert shop.machines[MILL].outages == (
        Outage(datetime(2027, 3, 1, 7), datetime(2027, 3, 1, 7, 30)),
    )


def test_bad_events_are_refused():
    with pytest.raises(InputError, match="must end after"):
        with_breakdown(workshop(), MILL, 5, 5)


def test_a_schedule_takes_on_the_later_pins_that_it_keeps():
    shop = set_pins(workshop(), {0: Pin("Lathe", 0), 2: Pin("Mill", 5), 3: Pin("Lathe")})
    assert under_pins(plan(), shop).shop is shop
    assert kept_pins(other_plan(), shop) == {0: Pin("Lathe", 0)}
    assert under_pins(plan(shop), workshop()).shop == workshop()


@pytest.mark.parametrize("seed", range(30))
def test_the_old_plan_still_holds_unless_something_happens(seed):
    old, rng = pinned_plan(seed), np.random.default_rng(seed)
    now = float(rng.choice([rng.uniform(0, old.makespan), rng.choice(old.starts)]))
    shop, staying, repeated = replanned(old.shop, old, now)
    assert Schedule.build(shop, old.machines, old.starts).fault() == ""
    assert delayed(shop, old).starts == pytest.approx(old.starts)
    assert repeated == ()
    assert list(staying) == np.flatnonzero(shop.has_started).tolist()

    machine = int(rng.integers(len(shop.machines)))
    running = (old.machines == machine) & (old.starts < now - 1e-6) & (old.ends > now + 1e-6)
    broken = replanned(with_breakdown(shop, machine, now, now + 5), old, now)
    assert list(broken.interrupted) == np.flatnonzero(running).tolist()

    rushed = with_rush_job(without_user_pins(broken.shop), 0)
    mended = delayed(rushed, old)
    assert mended.fault() == ""
    assert (mended.starts[: len(old.starts)] >= old.starts).all()

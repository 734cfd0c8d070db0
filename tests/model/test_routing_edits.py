"""Edits keep assemblies and changeovers right, and orders share their part's routing."""

from dataclasses import replace

import pytest

from fjsp_desktop.model import Changeover, Field, InputError, Pin, Shop, Units, edits, find_problems
from fjsp_desktop.model.edits.orders import apply_changes, changes_for_other_orders
from tests.orders import order_book


def links(shop):
    assert list(find_problems(shop)) == []
    return {job.name: job.after for job in shop.jobs if job.after}


def ruled(shop):
    assert list(find_problems(shop)) == []
    return [rule.machine for rule in shop.changeovers]


def test_after_follows_renames_swaps_and_joins():
    shop = order_book()
    assert links(edits.set_job_names(shop, {0: "A"})) == {"WO-4": ("A", "WO-3")}
    assert links(edits.set_job_names(shop, {0: "WO-3", 4: "WO-1"})) == {"WO-4": ("WO-3", "WO-1")}
    joined = edits.set_job_names(edits.set_labels(shop, {4: "30"}), {4: "WO-2"})
    assert links(joined) == {"WO-4": ("WO-1", "WO-2")}
    with pytest.raises(InputError, match="Two jobs cannot be called “WO-3”"):
        edits.set_job_names(shop, {0: "WO-3"})


def test_after_follows_deletions_and_copies():
    shop = order_book()
    assert links(edits.delete_jobs(shop, [0])) == {"WO-4": ("WO-3",)}
    assert links(edits.delete_operations(shop, [4])) == {"WO-4": ("WO-1",)}
    assert links(edits.duplicate_jobs(shop, [2, 3]))["WO-4 (2)"] == ("WO-1", "WO-3 (2)")


def test_changeovers_follow_machines_and_work_centres():
    shop = edits.set_changeovers(order_book(), "Turning", {("*", "*"): 5})
    assert ruled(shop) == ["Paint", "Turning"]
    assert ruled(edits.rename_machines(shop, {2: "Booth"})) == ["Booth", "Turning"]
    assert ruled(edits.duplicate_machines(shop, [2])) == ["Paint", "Paint (2)", "Turning"]
    assert [r.machine for r in edits.delete_machines(shop, [0, 1, 2]).changeovers] == []
    halfway = edits.set_values(shop, Field.WORK_CENTRE, {0: "Lathes"})
    assert ruled(edits.set_values(halfway, Field.WORK_CENTRE, {1: "Lathes"})) == ["Paint", "Lathes"]
    dissolved = edits.set_values(shop, Field.WORK_CENTRE, {0: "", 1: ""})
    assert ruled(dissolved) == ["Paint", "Lathe 1", "Lathe 2"]


def test_a_specific_changeover_goes_before_a_general_one():
    shop = replace(order_book(), changeovers=(Changeover("*", "*", "*", 1),))
    shop = edits.set_changeovers(shop, "Turning", {("*", "*"): 2, ("a", "b"): 3})
    shop = edits.set_changeovers(shop, "Lathe 1", {("*", "*"): 4})
    assert [rule.time for rule in shop.changeovers] == [4, 3, 2, 1]
    shop = edits.set_changeovers(shop, "Turning", {("a", "b"): None})
    assert edits.changeover_times(shop, "Turning") == {("*", "*"): 2}


def test_another_time_unit_converts_every_duration_and_no_quantity():
    shop = edits.convert_units(order_book(), Units("h", seconds=3600), None)
    turn, paint = shop.jobs[0].operations
    assert (turn.piece_times[1], turn.setups[0], paint.wait) == (0.05, 0.5, 1)
    assert (shop.jobs[0].quantity, shop.changeovers[0].time) == (10, 0.75)


def test_an_order_copies_its_parts_routing_without_pins():
    shop = edits.add_order(edits.set_pins(order_book(), {2: Pin("Lathe 1", 0)}), "Shaft", 50, 900)
    order = shop.jobs[-1]
    assert (order.name, order.part, order.quantity, order.due) == ("WO-5", "Shaft", 50, 900)
    assert shop.times[-2, :2].tolist() == [100, 150]
    assert [operation.pin for operation in order.operations] == [None, None]
    assert len({operation.id for operation in shop.operations}) == 8


def test_an_order_of_an_assembly_brings_its_feeders_in_proportion():
    shop = edits.add_order(order_book(), "Pump", 10, name="Rush")
    added = [(job.name, job.quantity) for job in shop.jobs[4:]]
    assert added == [("Rush Shaft", 20), ("Rush Cover", 10), ("Rush", 10)]
    assert links(shop)["Rush"] == ("Rush Shaft", "Rush Cover")
    assert edits.add_order(order_book(), "Pump", with_feeders=False).jobs[4].after == ()


@pytest.mark.parametrize(
    ("part", "quantity", "name", "cause"),
    [("Gear", 1, "X", "no part"), ("Shaft", -1, "X", "negative"), ("Shaft", 1, "WO-1", "already")],
)
def test_a_bad_order_is_refused(part, quantity, name, cause):
    with pytest.raises(InputError, match=cause):
        edits.add_order(order_book(), part, quantity, name=name)


def test_an_edit_carries_over_to_the_parts_other_orders_but_not_to_started_work():
    shop = order_book()
    edited = edits.set_values(shop, Field.PIECE_TIME, {0: {1: 4.0}})
    edited = edits.set_values(edited, Field.WAIT, {1: 90.0})
    other = apply_changes(edited, changes_for_other_orders(shop, edited)).jobs[1]
    assert (other.operations[0].piece_times[:2], other.operations[1].wait) == ((2, 4), 90)
    begun = replace(edits.set_pins(edited, {2: Pin("Lathe 1", 0)}), now=5.0)
    assert changes_for_other_orders(shop, begun) == {Field.WAIT: {3: 90}}


def test_a_table_without_set_ups_keeps_the_shops():
    shop = order_book()
    bare = [
        replace(job, operations=tuple(replace(o, setups=(), family="") for o in job.operations))
        for job in shop.jobs
    ]
    table = edits.move_machines(replace(shop, jobs=tuple(bare), changeovers=()), [2], -1)
    assert edits.replace_table(shop, table) == edits.move_machines(shop, [2], -1)


def test_the_steps_of_a_part_keep_their_numbers():
    shop = Shop.from_routes({"A": [{"M": 1}, {"M": 2}, {"M": 3}]})
    shop = edits.set_values(shop, Field.PART, {0: "Axle"})
    for edited, labels in (
        (edits.delete_operations(shop, [0]), ["2", "3"]),
        (edits.add_operations(shop, 0, 1), ["1", "1.5", "2", "3"]),
        (edits.add_operations(shop, 0, 3), ["1", "2", "3", "4"]),
    ):
        assert [step.label for step in edited.operations] == labels

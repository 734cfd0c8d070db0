"""A project that is kept alive day after day."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from fjsp_desktop import plugin_host, solver
from fjsp_desktop.app import Document
from fjsp_desktop.app.replan_form import ReplanForm
from fjsp_desktop.files.progress import ProgressReader, progress_rows_of
from fjsp_desktop.files.project import load_project
from fjsp_desktop.model import Field, Outage, Pin, Shop, Units, edits
from fjsp_desktop.model.edits.clearing import clear_finished, finished_jobs
from fjsp_desktop.model.edits.jobs import rename_jobs
from fjsp_desktop.model.edits.update import update_from
from fjsp_desktop.results import run_history
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.replanning import delayed, from_scratch, replanned, without_machines
from fjsp_desktop.timing.reports import Status
from tests.orders import booked_plan, order_book
from tests.weeks import MONDAY, TWO_SHIFTS


def finish(document):
    shop, settings, front = document.run_request()
    settings = replace(settings, algorithm="nsga2", population=8, generations=2, threads=1)
    document.finish_run(solver.run(shop, settings, document.solver.registry, start_from=front))


def by_id(schedule):
    """Each operation's machine, start and end, by ids and dates, which no edit changes."""
    shop, date_of = schedule.shop, schedule.shop.clock.date_of
    rows = zip(shop.operations, schedule.machines, schedule.starts, schedule.ends, strict=True)
    return {
        op.id: (shop.machines[m].id, date_of(start), date_of(end)) for op, m, start, end in rows
    }


def as_first_named(shop):
    """The system that exports the orders knows nothing of the renames in the window."""
    first = dict(shop.first_names)
    machines = {at: first[m.id] for at, m in enumerate(shop.machines) if m.id in first}
    jobs = {job.name: first[job.id] for job in shop.jobs if job.id in first}
    return replace(rename_jobs(edits.rename_machines(shop, machines), jobs), first_names=())


@pytest.mark.parametrize("seed", range(3))
def test_twenty_days_lose_no_open_work_and_repeat_no_finished_work(seed, tmp_path):
    rng, registry = np.random.default_rng(seed), plugin_host.Registry.load()
    catalogue = order_book(start=MONDAY, shifts=TWO_SHIFTS)
    document, finished, most_jobs = Document(catalogue), {}, 0
    document.solver.set_registry(registry)
    document.start_run()
    finish(document)
    document.plan.adopt(document.chosen)
    for day in range(1, 21):
        today = MONDAY + timedelta(days=day, minutes=int(rng.integers(600)))
        # The export lists new orders, and goes on listing those that were cleared away.
        export = as_first_named(from_scratch(document.shop))
        ghosts = [replace(catalogue.jobs[2], name=name) for name in export.cleared_jobs[-3:]]
        orders = catalogue
        for number in range(2):
            part, quantity = rng.choice(["Shaft", "Pump"]), float(rng.integers(20, 120))
            due = today + timedelta(days=3)
            orders = edits.add_order(orders, part, quantity, due, name=f"D{day}-{number}")
        update = update_from(
            document.shop, replace(export, jobs=(*export.jobs, *ghosts, *orders.jobs[4:]))
        )
        assert update[1:] == (tuple(job.name for job in orders.jobs[4:]), {}, (), (), ())
        document.edit(update.shop, "update")
        row = int(rng.choice(document.shop.job_starts[:-1]))
        document.edit(edits.set_job_names(document.shop, {row: f"Renamed {day}"}), "rename")
        document.edit(edits.rename_machines(document.shop, {day % 4: f"Machine {day}"}), "rename")

        shop, adopted = document.shop, document.results.adopted
        form = ReplanForm(shop, adopted, shop.clock.time_of(today), 240.0 * (day % 2))
        form.clear, form.resume = day % 3 == 0, day % 4 > 0
        if rng.random() < 0.4:
            form.breakdown = int(rng.integers(4)), form.now - 30, form.now + 600
        form.result()
        fresh = np.flatnonzero(form.outcome.shop.has_started & ~shop.has_started).tolist()
        late = fresh[-1:] if day % 2 else []
        form.mark(late, Status.NOT_STARTED if day % 4 == 1 else Status.RUNNING)
        solved = form.result()
        done = {op.id for at, op in enumerate(shop.operations) if form.status(at) == Status.DONE}
        document.replan(solved, adopted)
        finish(document)

        for schedule in document.results.shown_front:
            places = by_id(schedule)
            assert schedule.fault() == ""
            assert {op.id for op in shop.operations} - done <= places.keys()
            assert all(places[key][2] > today for key in places.keys() - done)
            assert all(places[key] == finished[key] for key in places.keys() & finished.keys())
            assert all(places[key][2] <= today for key in places.keys() & done)
        assert done.isdisjoint(shop.operations[index].id for index in late)
        assert {op.id for op in shop.operations} & finished.keys() <= done
        finished |= {key: place for key, place in by_id(document.chosen).items() if key in done}
        most_jobs = max(most_jobs, len(document.shop.jobs))
        document.plan.adopt(document.chosen)
        if day % 5 == 0:
            document.save(tmp_path / "plan.fjsp")
            document.open(load_project(tmp_path / "plan.fjsp"))
    assert len(finished) > 60
    assert most_jobs < 40, "finished orders are cleared away"
    assert document.shop.start > MONDAY + timedelta(days=7)
    assert len(document.results.runs) <= 4
    assert len(document.results.shortlist) <= 2


def test_an_update_keeps_what_the_export_does_not_say():
    shop = edits.set_pins(order_book(start=MONDAY, shifts=TWO_SHIFTS), {2: Pin("Lathe 2")})
    shop = edits.set_values(shop, Field.CARBON_RATE, {0: 2.0})
    shop = edits.set_values(shop, Field.WEIGHT, {1: 3.0})
    shop = edits.set_stoppages(shop, [edits.Stoppage(3, Outage(MONDAY + timedelta(days=2), None))])
    plan = Schedule.build(shop, [0, 2, 1, 2, 2, 3], [30, 50, 30, 90, 0, 130])
    shop = replanned(shop, plan, 60).shop

    fresh = edits.delete_machines(edits.delete_jobs(order_book(changeovers=()), [2, 3]), [3])
    fresh = edits.set_values(
        edits.add_order(fresh, "Shaft", 7, name="WO-9"), Field.QUANTITY, {1: 25.0}
    )
    fresh = edits.convert_units(edits.move_machines(fresh, [2], -1), Units("h", seconds=3600), None)
    update = update_from(shop, fresh)
    assert update[1:] == (("WO-9",), {"WO-2": ("quantity",)}, ("WO-3", "WO-4"), (), ())
    assert replace(update.shop, jobs=()) == replace(shop, jobs=())
    assert update.shop.jobs[:2] == (shop.jobs[0], replace(shop.jobs[1], quantity=25))
    assert update.shop.jobs[1].id == shop.jobs[1].id
    assert update_from(shop, fresh, keep_gone=True).shop.jobs[3:] == shop.jobs[2:]


def test_files_that_use_the_old_names_still_match_what_the_user_renamed():
    plan = booked_plan()
    shop = edits.set_job_names(edits.set_job_names(plan.shop, {0: "Urgent"}), {0: "Shafts"})
    shop = edits.set_labels(edits.rename_machines(shop, {1: "New lathe"}), {0: "Turn"})
    update = update_from(shop, order_book())
    assert (update.shop, *update[1:]) == (shop, (), {}, (), (), ())
    assert update_from(shop, shop).shop == shop

    form = ReplanForm(update.shop, plan, 40)
    report = {"job": "WO-1", "operation": 10, "status": "done", "machine": "Lathe 2", "start": 5}
    form.take(progress_rows_of([report]))
    assert form.result().operations[0].pin == Pin("New lathe", 5, 0, 35)


LATER_EDITS = {
    "rename a job": lambda shop: edits.set_job_names(shop, {0: "Other"}),
    "split a job": lambda shop: edits.set_job_names(shop, {1: "Other"}),
    "rename a machine": lambda shop: edits.rename_machines(shop, {0: "Other"}),
    "move a machine": lambda shop: edits.move_machines(shop, [0], 1),
    "delete a machine": lambda shop: without_machines(shop, [0])[0],
    "lose a machine": lambda shop: edits.delete_machines(shop, [0]),
    "change a quantity": lambda shop: edits.set_values(shop, Field.QUANTITY, {0: 500.0}),
    "copy a job": lambda shop: edits.duplicate_jobs(shop, [0]),
    "release a job later": lambda shop: edits.set_values(shop, Field.RELEASE, {0: 200.0}),
}


@pytest.mark.parametrize("edit", LATER_EDITS)
def test_finished_work_outlasts_an_edit_between_two_replans(edit):
    first = booked_plan()
    plan = delayed(replanned(first.shop, first, 50).shop, first)
    shop = ReplanForm(LATER_EDITS[edit](plan.shop), plan, 100).result()
    pins = {operation.id: operation.pin for operation in shop.operations}
    turned = [pins[first.shop.operations[index].id] for index in (0, 2)]
    assert [(pin.start, pin.end) for pin in turned] == [(30, 50), (50, 90)]
    assert delayed(shop, plan).fault() == ""


def test_a_deleted_machine_stays_only_to_hold_its_finished_work():
    plan = booked_plan()
    shop, retired = without_machines(replanned(plan.shop, plan, 60).shop, [0, 3])
    assert (retired, len(shop.machines)) == (["Lathe 1"], 3)
    assert [operation.can_run(0) for operation in shop.operations[:3]] == [True, False, False]
    assert (shop.operations[0].pin.end, shop.operations[2].pin) == (50, None)


def test_daily_runs_do_not_pile_up_though_nothing_is_cleared_away():
    document = Document(order_book())
    document.solver.set_registry(plugin_host.Registry.load())
    document.start_run()
    finish(document)
    document.selection.edit(run_history.rename_run(document.results, 0, "Week 9"))
    for now in range(1, 9):
        document.plan.adopt(plan := document.chosen)
        document.replan(ReplanForm(document.shop, plan, now).result(), plan)
        finish(document)
    assert [run.result.shop.now for run in document.results.runs] == [0, 4, 5, 6, 7, 8]
    document.history.undo()
    assert 3 in [run.result.shop.now for run in document.results.runs]


def test_the_start_moves_up_though_the_export_has_dropped_the_finished_orders():
    shop = order_book(start=MONDAY, now=10 * 1440 + 60.0)
    cleared = clear_finished(shop)
    assert (cleared.start, cleared.now) == (MONDAY + timedelta(days=10), 60)
    assert [job.name for job in cleared.jobs] == [job.name for job in shop.jobs]


def test_an_export_without_a_unit_is_in_that_of_the_shop_if_its_numbers_are():
    export, hours = order_book(), Units("h", seconds=3600)
    for shop in (replace(export, units=hours), edits.convert_units(export, hours, None)):
        update = update_from(shop, export)
        assert (update.shop, update.changed) == (shop, {})


def test_orders_that_are_kept_do_not_wipe_what_was_typed_for_the_others():
    shop = edits.set_values(order_book(), Field.WEIGHT, {0: 2.0, 1: 3.0})
    job = shop.jobs[0]
    bare = replace(
        job, weight=None, operations=tuple(replace(o, setups=()) for o in job.operations)
    )
    assert update_from(shop, replace(shop, jobs=(bare,)), keep_gone=True).shop.jobs == shop.jobs


def test_a_finished_job_stays_while_it_stands_between_two_of_one_family():
    shop = Shop.from_routes({"A": [{"M": 5}, {"N": 50}], "B": [{"M": 5}], "C": [{"M": 5}]})
    shop = edits.set_values(shop, Field.FAMILY, {0: "red", 2: "blue", 3: "red"})
    shop = edits.set_values(shop, Field.SETUP, {3: {0: 30.0}})
    plan = Schedule.build(shop, [0, 1, 0, 0], [0, 5, 5, 50])
    assert finished_jobs(replanned(shop, plan, 12).shop) == []


def test_the_floors_sheet_may_give_yesterdays_hours_and_drop_the_zeros_of_cleared_orders():
    shop = order_book(start=MONDAY.replace(hour=0), cleared_jobs=("000123",))
    done = {"operation": "10", "status": "done", "start": "06:10", "end": "13:00"}
    rows = progress_rows_of([{"job": "WO-1", **done}, {"job": "123", **done}])
    (report,) = ProgressReader(shop, (24 + 7) * 60).reports(rows)
    assert (report.start, report.end) == (370, 780)

from dataclasses import replace
from datetime import datetime

from fjsp_desktop.app.chart.schedule_scene import Rows, build_scenes
from fjsp_desktop.app.chart.view_state import ChartContent
from fjsp_desktop.model import Shop, Standby, Units
from fjsp_desktop.results import Axis
from fjsp_desktop.results.comparison import figure, moves, on_one_scale, same_problem
from fjsp_desktop.timing import Schedule
from tests.gui.charts import named
from tests.results.fronts import made_result
from tests.shops import paper_shop

EITHER = {"Lathe": 2, "Mill": 2}
SHOP = Shop.from_routes({"A": [EITHER, EITHER], "B": [EITHER]})
PLAN = Schedule.build(SHOP, [0, 0, 1], [0, 2, 0])


def test_an_operation_moves_by_its_machine_or_by_its_start():
    moved = moves(PLAN, Schedule.build(SHOP, [0, 1, 1], [0, 2, 4]))
    assert moved.first.tolist() == moved.second.tolist() == [1, 2]
    assert moved.other_machine.tolist() == [True, False]


def test_across_shops_names_tell_what_is_the_same():
    turned = {"Mill": 2, "Lathe": 2}
    edited = Shop.from_routes({"Rush": [turned], "B": [turned], "A": [turned, turned]})
    moved = moves(PLAN, Schedule.build(edited, [0, 0, 1, 1], [0, 2, 0, 2]))
    assert (moved.first.tolist(), moved.second.tolist(), moved.unmatched) == ([2], [1], 1)


def test_renamed_jobs_and_machines_have_not_moved():
    jobs = tuple(replace(job, name=f"{job.name}2") for job in SHOP.jobs)
    machines = tuple(replace(machine, name=f"{machine.name}2") for machine in SHOP.machines)
    renamed = replace(SHOP, jobs=jobs, machines=machines)
    moved = moves(PLAN, Schedule.build(renamed, PLAN.machines, PLAN.starts))
    assert (moved.first.tolist(), moved.unmatched) == ([], 0)


def test_only_the_shops_name_may_change_without_aging_its_results():
    assert same_problem(paper_shop(), replace(paper_shop(), name="Week 12"))
    assert not same_problem(paper_shop(), replace(paper_shop(), standby=Standby.WHOLE_PLAN))


def test_one_scale_has_only_shared_objectives_and_leaves_out_other_units():
    four = made_result([(1, 2, 3, 4)], more_axes=[Axis("setups", "Setups")]).front
    three = made_result([(5, 6, 7)]).front
    hours = made_result(shop=replace(paper_shop(), units=Units(time="h"))).front
    tables = on_one_scale([three, hours, four], four)
    assert {front: table.tolist() for front, table in tables.items()} == {
        three: [[5, 6, 7]],
        four: [[1, 2, 3]],
    }


def test_plans_with_different_starts_are_compared_by_date():
    old = Schedule.build(replace(SHOP, start=datetime(2027, 3, 1)), [0, 0, 1], [60, 62, 60])
    new = Schedule.build(replace(SHOP, start=datetime(2027, 3, 1, 1)), [0, 0, 1], [0, 2, 1])
    assert moves(new, old).first.tolist() == [2]
    entry = named("Old", old)
    assert (figure(entry, entry.axes[0]), figure(entry, entry.axes[0], new.shop)) == (64, 4)
    content = ChartContent(build_scenes([named("New", new), entry], Rows.MACHINES))
    assert (content.time_map(content.scenes[1])(62), content.horizon) == (2, 4)

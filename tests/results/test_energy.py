"""Who uses the electricity, on a shop that is worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

import fjsp_desktop as fjsp
from fjsp_desktop.app.chart.energy_strip import EnergyStrip
from fjsp_desktop.app.rule_planner import plans_on_demand
from fjsp_desktop.results.answers import Period, work_list
from fjsp_desktop.results.answers.energy import by_job, by_machine, power_curve, switch_offs
from fjsp_desktop.results.answers.energy_report import energy_report
from fjsp_desktop.results.answers.work_lists import with_switch_offs
from fjsp_desktop.timing import Schedule
from tests.orders import powered_plan
from tests.shops import real_shop


def test_each_machines_energy_carbon_and_cost():
    use = by_machine(powered_plan())
    assert (use.energy.tolist(), use.standby.tolist()) == ([32, 9], [2, 1])
    assert use.carbon == pytest.approx([5 + 0.2 + 6, 1 + 0.5 + 0.4 + 0.6])
    assert use.cost == pytest.approx([6.4, 1.8])


def test_standby_is_shared_among_the_orders_by_their_time_on_the_machine():
    use = by_job(powered_plan())
    assert use.standby == pytest.approx([2 / 3 + 3 / 4, 4 / 3 + 1 / 4])
    assert use.energy - use.standby == pytest.approx([16, 22])


def test_the_power_draw_and_its_peak():
    curve = power_curve(powered_plan())
    assert curve.edges.tolist() == [0, 1, 2, 3.5, 4, 5, 6]
    assert (curve.power.tolist(), curve.peak) == ([12, 1, 2, 6, 12, 10], (12, 0))


def test_the_work_list_says_when_to_switch_off_and_on():
    assert (switch_offs(powered_plan(), 0), switch_offs(powered_plan(), 1)) == ([(1, 3.5)], [])
    assert [item.switch_on for item in fjsp.work_list(powered_plan(), "Oven")] == [3.5, None]


def test_a_shifts_list_says_when_to_switch_on_after_a_gap_that_began_earlier():
    plan, late_shift = powered_plan(), Period("Late shift", 3, 6)
    rows = with_switch_offs(plan, 0, late_shift, items := work_list(plan, 0, late_shift))
    assert rows == [(1, 3.5), *items]
    assert with_switch_offs(plan, 0, Period("", 4, 6), items) == items


def test_the_summary_names_its_sources():
    report = energy_report(powered_plan(), None)
    assert report.headlines[0] == "41 kWh, 13.7 kg CO₂e, 8.20 €"
    assert "grid.csv, for 66% of the plan. Elsewhere its mean of 0.3 holds." in report.notes[-2]


def test_without_a_grid_factor_the_summary_calls_nothing_carbon():
    plan = powered_plan()
    units = replace(plan.shop.units, carbon="kWh")
    shop = replace(plan.shop, units=units, grid_factor=1.0, intensity=None)
    report = energy_report(Schedule.build(shop, plan.machines, plan.starts), None)
    assert report.headlines[0] == "41 kWh, 8.20 €"
    assert report.machines.headings == ["Machine", "Energy (kWh)", "Standby (kWh)", "Cost (€)"]


def test_the_saving_is_against_work_that_starts_at_once():
    shop = powered_plan().shop
    alone = replace(shop, jobs=(replace(shop.jobs[0], operations=shop.jobs[0].operations[:1]),))
    report = energy_report(Schedule.build(alone, [0], [3]), plans_on_demand()(alone))
    assert dict(report.totals.rows)["Saving"] == pytest.approx([0, 0, 5 - 1, 0])
    assert report.headlines[1] == "Against first come, first served: 80% less carbon"


def test_the_strip_tells_the_series_and_never_loses_a_peak():
    strip = EnergyStrip.of(powered_plan())
    assert strip.range_text == "100–500 g/kWh"
    assert strip.levels(np.array([0, 2, 4, 6.0])) == pytest.approx([1, 0, 0.5])
    assert strip.draws(np.array([1.5, 3, 5.5, 7, 8])).tolist() == [2, 12, 10, 0]
    assert "Grid carbon: 300 g/kWh (the mean: no data here)\nPower: 10 kW" in strip.describe(5.5)
    assert EnergyStrip.of(powered_plan(), prefers_price=True).range_text == "0.2 €/kWh"


@pytest.mark.parametrize("seed", range(6))
def test_machines_orders_and_the_draw_add_up_to_the_plan(seed):
    shop = real_shop(seed, awkward=seed % 2 == 1, grid=True)
    plan = fjsp.solve(shop, algorithm="nsga2", population=4, generations=1, threads=1).front[0]
    machines, jobs, curve = by_machine(plan), by_job(plan), power_curve(plan)
    assert np.sum(jobs, axis=1) == pytest.approx(np.sum(machines, axis=1))
    assert machines.carbon.sum() == pytest.approx(plan.carbon)
    hours = np.diff(curve.edges) * shop.units.seconds / 3600
    assert curve.power @ hours == pytest.approx(machines.energy.sum(), rel=1e-4)

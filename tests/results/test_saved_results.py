from dataclasses import replace
from datetime import datetime

import pytest

from fjsp_desktop.model import Units
from fjsp_desktop.results import SavedResults, manual_schedules, run_history, shortlist
from tests.gui.charts import named, plan
from tests.results.fronts import made_result
from tests.shops import paper_shop


def with_runs(count):
    saved = SavedResults()
    for _ in range(count):
        saved = run_history.add_run(saved, made_result())
    return saved


def names(entries):
    return [entry.name for entry in entries]


def test_a_new_run_does_not_take_the_name_of_one_that_is_kept():
    saved = run_history.add_run(run_history.remove_run(with_runs(3), 0), made_result())
    assert names(saved.runs) == ["Run 2", "Run 3", "Run 4"]
    assert saved.chosen is saved.runs[2].result.front[2]


def test_removing_another_run_keeps_the_one_on_screen_and_the_choice():
    saved = with_runs(3)
    after = run_history.remove_run(saved, 0)
    assert after.shown_run is saved.shown_run
    assert after.chosen is saved.chosen


def test_removing_the_run_on_screen_shows_the_newest():
    after = run_history.remove_run(run_history.show_run(with_runs(3), 0), 0)
    assert after.shown_run.name == "Run 3"
    assert after.chosen is after.shown_front[2]


def test_a_star_outlives_its_run_and_the_choice_is_always_held():
    saved = with_runs(1)
    first = saved.shown_front[0]
    saved = run_history.remove_run(shortlist.star(saved, first), 0)
    assert (saved.shown, saved.chosen, names(saved.shortlist)) == (None, first, ["Fastest (Run 1)"])
    assert shortlist.unstar(saved, first).chosen is None


def test_names_on_the_shortlist_stay_distinct_and_in_their_order():
    saved = with_runs(1)
    front = saved.shown_front
    for row, name in ((0, "Plan"), (1, "plan"), (3, ""), (0, "Plan"), (1, "  ")):
        saved = shortlist.star(saved, front[row], name)
    assert names(saved.shortlist) == ["Plan", "plan (2)", "Schedule 4 (Run 1)"]


def test_a_limit_leaves_the_users_own_choice_unless_it_breaks_it():
    saved = with_runs(1)
    front = saved.shown_front
    saved = replace(saved, chosen=front[3])
    assert run_history.set_limits(saved, {"makespan": 500}).chosen is front[3]
    assert run_history.set_limits(saved, {"makespan": 430}).chosen is front[1]


def test_a_new_run_is_chosen_from_within_the_limits():
    saved = run_history.add_run(
        run_history.set_limits(with_runs(1), {"makespan": 430}), made_result()
    )
    assert saved.chosen is saved.shown_front[1]


def test_a_limit_lapses_when_its_unit_changes():
    saved = run_history.set_limits(with_runs(1), {"makespan": 430, "carbon": 280})
    in_hours = replace(paper_shop(), units=Units(time="h", seconds=3600))
    assert run_history.add_run(saved, made_result(shop=in_hours)).limits == {"carbon": 280}


def test_the_rivals_are_the_other_picks_the_stars_and_the_earlier_runs():
    saved = with_runs(2)
    saved = shortlist.star(saved, saved.shown_front[1], "Mine")
    assert names(shortlist.comparison_candidates(saved)) == [
        "Fastest",
        "Greenest",
        "Mine",
        "Balanced (Run 1)",
    ]


def test_a_limit_on_the_finish_keeps_its_date_when_the_start_moves():
    early, late = (replace(paper_shop(), start=datetime(2027, 3, 1, hour)) for hour in (6, 7))
    saved = run_history.add_run(SavedResults(), made_result(shop=early))
    saved = run_history.set_limits(saved, {"makespan": 480, "carbon": 280})
    assert saved.limits_for(late) == {"makespan": 420, "carbon": 280}
    assert run_history.add_run(saved, made_result(shop=late)).limits == saved.limits_for(late)


@pytest.mark.parametrize(
    ("name", "is_generated"),
    [
        ("With Flange", True),
        ("With overtime", False),
        ("Before Tue 10:00 (2)", True),
        ("Before 20 min", True),
        ("Before 2nd shift", False),
    ],
)
def test_the_users_names_are_told_from_the_programs(name, is_generated):
    assert manual_schedules.is_generated(named(name, plan())) == is_generated


def test_a_runs_recommendation_keeps_its_limits():
    result = made_result()
    limited = replace(result, settings=replace(result.settings, limits={"makespan": 410}))
    assert (result.recommended.makespan, limited.recommended.makespan) == (450, 400)

import numpy as np
import pytest

from fjsp_desktop.results.choosing.advice import Picks, pick, within
from tests.results.choosing.fronts import made_result

FRONT = made_result().front


def picks(limits=None, importance=None, front=FRONT):
    return pick(front.axes, front.values, limits or {}, importance or {})


def test_the_picks_of_the_worked_front():
    assert picks() == Picks(fastest=0, balanced=2, greenest=4)


@pytest.mark.parametrize("seed", range(20))
def test_without_limits_or_priorities_the_picks_are_the_fronts_own(seed):
    front = made_result(np.random.default_rng(seed).integers(0, 4, (8, 3))).front
    assert [front[row] for row in picks(front=front)] == [
        front.fastest,
        front.balanced,
        front.greenest,
    ]


def test_a_limit_is_kept_by_a_figure_that_equals_it():
    assert within(FRONT.axes, FRONT.values, {"makespan": 450}).tolist() == [1, 1, 1, 0, 0]


def test_the_picks_keep_every_limit():
    assert picks({"makespan": 460, "carbon": 280}) == Picks(1, 2, 2)


def test_limits_that_nothing_keeps_or_that_name_no_objective_are_ignored():
    assert picks({"makespan": 1}) == picks({"tardiness": 0}) == picks()


@pytest.mark.parametrize(("name", "row"), [("makespan", 0), ("total_load", 3), ("carbon", 4)])
def test_great_importance_leads_to_that_objectives_best(name, row):
    assert picks(importance={name: 100}).balanced == row


def test_no_importance_at_all_is_like_equal_importance():
    assert picks(importance={axis.name: 0 for axis in FRONT.axes}) == picks()


def test_more_importance_never_worsens_that_figure():
    front = made_result(np.random.default_rng(1).random((40, 3))).front
    rows = [picks(importance={"carbon": w}, front=front).balanced for w in (0, 0.1, 1, 10, 100)]
    carbon = front.values[rows, 2]
    assert (np.diff(carbon) <= 0).all()
    assert carbon[-1] < carbon[0]


def test_a_row_that_is_picked_twice_has_both_titles():
    assert Picks(0, 3, 3).titles() == {0: "Fastest", 3: "Balanced, greenest"}

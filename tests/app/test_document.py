"""The document's commands, with no widget."""

import sys
from dataclasses import replace

import pytest

from fjsp_desktop.app import Document
from fjsp_desktop.files.project import load_project
from fjsp_desktop.model import FjspError, InputError, Shop, Units
from fjsp_desktop.results import NamedRun, Result, Settings, run_history
from tests.projects import PLAN_START, small_front, small_shop
from tests.results.fronts import made_result
from tests.shops import paper_shop


@pytest.fixture
def document():
    document = Document(small_shop())
    document.start_run()
    document.finish_run(Result(small_front(document.shop), Settings()))
    return document


def test_a_shop_with_problems_is_refused():
    document = Document(Shop())
    document.start_run()
    assert not document.is_running
    assert "no machines" in str(document.refusal)


def test_a_run_after_an_edit_starts_from_the_last_front(document):
    document.start_run()
    assert document.run_request().start_from is None
    document.finish_run(None)
    document.edit(replace(document.shop, jobs=document.shop.jobs[:1]), "delete job")
    document.start_run()
    assert document.run_request().start_from is document.results.shown_front


def test_the_plan_start_dates_the_results_and_is_undone_with_them(document, tmp_path):
    found = document.chosen
    by_hand = document.plan.move(2, 0, 20.0).entry.schedule
    document.set_plan_start(PLAN_START)
    assert document.chosen.starts.tolist() == [0, 2.5, 20]
    assert not document.selection.is_outdated(document.chosen.shop)
    document.save(tmp_path / "dated.fjsp")
    project = load_project(tmp_path / "dated.fjsp")
    shops = project.shop, project.results.chosen.shop, project.results.shown_front.shop
    assert [shop.start for shop in shops] == [PLAN_START] * 3
    document.history.undo()
    assert (document.shop.start, document.chosen) == (None, by_hand)
    document.history.undo()
    assert (document.chosen, document.results.shortlist) == (found, ())


def test_a_move_that_is_refused_changes_nothing(document):
    with pytest.raises(InputError, match="Mill"):
        document.plan.move(0, 1, 0.0)
    assert (len(document.history), document.is_modified) == (0, False)


def test_a_view_that_fails_does_not_keep_the_news_from_the_others(document, monkeypatch):
    seen = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, *_: seen.append(kind))
    document.shop_changed.connect(lambda: 1 / 0)
    document.shop_changed.connect(lambda: seen.append(document.title))
    document.edit(replace(document.shop, name="Other"), "rename")
    assert seen == [ZeroDivisionError, "Other"]


def test_a_limit_steers_the_next_run_until_the_units_change():
    document = Document(paper_shop())
    document.finish_run(made_result())
    document.selection.edit(run_history.set_limits(document.results, {"makespan": 430}))
    document.start_run()
    assert document.run_request().settings.limits == {"makespan": 430}
    document.finish_run(None)
    document.edit(replace(paper_shop(), units=Units("h", seconds=3600)), "units")
    document.start_run()
    assert document.run_request().settings.limits == {}


def test_a_schedule_that_breaks_a_rule_is_never_shown(document):
    good = document.chosen
    bad = replace(good, starts=good.starts * 0)
    front = replace(document.selection.front, schedules=(good, bad))
    document.selection.edit(
        replace(document.results, runs=(NamedRun("A", Result(front, Settings())),))
    )
    for show in (document.selection.choose, document.selection.compare):
        with pytest.raises(FjspError, match="breaks a rule"):
            show(bad)
    assert (document.chosen, document.selection.rival) == (good, None)

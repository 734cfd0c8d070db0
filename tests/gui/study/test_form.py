import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QPalette
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from fjsp_desktop.studies import read_plan
from tests.gui.driving import action, shown_message
from tests.gui.study.using import TINY, Tab, answer
from tests.studies.plans import COE, write_plan_text


@pytest.fixture
def tab(window, qtbot):
    return Tab(window, qtbot)


@pytest.fixture
def saved(tab, tmp_path, monkeypatch):
    def save():
        (tmp_path / "saved.toml").unlink(missing_ok=True)
        answer(monkeypatch, "getSaveFileName", tmp_path / "saved.toml")
        tab.click("save")
        return read_plan(tmp_path / "saved.toml")

    return save


def test_a_parameter_may_be_typed_as_a_file_has_it(tab, saved):
    for text in ('parameters = { "sbx.index" = 5 }', "parameters.sbx.index = 5", "sbx.index = 5"):
        tab.type("other_2", f"{text}, sbx.other = 1")
        assert saved().solvers[1].parameters == {"sbx.index": 5, "sbx.other": 1}


@pytest.mark.parametrize(("limit", "shown"), [(0.125, "0.125 s"), (1 / 3, "0.333333 s")])
def test_only_what_is_edited_changes(tab, saved, tmp_path, monkeypatch, limit, shown):
    text = f'title = " A "\nshops = ["a.csv"]\ntime_limit = {limit}\ncrossover = "cx"\n'
    text += 'algorithm = "nsga3"\n[sweep]\nmy.words = ["a, b", ""]\n[start]\ngenerations = 3\n'
    text += '[[solvers]]\ncrossover = []\n[[solvers]]\ncrossover = ["ox"]\nparameters.my.top = inf'
    plan = read_plan(path := write_plan_text(tmp_path, text))
    answer(monkeypatch, "getOpenFileName", path)
    tab.choose("file")
    assert tab["seconds"].text() == shown
    tab.type("runs", "4")
    tab.qtbot.keyClicks(tab["seconds"], "\t")
    assert saved() == replace(plan, runs=4)
    tab.fill(seconds="0.13", other_1="population = 9")
    assert saved().time_limit == 0.13
    assert saved().solvers == (replace(plan.solvers[0], population=9), plan.solvers[1])


def test_a_number_that_no_box_holds_is_refused(tab, tmp_path, monkeypatch):
    answer(monkeypatch, "getOpenFileName", write_plan_text(tmp_path, "population = 1\n" + COE))
    tab.choose("file")
    assert "population must be a whole number from 2" in shown_message(tab.window)


def test_the_wheel_changes_only_the_box_with_the_focus(tab, saved):
    def roll(name):
        place = tab[name].mapTo(tab.window, QPoint(10, 10))
        QTest.wheelEvent(tab.window.windowHandle(), place, QPoint(0, -120))

    before = saved()
    for name in ("algorithm_1", "crossover_2", "runs", "swept"):
        roll(name)
    assert saved() == before
    tab["runs"].setFocus()
    roll("runs")
    assert saved().runs == 9


def luminance(colour):
    shares = zip(colour.getRgbF(), (0.2126, 0.7152, 0.0722), strict=False)
    return sum(weight * ((share + 0.055) / 1.055) ** 2.4 for share, weight in shares)


def test_hints_can_be_read_in_the_dark(tab):
    action(tab.window, "theme_dark").trigger()
    tab.fill(**TINY)
    tab.run()
    role = QPalette.ColorRole.PlaceholderText
    for page in ("Plan", "Runs", "Report"):
        tab.turn_to(page)
        labels = tab["pages"].currentWidget().findChildren(QLabel)
        hints = [each for each in labels if each.isVisible() and each.foregroundRole() == role]
        assert hints
        for hint in hints + [tab["values"], tab["scheduler"]] * (page == "Plan"):
            place = hint.mapTo(tab.window, QPoint(hint.width() - 5, hint.height() // 2))
            behind = tab.window.grab(QRect(place, place)).toImage().pixelColor(0, 0)
            ink = hint.palette().color(role)
            assert (luminance(ink) + 0.05) / (luminance(behind) + 0.05) >= 4.5

import shutil
from pathlib import Path

import pytest
from PySide6.QtWidgets import QMessageBox

from fjsp_desktop.studies import read_plan
from tests.gui.driving import answering, press, rename_first_job, shown_message
from tests.gui.study.using import PATIENCE, TINY, Tab, answer
from tests.studies import plans

Button = QMessageBox.StandardButton


@pytest.fixture
def tab(windows, qtbot, home, tmp_path):
    """With the crossover `mine`, whose runs never end."""
    plans.write_plugin(home / "plugins", plans.gated(tmp_path / "gate", "Machine shop"))
    return Tab(windows(), qtbot)


def files_in(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def start_endless(tab):
    tab.fill(**TINY | {"generations": "100000000"})
    tab.click("run")
    tab.qtbot.waitUntil(lambda: tab.page == "Runs", timeout=PATIENCE)


def test_a_refused_plan_leaves_the_folder_as_it_was(tab, home):
    tab.fill(**TINY)
    tab.run()
    before = files_in(home / "study")
    rename_first_job(tab.window)
    tab = Tab(tab.window, tab.qtbot)
    tab.turn_to("Plan")
    tab.type("other_2", "cx.size = 1")
    tab.run()
    assert tab["status"].text().startswith("The study cannot run. Solver 2")
    assert files_in(home / "study") == before
    with answering(Button.Cancel):
        tab.compare("mine")


def test_closing_the_window_asks_about_a_plan_that_was_neither_saved_nor_run(tab):
    tab.type("title", "Thesis")
    with answering(Button.Cancel):
        assert not tab.window.close()
    with answering(Button.Discard):
        assert tab.window.close()


def test_resume_is_offered_only_for_what_was_stopped(tab):
    start_endless(tab)
    tab.stop()
    tab.turn_to("Plan")
    for name, other, same in (("title", "B", "Study"), ("workers", "2", "1"), ("runs", "2", "1")):
        tab.type(name, other)
        assert tab["run"].text() == "Run study"
        tab.type(name, same)
        assert tab["run"].text() == "Resume"
    tab.click("run")
    tab.compare("mine")
    tab.stop()
    assert tab["run"].text() == "Run study"


def test_each_comparison_has_a_folder_of_its_own(tab, home, tmp_path, monkeypatch):
    tab.fill(**TINY, folder=str(tmp_path / "own"))
    tab.run()
    before = files_in(tmp_path / "own")
    for name in ("crossover-mine", "crossover-mine-2"):
        tab.compare("mine")
        tab.qtbot.waitUntil(lambda: not tab["pages"].isTabEnabled(2), timeout=PATIENCE)
        tab.stop()
        assert read_plan(home / "comparisons" / name / "last-plan.toml").title.startswith("mine")
    assert files_in(tmp_path / "own") == before
    answer(monkeypatch, "getOpenFileName", plans.write_plan_text(tmp_path))
    tab.choose("file")
    assert tab["folder"].text() == str(tmp_path / "own")


@pytest.mark.parametrize("name", ["other_1", "title", "folder"])
def test_a_comparison_asks_before_it_replaces_what_was_typed(tab, name):
    tab.type(name, "half a thought")
    with answering(Button.Cancel):
        tab.compare("mine")
    assert (tab[name].text(), tab["run"].isEnabled()) == ("half a thought", True)
    with answering(Button.Discard):
        tab.compare("mine")
    assert (tab["title"].text()[:12], tab["stop"].isEnabled()) == ("mine against", True)


def test_opening_asks_before_it_replaces_what_was_typed(tab, tmp_path, monkeypatch):
    answer(monkeypatch, "getOpenFileName", plans.write_plan_text(tmp_path))
    monkeypatch.setattr(
        "PySide6.QtWidgets.QFileDialog.getExistingDirectory", lambda *_: str(tmp_path)
    )
    tab.type("runs", "7")
    with answering(Button.Cancel):
        tab.choose("variants")
    answer(monkeypatch, "getSaveFileName", "")
    with answering(Button.Save):
        tab.choose("file")
    assert tab["runs"].value() == 7
    answer(monkeypatch, "getSaveFileName", tmp_path / "kept.toml")
    with answering(Button.Save):
        tab.choose("file")
    assert (read_plan(tmp_path / "kept.toml").runs, tab["runs"].value()) == (7, 3)
    rename_first_job(tab.window)
    tab.choose("variants")
    assert tab["runs"].value() == 30


def test_a_study_is_found_again_after_a_restart(tab, windows, qtbot, tmp_path):
    tab.fill(**TINY, title="@<b>R&D</b>, 2", folder=str(tmp_path / "a&b"))
    tab.run()
    tab.window.close()
    tab = Tab(windows(), qtbot)
    text = tab.choose("recent_1")
    assert (text.startswith("&1  @<b>R&&D</b>, 2  ("), text.endswith("a&&b)")) == (True, True)
    assert (tab["title"].text(), tab["folder"].text()) == ("@<b>R&D</b>, 2", str(tmp_path / "a&b"))
    qtbot.waitUntil(lambda: tab.page == "Report", timeout=PATIENCE)
    tab.turn_to("Plan")
    shop = files_in(tmp_path / "a&b" / "last-plan-shops")
    rename_first_job(tab.window)
    tab = Tab(tab.window, qtbot)
    press(tab.window, tab["open_shop"].text())
    tab.run()
    assert tab["status"].text().startswith("2 shops")
    assert shop.items() < files_in(tmp_path / "a&b" / "last-plan-shops").items()
    assert sum("recent" in entry.objectName() for entry in tab["open"].menu().actions()) == 1
    shutil.rmtree(tmp_path / "a&b")
    tab.choose("recent_1")
    assert "there is no such file" in shown_message(tab.window)


def test_the_first_version_of_the_recent_studies_is_read(tab, home, tmp_path):
    plans.write_plan_text(tmp_path).rename(tmp_path / "last-plan.toml")
    (home / "studies.ini").write_text(
        "[General]\nversion=1\n[recent-1]\ntitle=No folder\n"
        f"[recent-2]\ntitle=One\\ttwo\nfolder={tmp_path.as_posix()}\n",
        "utf-8",
    )
    assert tab.choose("recent_1").startswith("&1  One two  (")
    assert tab["runs"].value() == 3


def test_a_study_of_the_first_release_opens_on_its_report(tab, tmp_path, monkeypatch):
    folder = shutil.copytree(Path(__file__).parents[2] / "stored/study-folder-1", tmp_path / "old")
    before = files_in(folder)
    answer(monkeypatch, "getOpenFileName", folder / "last-plan.toml")
    tab.choose("file")
    tab.qtbot.waitUntil(lambda: tab.page == "Report", timeout=PATIENCE)
    assert [cell[:6] for cell in tab.cells("table")[0]] == ["0.5078", "0.6785"]
    assert tab["verdict"].text().startswith("nsga3 is not clearly different from nsga2")
    assert files_in(folder) == before

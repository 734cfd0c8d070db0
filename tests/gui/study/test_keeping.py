import pytest

from tests.gui.driving import rename_first_job
from tests.gui.study.using import PATIENCE, TINY, Tab
from tests.studies import plans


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
    tab.turn_to_plan()
    tab.type("other_2", "cx.size = 1")
    tab.run()
    assert tab["status"].text().startswith("The study cannot run. Solver 2")
    assert files_in(home / "study") == before


def test_resume_is_offered_only_for_what_was_stopped(tab):
    start_endless(tab)
    tab.stop()
    tab.turn_to_plan()
    for name, other, same in (("title", "B", "Study"), ("workers", "2", "1"), ("runs", "2", "1")):
        tab.type(name, other)
        assert tab["run"].text() == "Run study"
        tab.type(name, same)
        assert tab["run"].text() == "Resume"
    tab.click("run")
    tab.compare("mine")
    tab.stop()
    assert tab["run"].text() == "Run study"

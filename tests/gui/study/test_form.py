import pytest

from fjsp_desktop.studies import read_plan
from tests.gui.study.using import Tab, answer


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

import csv
import shutil
import threading
from datetime import datetime
from pathlib import Path

import pytest
from PySide6.QtCore import QLocale, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget
from python_calamine import CalamineWorkbook

from fjsp_desktop.app.chart.schedule_scene import Rows
from fjsp_desktop.app.plan_start import substitute, with_start
from fjsp_desktop.files.folders import file_name
from fjsp_desktop.gui.export import export_schedules, export_writer
from fjsp_desktop.gui.export.export_dialog import ExportDialog
from fjsp_desktop.gui.export.export_options import ExportFormat, ExportScope
from fjsp_desktop.gui.gantt import GanttPanel
from fjsp_desktop.results import Front, NamedRun, Result, SavedResults, Settings, core_axes
from fjsp_desktop.timing import Schedule
from tests.gui.charts import named, other_plan, plan, workshop


@pytest.fixture
def kept():
    shop = workshop(name="Week 2")
    front = Front(shop, core_axes(shop), (plan(shop), other_plan(shop)))
    run = NamedRun("Run 1", Result(front, Settings()))
    return SavedResults((run,), 0, (named("=Night & day", front[1]),), front[0])


@pytest.fixture
def locale():
    before = QLocale()
    yield lambda name: QLocale.setDefault(QLocale(name))
    QLocale.setDefault(before)


@pytest.fixture
def answer(monkeypatch):
    """Answers the file dialog with a path, and gives the list of names that it proposed."""

    def with_path(path):
        proposed = []

        def ask(parent, title, wish, only):
            proposed.append(wish)
            return str(path), only

        monkeypatch.setattr(QFileDialog, "getSaveFileName", ask)
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))
        return proposed

    return with_path


@pytest.fixture
def start(qtbot):
    def export(kept, kind, scope=ExportScope.CHOSEN):
        dialog = ExportDialog(kept)
        qtbot.addWidget(dialog)
        dialog.show()
        for button in (dialog.form.scope_buttons[scope], dialog.form.format_buttons[kind]):
            qtbot.keyClick(button, Qt.Key_Space)
        qtbot.mouseClick(dialog.export_button, Qt.LeftButton)
        return dialog

    return export


def finished(qtbot, dialog):
    qtbot.waitUntil(dialog.export_button.isEnabled, timeout=30_000)
    return dialog.written


def test_by_default_the_chosen_schedule_becomes_a_workbook(qapp, kept, answer, tmp_path):
    proposed = answer(tmp_path / "plan")
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().export_button.click())
    path = export_schedules(None, substitute(kept, with_start(kept, datetime(2030, 1, 7, 8))))
    assert path == tmp_path / "plan.xlsx"
    assert "Week 2 " in proposed[0]
    mill = CalamineWorkbook.from_path(path).get_sheet_by_name("Mill").to_python()
    assert datetime(2030, 1, 7, 8, 5) in mill[1]


@pytest.mark.parametrize(
    ("scope", "names"),
    [(ExportScope.SHORTLIST, {"'=Night & day"}), (ExportScope.FRONT, {"1", "2"})],
)
def test_the_scope_says_which_schedules(qtbot, kept, answer, start, locale, tmp_path, scope, names):
    locale("en_GB")
    answer(tmp_path / "plan.csv")
    text = finished(qtbot, start(kept, ExportFormat.CSV, scope)).read_text("utf-8-sig")
    assert {row["schedule"] for row in csv.DictReader(text.splitlines())} == names


@pytest.mark.parametrize(
    ("name", "marks"), [("en_US", ",2.5"), ("de_DE", ";2,5"), ("de_CH", ";2.5")]
)
def test_csv_follows_the_locale(qtbot, answer, start, locale, tmp_path, name, marks):
    locale(name)
    answer(tmp_path / "plan.csv")
    schedule = Schedule.build(plan().shop, plan().machines, [0, 30, 2.5, 30])
    data = finished(qtbot, start(SavedResults(chosen=schedule), ExportFormat.CSV)).read_bytes()
    assert data.startswith(f"\ufeffschedule{marks[0]}job".encode())
    assert f"Mill{marks}{marks[0]}".encode() in data


def test_the_next_export_begins_like_the_last(qtbot, kept, answer, start, tmp_path):
    proposed = answer(tmp_path / "plan.csv")
    dialog = start(kept, ExportFormat.CSV)
    finished(qtbot, dialog)
    dialog.form.separator.setCurrentText("Tab")
    dialog.export_button.click()
    finished(qtbot, dialog)
    options = (again := ExportDialog(kept)).form.options
    qtbot.addWidget(again)
    assert (options.format, options.separator) == (ExportFormat.CSV, "\t")
    assert proposed[1].startswith(str(tmp_path))


def test_the_chart_is_offered_as_it_is_on_screen(qtbot, kept):
    qtbot.addWidget(window := QWidget())
    panel = GanttPanel(window)
    panel.set_schedule(kept.chosen)
    panel.view_actions()[1].trigger()
    assert ExportDialog(kept, window).form.options.rows == Rows.JOBS


def test_the_pictures_of_a_front_get_a_folder(qtbot, kept, answer, start, tmp_path):
    answer(tmp_path)
    folder = finished(qtbot, start(kept, ExportFormat.PNG, ExportScope.FRONT))
    assert folder == tmp_path / "Week 2 front"
    assert sorted(path.name for path in folder.iterdir()) == ["1.png", "2.png"]


@pytest.mark.parametrize("kind", ExportFormat)
def test_an_unwritable_target_is_explained_and_can_be_changed(
    qtbot, kept, answer, start, tmp_path, kind
):
    answer(tmp_path / "<b>gone" / f"plan.{kind}")
    dialog = start(kept, kind)
    assert finished(qtbot, dialog) is None
    box = dialog.findChild(QMessageBox)
    assert f"plan.{kind}: it cannot be written" in box.text()
    assert not list(tmp_path.iterdir())
    box.accept()
    answer(tmp_path / f"plan.{kind}")
    qtbot.mouseClick(dialog.export_button, Qt.LeftButton)
    assert finished(qtbot, dialog).stat().st_size > 0


def test_adding_the_suffix_replaces_no_file_unasked(kept, answer, start, tmp_path):
    (tmp_path / "plan.csv").write_text("old")
    answer(tmp_path / "plan")
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().button(QMessageBox.No).click())
    assert start(kept, ExportFormat.CSV).export_button.isEnabled()
    assert (tmp_path / "plan.csv").read_text() == "old"


def test_a_long_export_shows_progress_and_can_be_called_off(
    qtbot, kept, answer, start, tmp_path, monkeypatch
):
    def endless(named, options, report):
        while not threading.Event().wait(0.01):
            report(0.4)

    monkeypatch.setattr(export_writer, "pdf_bytes", endless)
    answer(tmp_path / "plan.pdf")
    dialog = start(kept, ExportFormat.PDF)
    qtbot.waitUntil(lambda: dialog.progress.value() == 40)
    qtbot.keyClick(dialog, Qt.Key_Escape)
    assert finished(qtbot, dialog) is None
    assert not list(tmp_path.iterdir())


def test_with_nothing_to_export_it_says_so(qtbot):
    qtbot.addWidget(window := QWidget())
    assert export_schedules(window, SavedResults()) is None
    assert "no schedule" in window.findChild(QMessageBox).text()


@pytest.mark.parametrize(
    ("wish", "name"), [('a/b:"c"?', "a b c"), ("..", "Schedule"), ("nul", "Schedule nul")]
)
def test_proposed_file_names_are_legal_everywhere(wish, name):
    assert file_name(wish) == name


@pytest.mark.parametrize("kind", ExportFormat)
def test_a_read_only_file_is_left_alone(qtbot, kept, answer, start, tmp_path, kind):
    path = tmp_path / f"plan.{kind}"
    path.write_text("old")
    path.chmod(0o444)
    answer(path)
    dialog = start(kept, kind)
    assert finished(qtbot, dialog) is None
    assert "read-only" in dialog.findChild(QMessageBox).text()
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_the_first_version_of_the_remembered_choices_is_read(kept, qtbot, home):
    shutil.copy(Path(__file__).parents[2] / "stored/export-1.ini", home / "export.ini")
    qtbot.addWidget(dialog := ExportDialog(kept))
    options = dialog.form.options
    assert (options.format, options.work_lists) == (ExportFormat.PDF, "None, only the chart")
    assert (options.separator, options.decimal) == (";", ",")

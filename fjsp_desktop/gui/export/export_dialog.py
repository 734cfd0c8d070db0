"""The export dialog."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from fjsp_desktop.files.folders import file_name
from fjsp_desktop.gui.background_task import Task
from fjsp_desktop.gui.export import export_preferences
from fjsp_desktop.gui.export.export_form import FORMAT_NAMES, ExportForm
from fjsp_desktop.gui.export.export_options import (
    ExportOptions,
    ExportScope,
    schedules_in,
)
from fjsp_desktop.gui.export.task import export_task
from fjsp_desktop.gui.gantt import GanttPanel
from fjsp_desktop.gui.look import may_write, show_error
from fjsp_desktop.model import FjspError
from fjsp_desktop.results import SavedResults
from fjsp_desktop.results.answers.work_lists import WHOLE_PLAN, WorkSelection
from fjsp_desktop.results.rule_gains import RulePlanSource, no_rule_plan


def export_schedules(
    parent: QWidget | None,
    kept: SavedResults,
    project: str = "",
    part: WorkSelection = WHOLE_PLAN,
    *,
    against: RulePlanSource = no_rule_plan,
) -> Path | None:
    """Ask what to export and where, and do it. Gives the file or folder written, if any.

    `project` names the file and heads its pages. The dialog opens on that `part` of the plan.
    """
    if not any(schedules_in(kept, scope) for scope in ExportScope):
        show_error(parent, "Export", "There is no schedule to export yet. Press Run first.")
        return None
    dialog = ExportDialog(kept, parent, project, against)
    dialog.form.show_part(part)
    dialog.exec()
    dialog.deleteLater()
    return dialog.written


class ExportDialog(QDialog):
    """It stays open while the file is written, and after a failure, for another try."""

    def __init__(
        self,
        kept: SavedResults,
        parent: QWidget | None = None,
        project: str = "",
        against: RulePlanSource = no_rule_plan,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export schedules")
        self.written: Path | None = None
        self._task: Task | None = None
        self.form = ExportForm({s: schedules_in(kept, s) for s in ExportScope})
        export_preferences.restore(self.form)
        self._fixed = ExportOptions(
            format=self.form.options.format, project=project, against=against
        )
        if panel := parent.findChild(GanttPanel) if parent else None:
            self.form.rows.setCurrentIndex(self.form.rows.findData(panel.rows.value))
            self.form.critical.setChecked(panel.chart.view.critical)
            self._fixed = replace(
                self._fixed,
                colour_by=panel.colour_by,
                is_folded=panel.is_folded,
                prefers_price=panel.shows_price,
            )
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Progress of the export")
        self.progress.hide()
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self.export_button, self.cancel_button = map(buttons.button, (kinds.Ok, kinds.Cancel))
        self.export_button.setText("&Export…")
        buttons.accepted.connect(self._export)
        buttons.rejected.connect(self.reject)
        foot = QHBoxLayout()
        foot.addWidget(self.progress, 1)
        foot.addWidget(buttons)
        layout = QVBoxLayout(self)
        layout.addWidget(self.form)
        layout.addLayout(foot)
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 76)

    def reject(self) -> None:
        """During an export, call it off. The dialog stays until the draft is cleared away."""
        if self._task is None:
            super().reject()
        else:
            self._task.ask_to_stop()
            self.cancel_button.setEnabled(False)

    def _export(self) -> None:
        if (path := self._ask_path()) is not None:
            self._task = export_task(self.form.named, path, self.form.applied_to(self._fixed))
            self._task.reported.connect(self._show_progress)
            self._task.succeeded.connect(self._finish)
            self._task.failed.connect(self._fail)
            self._set_busy(True)
            self._task.begin()

    def _ask_path(self) -> Path | None:
        named, kind, folder = (
            self.form.named,
            self.form.options.format,
            export_preferences.last_folder(),
        )
        what = named[0].name if self.form.scope == ExportScope.CHOSEN else self.form.scope.value
        project = self._fixed.project or named[0].schedule.shop.name
        stem = file_name(f"{project[:30]} {self.form.part_name or what}")
        if kind.is_picture and len(named) > 1:
            name = QFileDialog.getExistingDirectory(self, "Where to put the pictures", str(folder))
            return Path(name) / stem if name else None
        wish, only = str(folder / f"{stem}.{kind}"), f"{FORMAT_NAMES[kind]} (*.{kind})"
        name, _ = QFileDialog.getSaveFileName(self, "Export schedules", wish, only)
        if not name or name.lower().endswith(f".{kind}"):
            return Path(name) if name else None
        path = Path(f"{name}.{kind}")
        return path if may_write(self, path) else None

    def _set_busy(self, is_busy: bool) -> None:
        self.form.setEnabled(not is_busy)
        self.export_button.setEnabled(not is_busy)
        self.cancel_button.setEnabled(True)
        self.progress.setValue(0)
        self.progress.setVisible(is_busy)
        if not is_busy:
            self._task = None
            self.export_button.setFocus()

    def _show_progress(self, percentage: int) -> None:
        self.progress.setValue(percentage)

    def _finish(self, written: Path | None) -> None:
        self._set_busy(False)
        if written is not None:
            self.written = written
            export_preferences.remember(self.form, written.parent)
            self.accept()

    def _fail(self, error: BaseException) -> None:
        self._set_busy(False)
        if not isinstance(error, FjspError):
            raise error
        show_error(self, "The export failed", f"{error}\n\nNo file was changed.")

"""The File menu: new, open, save, and the offer after a crash."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QMainWindow, QMessageBox

from fjsp_desktop.app import Document, preferences
from fjsp_desktop.app.examples import FIRST_EXAMPLE, example
from fjsp_desktop.app.import_session import ImportSession
from fjsp_desktop.app.last_project import last_project
from fjsp_desktop.files.folders import file_name
from fjsp_desktop.files.project import SUFFIX, is_project, load_project
from fjsp_desktop.files.recovery import RecoveredWork, find_recovered_work
from fjsp_desktop.files.shops import SUFFIXES, Content, Reading
from fjsp_desktop.gui import opening
from fjsp_desktop.gui.actions import WindowActions
from fjsp_desktop.gui.editor import ask_new_shop
from fjsp_desktop.gui.export import export_schedules
from fjsp_desktop.gui.look import may_write, message_box, sentence, show_error
from fjsp_desktop.gui.look.wait_cursor import wait_cursor
from fjsp_desktop.gui.window.autosave import Autosave
from fjsp_desktop.gui.window.notice_bar import NoticeBar
from fjsp_desktop.model import InputError, find_problems

_Button = QMessageBox.StandardButton
_SHOPS = " ".join(f"*{suffix}" for suffix in SUFFIXES)
_PROJECTS = f"Projects (*{SUFFIX})"
_STATUS_MS = 8000


class FileMenu(QObject):
    """Whatever fails or is cancelled leaves the open project as it was."""

    problems_found = Signal()
    """A shop was opened that cannot run as it is."""

    def __init__(
        self, window: QMainWindow, document: Document, actions: WindowActions, notices: NoticeBar
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._notices = window, document, notices
        self.autosave = Autosave(document, notices)
        actions.connect(
            new=self.new,
            open=self.ask_and_open,
            import_shop=partial(self.ask_and_open, preview=True),
            add_downtime=partial(self.add_from_file, Content.DOWNTIME),
            add_changeovers=partial(self.add_from_file, Content.CHANGEOVERS),
            grid_data=self.choose_grid_data,
            save=self.save,
            save_as=self.save_as,
            export_schedules=self.export_schedules,
            export_shop=self.export_shop,
            save_template=partial(opening.save_template, window),
            quit=window.close,
        )
        export = actions["export_schedules"]
        document.changed.connect(
            lambda: export.setEnabled(bool(document.chosen and not document.shows_first_plan))
        )
        export.setEnabled(False)

    def new(self) -> None:
        """Start an empty or a generated shop."""
        shop = ask_new_shop(self._window)
        if shop is not None and self.may_discard():
            self._document.open_shop(shop)

    def open_example(self, name: str) -> None:
        """Show one of the shops that come with the program."""
        if self.may_discard():
            self._document.open_shop(example(name))

    def ask_and_open(self, *, preview: bool = False) -> None:
        """Ask for a file. With `preview`, the user says how to read its table."""
        kinds = [f"Shops ({_SHOPS})", "All files (*)"]
        if not preview:
            kinds = [f"Shops and projects (*{SUFFIX} {_SHOPS})", _PROJECTS, *kinds]
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Open", str(preferences.last_folder()), ";;".join(kinds)
        )
        if name:
            self.open(Path(name), preview=preview)

    def open(self, path: Path, *more: Path, preview: bool = False) -> bool:
        """Open a project, or a shop from one or more files. Says whether it is now on screen."""
        try:
            if is_project(path) and not more:
                return self._open_project(path)
            reading = opening.open_shop(self._window, [path, *more], preview=preview)
        except InputError as error:
            show_error(self._window, "The file cannot be opened", sentence(error))
            return False
        return reading is not None and self._open_reading(reading, path)

    def open_first(self, path: Path) -> bool:
        """Open the file that the program was started with, and say whether a shop is on screen.

        This never waits for the user, since a script may be the caller. The shop shows as it was
        understood, and any preview over it.
        """
        if is_project(path):
            return self.open(path)
        try:
            session = ImportSession([path])
            shown = session.reading if session.needs_preview else session.result()
        except InputError as error:
            show_error(self._window, "The file cannot be opened", sentence(error))
            return False

        def finish(is_accepted: int) -> None:
            if is_accepted:
                self._open_reading(session.result(), path)
            elif shown and not self._document.is_modified:
                self.open_example(FIRST_EXAMPLE)

        if session.needs_preview:
            preview = opening.ImportPreview(session, self._window)
            preview.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            preview.finished.connect(finish)
            preview.open()
        return shown is not None and self._open_reading(shown, path)

    def open_last(self) -> bool:
        """Open the last project, unless there is work to recover. Says whether it is on screen."""
        if find_recovered_work():
            return False
        with wait_cursor():
            if last := last_project():
                self._document.open(*last)
        return last is not None

    def save(self) -> bool:
        """Save the project, asking where only the first time. Says whether it is saved."""
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        """Ask where to save the project."""
        title = self._document.title
        stem = title if self._document.path else file_name(title, "Project")
        dialog = QFileDialog(self._window, "Save project", filter=_PROJECTS)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(SUFFIX[1:])
        dialog.setDirectory(
            str(self._document.path.parent if self._document.path else preferences.last_folder())
        )
        dialog.selectFile(stem + SUFFIX)
        names = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        return bool(names) and self._write_under_suffix(Path(names[0]))

    def may_discard(self) -> bool:
        """Whether the open project may go. If it has unsaved work, the user decides."""
        self._document.commit_input()
        if not self._document.is_modified:
            return True
        question = f"Save the changes to “{self._document.title}”?"
        buttons = _Button.Save | _Button.Discard | _Button.Cancel
        answer = self._ask("Unsaved changes", question, buttons, _Button.Save)
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    def add_from_file(self, content: Content) -> None:
        """Add a file's downtime or changeovers to the shop, as one undo step."""
        self._document.commit_input()
        if reading := opening.add_from_file(self._window, self._document.shop, content):
            self._document.edit(reading.shop, f"Add {content}")
            self._show_warnings(reading.warnings, content.capitalize())

    def choose_grid_data(self) -> None:
        """Give the shop the grid's carbon and prices, as one undo step."""
        self._document.commit_input()
        from fjsp_desktop.gui.opening.grid_dialog import ask_grid

        if shop := ask_grid(self._window, self._document.shop):
            self._document.edit(shop, "Carbon and prices")

    def export_shop(self) -> None:
        """Write the shop as a table."""
        self._document.commit_input()
        opening.export_shop(self._window, self._document.shop)

    def export_schedules(self) -> None:
        """Hand over the chosen schedule, the shortlist or the front."""
        results, title = self._document.results, self._document.title
        if path := export_schedules(
            self._window, results, title, against=self._document.rule_plans()
        ):
            self._window.statusBar().showMessage(f"Exported {path}", _STATUS_MS)
            self._document.note_export()
            self._offer_adoption()

    def _offer_adoption(self) -> None:
        document, chosen = self._document, self._document.chosen

        def adopt() -> None:
            if document.results.holds(chosen):
                document.plan.adopt(chosen)

        if chosen and chosen is not document.results.adopted:
            name = document.results.named(chosen).name
            text = f"Is “{name}” now the plan on the floor? Every replan would start from it."
            self._notices.post("adopt", text, {"Adopt it": adopt}, warning=False)

    def offer_recovery(self) -> None:
        """Offer the newest work that a crash left behind."""
        for recovered in find_recovered_work()[:1]:
            what = f"on {recovered.origin.name} " if recovered.origin else ""
            text = f"Unsaved work {what}from {recovered.saved_at:%Y-%m-%d %H:%M} was recovered."
            choices = {
                "Restore": partial(self._restore, recovered),
                "Discard": partial(self._discard, recovered),
            }
            self._notices.post("recovery", text, choices, warning=False)

    def _restore(self, recovered: RecoveredWork) -> None:
        try:
            project = recovered.load()
        except InputError as error:
            show_error(self._window, "The work cannot be restored", sentence(error))
        else:
            if self.may_discard():
                self._document.open(project, recovered.origin, saved=False)
                if not self.autosave.save_now():
                    return  # The recovery file is still the only copy on disk.
                recovered.discard()
        self.offer_recovery()

    def _discard(self, recovered: RecoveredWork) -> None:
        recovered.discard()
        self.offer_recovery()

    def _open_project(self, path: Path) -> bool:
        with wait_cursor():
            project = load_project(path)
        was_modified = self._document.is_modified
        if not self.may_discard():
            return False
        if was_modified and not self._document.is_modified:
            project = load_project(path)  # The save just now may have been to this very file.
        self._document.open(project, path.absolute())
        preferences.add_recent_file(path)
        return True

    def _open_reading(self, reading: Reading, path: Path) -> bool:
        if not self.may_discard():
            return False
        self._document.open_shop(reading.shop)
        self._show_warnings(reading.warnings, path.name)
        preferences.update(warnings=tuple(reading.warnings))
        preferences.add_recent_file(path)
        if next(find_problems(reading.shop), None):
            self.problems_found.emit()
        return True

    def show_new_warnings(self, reading: Reading, source: str) -> None:
        """Post what the reader had to say of this file, and did not say of the one before."""
        seen = preferences.load().warnings
        self._show_warnings([text for text in reading.warnings if text not in seen], source)
        preferences.update(warnings=tuple(reading.warnings))

    def _show_warnings(self, warnings: Sequence[str], source: str) -> None:
        if warnings:
            self._notices.post("reading", f"{source}: " + "\n".join(map(sentence, warnings)))

    def _write_under_suffix(self, path: Path) -> bool:
        """A project never takes another kind of file's name, which could be the user's table."""
        if path.suffix.lower() != SUFFIX:
            path = path.with_name(path.name + SUFFIX)
            if not may_write(self._window, path):
                return False
        return self._write(path)

    def _write(self, path: Path) -> bool:
        try:
            with wait_cursor():
                self._document.save(path)
        except InputError as error:
            show_error(self._window, "The project is not saved", sentence(error))
            return False
        preferences.add_recent_file(path)
        self._window.statusBar().showMessage(f"Saved {path}", _STATUS_MS)
        return True

    def _ask(self, title: str, question: str, buttons: _Button, default: _Button) -> int:
        box = message_box(self._window, title, question, QMessageBox.Icon.Question)
        box.setStandardButtons(buttons)
        box.setDefaultButton(default)
        answer = box.exec()
        box.deleteLater()
        return answer

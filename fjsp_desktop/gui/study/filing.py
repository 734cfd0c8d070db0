"""Opening and saving the form's plan."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMenu, QPushButton

from fjsp_desktop.gui.look import icon, sentence, show_error
from fjsp_desktop.gui.study.controls import ask_where, button, named
from fjsp_desktop.gui.study.form import PlanForm
from fjsp_desktop.shop import InputError
from fjsp_desktop.studies import Plan, read_plan, ready_plans
from fjsp_desktop.studies.planning.drafts import LAST_PLAN, anchored
from fjsp_desktop.studies.planning.plan import settings_of
from fjsp_desktop.studies.planning.plan_file import at
from fjsp_desktop.studies.planning.ready import PAPER
from fjsp_desktop.studies.planning.shops import shops_in
from fjsp_desktop.studies.report.contents import file_stem

_PLANS = "Study plans (*.toml)"


class PlanFiles(QObject):
    """Two buttons. `opened` and `saved` carry a line to show."""

    opened = Signal(str)
    saved = Signal(str)

    def __init__(self, form: PlanForm) -> None:
        super().__init__(form)
        self._form = form
        self.open_button = named(QPushButton(icon("open"), "Open plan"), "open", "Open plan")
        self.save_button = button("save", "Save plan…", "save", "For `fjsp study`", self._save)
        self._menu = QMenu(self.open_button)
        self._offer("file", "From a &file…", self._ask_file)
        self._offer("last", "The &last one run in the study's folder", self._open_last)
        self._menu.addSeparator()
        for path in ready_plans(PAPER):
            self._offer(path.stem, f"The paper: {path.stem}…", partial(self._open_ready, path))
        self.open_button.setMenu(self._menu)

    def _offer(self, name: str, text: str, act: Callable[[], None]) -> None:
        def attempt() -> None:
            try:
                act()
            except InputError as error:
                show_error(self._form, "Open plan", sentence(error))

        action = self._menu.addAction(text)
        action.setObjectName(f"study_open_{name}")
        action.triggered.connect(lambda: attempt())

    def _ask_file(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self._form, "Open plan", "", _PLANS)
        if name:
            self._open(Path(name))

    def _open_last(self) -> None:
        if not (self._form.folder / LAST_PLAN).exists():
            raise InputError(f"no study has been run in {self._form.folder} from this window")
        self._open(self._form.folder / LAST_PLAN)

    def _open(self, path: Path) -> None:
        self._form.set_plan(_read(path))
        if path.name == LAST_PLAN:
            self._form.set_folder(path.parent)
        self.opened.emit(f"Opened {path.name}.")

    def _open_ready(self, path: Path) -> None:
        if name := QFileDialog.getExistingDirectory(self._form, "The folder with the shops"):
            plan, warnings = read_plan(path), list[str]()
            files = shops_in(Path(name), plan.shops, warnings.append).values()
            self._form.set_plan(replace(plan, shops=tuple(map(str, files))))
            self.opened.emit(" ".join(map(sentence, warnings)) or f"Found {len(files)} shops.")

    def _save(self) -> None:
        try:
            draft = self._form.draft()
            stem = file_stem(draft.plan.title or "plan")
            if path := ask_where(self._form, "Save plan", f"{stem}.toml", {_PLANS: ".toml"}):
                draft.save(path)
                self.saved.emit(f"Saved {path.name}, which `fjsp study` runs too.")
        except InputError as error:
            show_error(self._form, "Save plan", sentence(error))


def _read(path: Path) -> Plan:
    plan = read_plan(path)
    with at(path):
        settings_of(plan.given)  # The form's boxes cannot show a number that is out of range.
    return anchored(plan, path)

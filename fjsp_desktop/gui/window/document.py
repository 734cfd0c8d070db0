"""The open project, which the editor, the solver and the results hold between them."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from fjsp_desktop.files.project import Project
from fjsp_desktop.gui.editor import ShopEditor
from fjsp_desktop.gui.schedules import SchedulesView
from fjsp_desktop.gui.solver.draft import Draft


class Document(QObject):
    """`path` is the project file, if there is one. `replacing` comes before another is shown."""

    changed = Signal()
    replacing = Signal()
    replaced = Signal()

    def __init__(self, editor: ShopEditor, draft: Draft, view: SchedulesView) -> None:
        super().__init__(editor)
        self.editor, self.draft, self.view = editor, draft, view
        self.path: Path | None = None
        self._saved: object = self._work
        editor.likely_start = lambda: view.kept.plan_start
        editor.shop_changed.connect(view.set_shop)
        editor.shop_changed.connect(draft.follow_shop)
        editor.shop_changed.connect(self.changed)
        view.kept_changed.connect(self.changed)
        draft.changed.connect(self.changed)

    @property
    def project(self) -> Project:
        """Everything as it is now. It is immutable, so any thread may save it."""
        return Project(self.editor.shop, self.draft.settings, self.view.kept)

    @property
    def title(self) -> str:
        """What the user calls it."""
        return self.path.stem if self.path else self.editor.shop.name or "Untitled"

    @property
    def is_modified(self) -> bool:
        """Whether work would be lost that pressing Run does not bring back."""
        return self._work != self._saved

    def show(self, project: Project, path: Path | None = None, *, saved: bool = True) -> None:
        """Put another project in this one's place."""
        self.replacing.emit()
        self.editor.set_shop(project.shop)
        self.draft.set_settings(project.settings)
        self.view.set_kept(project.kept)
        self.path, self._saved = path, self._work if saved else None
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, path: Path) -> None:
        """Note that the file now holds everything."""
        self.path, self._saved = path, self._work
        self.changed.emit()

    @property
    def _work(self) -> object:
        kept = self.view.kept
        shortlist = [(named.name, named.schedule) for named in kept.shortlist]
        return self.editor.shop, shortlist, kept.plan_start

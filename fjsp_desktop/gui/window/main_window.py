"""The window that shows one document: its editor, its results and the solver."""

from functools import partial
from os import PathLike
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QMainWindow,
    QStyle,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from fjsp_desktop.app import Document, preferences
from fjsp_desktop.app.examples import FIRST_EXAMPLE
from fjsp_desktop.files.shops import TABLE_SUFFIXES
from fjsp_desktop.gui.actions import WindowActions
from fjsp_desktop.gui.editor import ShopEditor
from fjsp_desktop.gui.look import icon
from fjsp_desktop.gui.look.theme import Theme, apply_theme
from fjsp_desktop.gui.replan import PlanMenu
from fjsp_desktop.gui.schedules import GainsLine, SchedulesView
from fjsp_desktop.gui.solver import SolverDock
from fjsp_desktop.gui.study import StudiesView
from fjsp_desktop.gui.window import PRODUCT
from fjsp_desktop.gui.window.error_handler import ErrorHandler
from fjsp_desktop.gui.window.file_menu import FileMenu
from fjsp_desktop.gui.window.help_menu import show_about, show_manual, show_quick_start
from fjsp_desktop.gui.window.interpreter_settings import InterpreterSettings
from fjsp_desktop.gui.window.menu_bar import Entries, add_menus
from fjsp_desktop.gui.window.notice_bar import NoticeBar
from fjsp_desktop.gui.window.plugins_menu import PluginsMenu
from fjsp_desktop.gui.window.reserved_keys import ReservedKeys
from fjsp_desktop.gui.window.solve_menu import SolveMenu
from fjsp_desktop.gui.window.window_layout import restore_layout, store_layout

_open_windows: set["MainWindow"] = set()


def show_window(path: str | PathLike[str] | None, *, resume: bool = False) -> "MainWindow":
    """Show a new window, which lives until it is closed. The plugins load behind it.

    With `resume` and no path, it shows the last project if it can, and not the example.
    """
    if not isinstance(QApplication.instance(), QApplication):
        raise RuntimeError("make a QApplication before opening the window")
    apply_theme(Theme(preferences.load().theme))
    window = MainWindow()
    _open_windows.add(window)
    window.show()
    if path is None:
        is_open = resume and window.file_menu.open_last()
    else:
        is_open = window.file_menu.open_first(Path(path))
    if not is_open:
        window.file_menu.open_example(FIRST_EXAMPLE)
    window.file_menu.offer_recovery()
    window.load_plugins_soon()
    return window


class MainWindow(QMainWindow):
    """One project: its shop and its schedules in tabs, with the solver beside them."""

    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(icon("app"))
        self.setAcceptDrops(True)
        self._is_closed = False
        self._interpreter, self._errors = InterpreterSettings(self), ErrorHandler(self)
        self.document = document = Document()
        self.commands, self.notices = actions, notices = WindowActions(self), NoticeBar()
        self.editor, self.view = ShopEditor(document), SchedulesView(document)
        self.tabs, self.studies = QTabWidget(), StudiesView()
        self.gains = GainsLine(document)
        self.dock = SolverDock(document, actions["run"], actions["stop"])
        self.file_menu = FileMenu(self, document, actions, notices)
        self._solve_menu = SolveMenu(document, self.dock, actions, notices)
        self.plan_menu = PlanMenu(document, self.view)
        self._plugins = PluginsMenu(self, document, actions, notices)
        self._keys = ReservedKeys(self, actions["export_schedules"])
        self._lay_out()
        self._add_menus()
        self._connect()
        self._show_title()
        restore_layout(self)

    def load_plugins_soon(self) -> None:
        """Load the plugins once the window has been painted."""
        QTimer.singleShot(30, self, self._load_plugins)

    def follow_system_theme(self) -> None:
        """Take the system's light or dark, unless the user chose one."""
        if not self._is_closed and Theme(preferences.load().theme) == Theme.SYSTEM:
            apply_theme(Theme.SYSTEM)

    def abandon(self) -> None:
        """Close without a question, and keep unsaved work for the next start."""
        self.document.commit_input()
        self._shut_down(keep_work=True)

    def _keep_warnings_with_shop(self) -> None:
        """The warnings of an import give way to the chart while the Schedules tab is shown."""
        self.notices.set_aside("reading", self.tabs.currentWidget() is self.view)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._is_closed or (self.studies.may_discard() and self.file_menu.may_discard()):
            self._shut_down(keep_work=False)
        else:
            event.ignore()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # The program that the file came from waits until this returns.
            QTimer.singleShot(0, self, partial(self.file_menu.open, *paths))

    def _lay_out(self) -> None:
        self.tabs.setDocumentMode(True)
        self.tabs.setAccessibleName("Shop, schedules and studies")
        self.tabs.tabBar().setAccessibleName("Tabs")
        self.tabs.addTab(self.editor, icon("table"), "Shop")
        self.tabs.addTab(self.view, icon("gantt"), "Schedules")
        self.tabs.addTab(self.studies, icon("compare"), "Studies")
        self.gains.stand_beside(self.tabs, self.view)
        self.tabs.currentChanged.connect(self._keep_warnings_with_shop)
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 4, 6, 0)
        column.setSpacing(0)
        column.addWidget(self.notices)
        column.addWidget(self.tabs, 1)
        self.setCentralWidget(centre)
        self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self.dock)
        self.resizeDocks([self.dock], [1], Qt.Orientation.Horizontal)  # As narrow as it can be.
        self.dock.advanced.button.setChecked(preferences.load().advanced)

    def _add_menus(self) -> None:
        toggle = self.dock.toggleViewAction()
        toggle.setObjectName("toggle_solver")
        toggle.setText("Show the solver")
        parts: dict[str, Entries] = {
            "[edit]": self.editor.edit_actions(),
            "[plan]": self.plan_menu.menu_actions(),
            "[daily]": self.plan_menu.tool_actions(),
            "[view]": self.view.view_actions(),
            "[solver]": [toggle],
        }
        add_menus(self, self.commands, self.file_menu, parts)

    def _connect(self) -> None:
        document = self.document
        document.changed.connect(self._show_title)
        document.replaced.connect(self._show_new_document)
        document.run_started.connect(partial(self._go_to, self.view))
        document.run_refused.connect(self._show_problems)
        document.shop_changed.connect(lambda: self.studies.set_shop(document.shop))
        self.view.rates_wanted.connect(self.commands["show_shop"].trigger)
        self.view.rates_wanted.connect(self.editor.rates_banner.go_to_rates)
        self.file_menu.problems_found.connect(self._show_problems)
        self.plan_menu.updated.connect(self.file_menu.show_new_warnings)
        self.commands.connect(
            show_shop=partial(self._go_to, self.editor),
            show_schedules=partial(self._go_to, self.view),
            show_solver=self.dock.take_focus,
            show_studies=partial(self._go_to, self.studies),
            quick_start=partial(show_quick_start, self),
            manual=partial(show_manual, self),
            about=partial(show_about, self),
        )
        QApplication.styleHints().colorSchemeChanged.connect(self.follow_system_theme)
        if isinstance(application := QApplication.instance(), QApplication):
            if self.style().styleHint(QStyle.StyleHint.SH_DialogButtonBox_ButtonsHaveIcons):
                application.focusChanged.connect(self._tidy_dialog)
            application.focusChanged.connect(self._keys.follow_focus)
        self._plugins.loader.loaded.connect(self.studies.set_registry)
        self._plugins.comparison_requested.connect(self.commands["show_studies"].trigger)
        self._plugins.comparison_requested.connect(
            lambda entry: self.studies.compare(entry, self.document.solver.settings)
        )

    def _tidy_dialog(self) -> None:
        """Qt's stock icons on OK and Cancel match neither ours nor the dark theme.

        Qt's own file dialog is left alone: PySide 6.8 has aborted on looking into it.
        """
        dialog = QApplication.activeWindow()
        if not isinstance(dialog, QDialog) or isinstance(dialog, QFileDialog):
            return
        for box in dialog.findChildren(QDialogButtonBox):
            for button in box.buttons():
                button.setIcon(QIcon())

    def _load_plugins(self) -> None:
        if not self._is_closed:
            self._plugins.loader.load()

    def _go_to(self, page: QWidget) -> None:
        self.tabs.setCurrentWidget(page)
        page.setFocus()

    def _show_title(self) -> None:
        name = self.document.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {PRODUCT}")
        self.setWindowModified(self.document.is_modified)

    def _show_problems(self) -> None:
        self._go_to(self.editor)
        self.editor.show_problems()

    def _show_new_document(self) -> None:
        self.notices.dismiss("reading", "run", "adopt")
        self._go_to(self.editor if self.document.chosen is None else self.view)

    def _shut_down(self, *, keep_work: bool) -> None:
        if self._is_closed:
            return
        self._is_closed = True
        store_layout(self)
        preferences.update(advanced=self.dock.advanced.button.isChecked())
        self.file_menu.autosave.close(keep=keep_work)
        for dialog in self.findChildren(QDialog):
            dialog.hide()
        self.hide()
        self._solve_menu.close()
        self.gains.end()
        self.studies.shut_down()
        self._plugins.close()
        self._errors.close()
        self._interpreter.close()
        _open_windows.discard(self)


def _dropped_files(dragged: QMimeData) -> list[Path]:
    """One file of any kind, or several tables that make one shop."""
    files = [Path(url.toLocalFile()) for url in dragged.urls() if url.isLocalFile()]
    are_tables = all(file.suffix.lower() in TABLE_SUFFIXES for file in files)
    return files if len(files) == 1 or are_tables else []

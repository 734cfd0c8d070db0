"""The window's own commands. Scripts find them by object name."""

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from fjsp_desktop.gui.look import icon
from fjsp_desktop.gui.window import PRODUCT

_Key = QKeySequence.StandardKey


class Actions:
    """They belong to the window, so their keys work wherever the focus is."""

    def __init__(self, window: QWidget) -> None:
        self._window = window
        add = self._add
        self.new = add("new", "&New…", "Start an empty or a generated shop", _Key.New)
        self.open = add("open", "&Open…", "Open a table, a workbook or a project", _Key.Open)
        self.import_shop = add(
            "import_shop", "&Import with preview…", "Say which sheets and columns to read"
        )
        self.add_downtime = add(
            "add_downtime", "Add &downtime from a file…", "Read when machines are not available"
        )
        self.save = add("save", "&Save", "Save the shop, its settings and its results", _Key.Save)
        self.save_as = add("save_as", "Save &as…", "Save under another name", "Ctrl+Shift+S")
        self.export_schedules = add(
            "export_schedules", "&Export schedules…", "Export as a table or a chart", "Ctrl+E"
        )
        self.export_shop = add("export_shop", "Export s&hop…", "Write the shop as a table")
        self.save_template = add(
            "save_template", "Save a blank &workbook…", "A template to fill in a spreadsheet"
        )
        self.quit = add("quit", "&Quit", "Close the window", "Ctrl+Q")
        self.run = add("run", "&Run", "Search for schedules", "F5", "Ctrl+R")
        self.keep_searching = add(
            "keep_searching", "&Keep searching", "Go on from the schedules on screen", "Ctrl+F5"
        )
        self.stop = add("stop", "&Stop", "Stop, and keep the best so far", "Shift+F5", "Ctrl+.")
        self.show_shop = add("show_shop", "S&hop", "Go to the table of times", "Ctrl+1")
        self.show_schedules = add("show_schedules", "Sch&edules", "Go to the results", "Ctrl+2")
        self.show_solver = add("show_solver", "Sol&ver settings", "Go to the solver", "Ctrl+3")
        self.show_studies = add("show_studies", "Stu&dies", "Compare solvers", "Ctrl+4")
        self.manage_plugins = add("manage_plugins", "&Manage…", "List, check and make plugins")
        self.reload_plugins = add("reload_plugins", "&Reload", "Load every plugin afresh")
        self.quick_start = add("quick_start", "&Quick start", "The steps and the keys", "F1")
        self.about = add("about", f"&About {PRODUCT}", "The version and where files are kept")
        self._decorate()

    def _add(self, name: str, text: str, help_text: str, *keys: str | _Key) -> QAction:
        action = QAction(text, self._window, statusTip=help_text)
        action.setObjectName(name)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setIconText(text.replace("&", "").rstrip("…"))
        shown = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{help_text} ({shown})" if shown else help_text)
        self._window.addAction(action)
        return action

    def _decorate(self) -> None:
        for action in (self.new, self.open, self.save, self.run, self.stop):
            action.setIcon(icon(action.objectName()))
        others = {
            self.import_shop: "import",
            self.export_schedules: "export",
            self.keep_searching: "continue",
            self.show_shop: "table",
            self.show_schedules: "gantt",
            self.show_solver: "settings",
            self.show_studies: "compare",
            self.manage_plugins: "plugin",
            self.reload_plugins: "reload",
            self.quick_start: "help",
        }
        for action, name in others.items():
            action.setIcon(icon(name))
        self.export_schedules.setIconText("Export")
        self.quit.setMenuRole(QAction.MenuRole.QuitRole)
        self.about.setMenuRole(QAction.MenuRole.AboutRole)
        for action in (self.stop, self.keep_searching, self.export_schedules):
            action.setEnabled(False)

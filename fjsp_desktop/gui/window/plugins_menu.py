"""The Plugins menu, and quiet notices about plugins that are broken, stuck or missing."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMainWindow, QToolButton

from fjsp_desktop.app import Document
from fjsp_desktop.gui.actions import WindowActions
from fjsp_desktop.gui.look import icon, sentence, tip
from fjsp_desktop.gui.solver import PluginLoader
from fjsp_desktop.gui.window.notice_bar import NoticeBar
from fjsp_desktop.results.wording import counted

if TYPE_CHECKING:
    from fjsp_desktop.gui.plugins import PluginManager
    from fjsp_desktop.plugin_host import Registry


class PluginsMenu(QObject):
    """Hands each new registry to the parts of the window that use one."""

    comparison_requested = Signal(object)

    def __init__(
        self, window: QMainWindow, document: Document, actions: WindowActions, notices: NoticeBar
    ) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._actions, self._notices = actions, notices
        self._manager: PluginManager | None = None
        self._missing: list[str] = []
        self.loader = PluginLoader(self)
        self.loader.loaded.connect(self._adopt)
        self.loader.stuck.connect(self._report_stuck)
        self.loader.failed.connect(self._report_failure)
        self._broken = QToolButton(autoRaise=True)
        self._broken.setIcon(icon("warning"))
        self._broken.hide()
        self._broken.setObjectName("broken_plugins")
        self._broken.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._broken.clicked.connect(self._manage)
        window.statusBar().addPermanentWidget(self._broken)
        actions.connect(manage_plugins=self._manage, reload_plugins=self._reload)
        document.run_started.connect(self.loader.retry)
        document.solver.changed.connect(self._report_missing)

    def close(self) -> None:
        """End whatever is loading or being checked."""
        if self._manager:
            self._manager.close()
            self._manager.deleteLater()
        self.loader.close()

    def _adopt(self, registry: "Registry") -> None:
        self._notices.dismiss("plugins")
        self._document.solver.set_registry(registry)
        if self._manager and self._manager.registry is not registry:
            self._manager.set_registry(registry)
        count = len(registry.broken)
        self._broken.setText(f"{counted(count, 'plugin')} did not load")
        self._broken.setToolTip(tip("\n".join(entry.fault for entry in registry.broken)))
        self._broken.setVisible(count > 0)

    def _manage(self) -> None:
        from fjsp_desktop.gui.plugins import PluginManager
        from fjsp_desktop.plugin_host import Registry

        if self._manager is None:
            self._manager = PluginManager(self.loader.registry or Registry(()), self._window)
            self._manager.registry_changed.connect(self.loader.adopt)
            self._manager.comparison_requested.connect(self.comparison_requested)
        self._manager.show()
        self._manager.raise_()
        self._manager.activateWindow()

    def _reload(self) -> None:
        self._manage()
        if self._manager:
            self._manager.reload()

    def _report_missing(self) -> None:
        solver = self._document.solver
        if solver.missing == self._missing:
            return
        self._missing = solver.missing
        self._notices.dismiss("missing")
        if self._missing:
            text = f"The solver's settings name {', '.join(self._missing)}, which no plugin offers."
            choices = {"Use the defaults": solver.restore_defaults}
            self._notices.post("missing", text, choices)

    def _report_stuck(self, file: str) -> None:
        text = f"The plugin {file} is taking long to load, and runs wait for it."
        self._notices.post("plugins", text, {"Skip it": partial(self.loader.skip, file)})

    def _report_failure(self, error: BaseException) -> None:
        if self.loader.registry is None:
            self._actions["stop"].trigger()
        text = f"The solver could not be loaded. {sentence(error)}"
        self._notices.post("plugins", text, {"Try again": self.loader.load})
        raise RuntimeError("the solver could not be loaded") from error

"""The line above a replanned schedule."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton

from fjsp_desktop.app import Document
from fjsp_desktop.gui.schedules.result_banners import Banner
from fjsp_desktop.results.plan_changes import replan_summary


class ReplanBanner(Banner):
    """Says what the chosen schedule changes, and offers to compare, list or adopt that."""

    def __init__(self, document: Document, *actions: QAction) -> None:
        super().__init__("Compare with the old plan")
        self.setObjectName("replanned")
        self._document, selection = document, document.selection
        for action in actions:
            button = QToolButton()
            button.setDefaultAction(action)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
            button.setAccessibleName(action.iconText())
            if layout := self.layout():
                layout.addWidget(button)
        self.button.clicked.connect(lambda: selection.compare(document.plan.baseline))
        for event in (selection.choice_changed, selection.outdated_changed):
            event.connect(self._refill)

    def _refill(self) -> None:
        selection, chosen = self._document.selection, self._document.chosen
        is_adopted = chosen is selection.saved.adopted
        if chosen is None or is_adopted or selection.rival or selection.is_outdated(chosen.shop):
            self.say("")
            return
        old = self._document.plan.baseline
        self.button.setVisible(old is not None)
        self.say(replan_summary(chosen, old) if old or chosen.shop.now else "")

"""The solver's settings: two in plain sight, the rest folded away."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QToolButton, QWidget

from fjsp_desktop.gui.look import icon, quiet_label, tip
from fjsp_desktop.gui.solver.advanced import AdvancedForm
from fjsp_desktop.gui.solver.draft import Draft
from fjsp_desktop.gui.solver.fields import ChoiceBox, NumberBox, add_row, new_form, options_of

_LONGEST_SECONDS = 7 * 24 * 3600


class SettingsForm(QWidget):
    """Shows a draft and changes it."""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft, self._form = draft, new_form(self)
        self._algorithm = ChoiceBox()
        self._algorithm.chosen.connect(draft.choose_algorithm)
        add_row(self._form, "algorithm", "Algorithm", self._algorithm, "How to search.")
        self.setFocusProxy(self._algorithm)
        self._limit = NumberBox(0, _LONGEST_SECONDS, whole=False, blank="Automatic")
        self._limit.setSuffix(" s")
        self._limit.valueChanged.connect(self._store_limit)
        help_text = "Seconds of search. 0 leaves it to the algorithm."
        add_row(self._form, "time_limit", "Time limit", self._limit, help_text)
        self._hint = quiet_label()
        self._form.addRow(self._hint)
        self.fold = QToolButton(autoRaise=True)
        self.fold.setText("Advanced")
        self.fold.setCheckable(True)
        self.fold.setObjectName("advanced")
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.fold.toggled.connect(self._show_advanced)
        self._form.addRow(self.fold)
        self._advanced: AdvancedForm | None = None
        draft.reshaped.connect(self._reshape)
        draft.changed.connect(self._explain)
        self._reshape()
        self._explain()

    def _store_limit(self) -> None:
        self._draft.change(time_limit=self._limit.number)

    def _explain(self) -> None:
        self._hint.setText(self._draft.limit_in_words)

    def _reshape(self) -> None:
        draft, name = self._draft, self._draft.settings.algorithm
        options = options_of(draft.components("algorithm"))
        self._algorithm.offer(options if draft.registry else {name: (name.title(), "")}, name)
        self._algorithm.setToolTip(tip(draft.algorithm.description if draft.algorithm else ""))
        with QSignalBlocker(self._limit):
            self._limit.setValue(draft.settings.time_limit or 0)
        if self._advanced:
            self._form.takeRow(self._advanced)
            self._advanced.hide()
            self._advanced.deleteLater()
            self._advanced = None
        self._show_advanced()

    def _show_advanced(self) -> None:
        is_open = self.fold.isChecked()
        self.fold.setIcon(icon("unfolded" if is_open else "folded"))
        if is_open and not self._advanced and self._draft.registry:
            self._advanced = AdvancedForm(self._draft)
            self._form.addRow(self._advanced)
            self._put_in_tab_order(self._advanced)
        if self._advanced:
            self._form.setRowVisible(self._advanced, is_open)

    def _put_in_tab_order(self, section: QWidget) -> None:
        previous: QWidget = self.fold
        for control in section.findChildren(QWidget):
            takes_tab = control.focusPolicy() & Qt.FocusPolicy.TabFocus and not control.focusProxy()
            if takes_tab and control.window() is self.window():
                QWidget.setTabOrder(previous, control)
                previous = control

"""The dock that holds the solver's settings, its Run button and its progress."""

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QAction, QMouseEvent, QPalette
from PySide6.QtWidgets import (
    QDockWidget,
    QFrame,
    QMainWindow,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from fjsp_desktop.app import Document
from fjsp_desktop.gui.look import bold, icon, plain_label
from fjsp_desktop.gui.solver.progress_plots import ConvergencePlot, SharesPlot
from fjsp_desktop.gui.solver.settings_form import (
    AdvancedFold,
    FoldButton,
    SettingsForm,
    put_in_tab_order,
)
from fjsp_desktop.model import Shop
from fjsp_desktop.results import Ending, Progress, Result, core_axes
from fjsp_desktop.results.wording import counted

_STEPS = 1000
_FRAMES = 54
"""The pixels that a row of the form needs for its margins, its frame and its arrows."""
_ENDINGS = {
    Ending.FINISHED: "Finished in",
    Ending.SETTLED: "No more gains after",
    Ending.STOPPED: "Stopped after",
    Ending.FAILED: "Failed after",
}
_RUN_STYLE = """
QPushButton { background: palette(highlight); color: palette(highlighted-text);
              border: 2px solid transparent; border-radius: 5px; padding: 7px; }
QPushButton:hover, QPushButton:focus { border-color: palette(text); }
QPushButton:pressed { background: palette(shadow); }
"""


class SolverDock(QDockWidget):
    """Its one button triggers `run`, or `stop` while that is enabled."""

    def __init__(self, document: Document, run: QAction, stop: QAction) -> None:
        super().__init__("Solver")
        self.setObjectName("solver")
        self.setAllowedAreas(
            Qt.DockWidgetArea.LeftDockWidgetArea | Qt.DockWidgetArea.RightDockWidgetArea
        )
        features = QDockWidget.DockWidgetFeature
        self.setFeatures(features.DockWidgetClosable | features.DockWidgetMovable)
        self._run, self._stop, self._caveat = run, stop, ""
        self._document, solver = document, document.solver
        self.form, self.advanced = SettingsForm(solver), AdvancedFold(solver)
        self._scroller = QScrollArea(widgetResizable=True)
        self.button = _RunButton()
        self.button.setFont(bold(self.font()))
        self.button.clicked.connect(self._press)
        self.bar = QProgressBar(textVisible=False, maximum=_STEPS)
        self.bar.setFixedHeight(8)
        self.bar.setAccessibleName("Progress of the run")
        self.status = plain_label()
        self.status.setObjectName("run_status")
        self.status.setWordWrap(True)
        self.status.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.status.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.convergence, self.shares = ConvergencePlot(solver), SharesPlot()
        self.details, self._plots, self._is_experiment = FoldButton("Details"), QWidget(), False
        self._seconds_preparing, self._ticker = 0, QTimer(self, interval=1000)
        self._wants_scrolling = False
        self._ticker.timeout.connect(self._tick)
        self._result: Result | None = None
        self._plot_soon = QTimer(self, singleShot=True, interval=150)
        self._plot_soon.timeout.connect(self._plot_result)
        self._lay_out()
        for fold in (self.details, self.advanced.button):
            fold.toggled.connect(self._fit_width)
        self.details.toggled.connect(self._unfold_details)
        solver.changed.connect(self._follow_settings)
        stop.enabledChanged.connect(self._label_button)
        self._shown: Result | None = None
        document.run_started.connect(self._show_preparing)
        document.run_ended.connect(self._show_kept_result)
        document.selection.changed.connect(self._follow_results)
        self._label_button()
        self.show_result(None)

    def end(self) -> None:
        """Draw and measure no more."""
        self._plot_soon.stop()
        self.convergence.meter.close()

    def take_focus(self) -> None:
        """Appear, with the keyboard on the first setting."""
        self.show()
        self.form.setFocus()

    def _follow_settings(self) -> None:
        """The details open for the paper's algorithms and for a user's operators."""
        if self._is_experiment != self._document.solver.is_experiment:
            self._is_experiment = not self._is_experiment
            self.details.setChecked(self._is_experiment)

    def _unfold_details(self, is_open: bool) -> None:
        self._plots.setVisible(is_open)
        if is_open and not self._document.is_running:
            self._plot_result()

    def _fit_width(self) -> None:
        """Folded, the dock leaves as much room as it can to the chart."""
        is_open = self.details.isChecked() or self.advanced.button.isChecked()
        if body := self.widget():
            folded = self.fontMetrics().horizontalAdvance("Time limit Automatic") + _FRAMES
            body.setMinimumWidth(folded * 3 // 2 if is_open else folded)
        if isinstance(window := self.parent(), QMainWindow) and not is_open:
            QTimer.singleShot(
                0, self, lambda: window.resizeDocks([self], [1], Qt.Orientation.Horizontal)
            )

    def _show_kept_result(self) -> None:
        self._shown = self._document.shown_result
        self.show_result(self._shown)

    def _follow_results(self) -> None:
        if not self._document.is_running and self._document.shown_result is not self._shown:
            self._show_kept_result()

    def _show_preparing(self) -> None:
        """A run was asked for, and its clock has not started."""
        self._caveat = self._document.shop.carbon_caveat
        self._fill(0.0)
        self.status.setText("Preparing the solver…")
        self._seconds_preparing, self._wants_scrolling = 0, self.advanced.button.isChecked()
        self._ticker.start()
        self._plot_soon.stop()

    def show_stopping(self) -> None:
        """Stop was pressed, and the run cannot end yet."""
        self._ticker.stop()
        self.status.setText("Stopping…")

    def show_progress(self, progress: Progress) -> None:
        """Move the bar and the count."""
        if not progress.history:
            return
        newest = progress.history[-1]
        self._fill(progress.fraction)
        counts = counted(newest.generation, "generation")
        counts = "Still improving, for up to a minute." if progress.is_extended else counts
        self.status.setText(f"Searching for {newest.seconds:.1f} s…\n{counts}")

    def show_curve(self, progress: Progress) -> None:
        """Draw the convergence curve of a run on its way."""
        if not progress.history or not self.details.isChecked():
            return
        if self._wants_scrolling:
            self._wants_scrolling = False
            QTimer.singleShot(50, self, self._scroll_to_plots)
        self.convergence.show()
        self.convergence.show_history(progress.history, progress.axes, self._caveat, is_final=False)

    def show_shares(self, progress: Progress) -> None:
        """Draw the crossovers' shares in a run on its way."""
        if progress.history and self.details.isChecked():
            self.shares.show_history(progress.history)

    def show_result(self, result: Result | None) -> None:
        """Show how a run went, or that there is none. The plots follow a moment later."""
        self._result = result
        self._fill(1.0 if result and result.ending in (Ending.FINISHED, Ending.SETTLED) else 0.0)
        self.status.setText(_summary(result) if result else "Press Run to find schedules.")
        self._plot_soon.start()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.widget():
            self._label_button()

    def _lay_out(self) -> None:
        """Run never moves. What is below it scrolls when there is no room."""
        body, lower = QWidget(), QWidget()
        column, scrolling = QVBoxLayout(body), QVBoxLayout(lower)
        column.setContentsMargins(10, 8, 6, 4)
        scrolling.setContentsMargins(0, 0, 2, 0)
        for part in (self.form, self.button, self.bar, self.status, self._scroller):
            column.addWidget(part, part is self._scroller)
        scrolling.addWidget(self.advanced)
        scrolling.addWidget(self.details)
        scrolling.addWidget(self._plots)
        plots = QVBoxLayout(self._plots)
        plots.setContentsMargins(0, 0, 0, 0)
        plots.addWidget(self.convergence)
        plots.addWidget(self.shares)
        self._plots.hide()
        scrolling.addStretch()
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroller.setWidget(lower)
        self.setWidget(body)
        self._fit_width()
        heading = plain_label(self.windowTitle())
        heading.setFont(bold(self.font()))
        heading.setContentsMargins(10, 10, 0, 0)
        self.setTitleBarWidget(heading)
        put_in_tab_order(self.button, lower)

    def _plot_result(self) -> None:
        result = self._result if self.details.isChecked() else None
        history, shop = (result.history, result.shop) if result else ((), Shop())
        axes = result.front.axes if result else core_axes(shop)
        self.convergence.setVisible(bool(history))
        self.convergence.show_history(history, axes, shop.carbon_caveat, is_final=True)
        self.shares.show_history(history)

    def _scroll_to_plots(self) -> None:
        self._scroller.verticalScrollBar().setValue(self.details.y())

    def _fill(self, fraction: float) -> None:
        self._ticker.stop()
        self.bar.setUpdatesEnabled(False)  # Or it would paint the whole window there and then.
        self.bar.setValue(round(fraction * _STEPS))
        self.bar.setUpdatesEnabled(True)

    def _tick(self) -> None:
        self._seconds_preparing += 1
        waited = f"Preparing the solver… {self._seconds_preparing} s"
        self.status.setText(f"{waited}\nOnly the first time takes long.")

    def _action(self) -> QAction:
        return self._stop if self._stop.isEnabled() else self._run

    def _press(self) -> None:
        self._action().trigger()

    def _label_button(self) -> None:
        action = self._action()
        self.button.setText(action.iconText())
        self.button.setToolTip(action.toolTip())
        self.button.setIcon(icon(action.objectName(), QPalette.ColorRole.HighlightedText))
        self.button.setStyleSheet(_RUN_STYLE)


class _RunButton(QPushButton):
    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        event.accept()  # The second click would stop what the first began.


def _summary(result: Result) -> str:
    if not result.front:
        return f"{result.ending.title()} before the first schedule."
    counts = counted(len(result.front), "schedule"), counted(result.generations, "generation")
    return f"{_ENDINGS[result.ending]} {result.search_seconds:.1f} s.\n{', '.join(counts)}"

"""The Solve menu, and the thread that carries out the document's runs."""

import time
from functools import partial

from PySide6.QtCore import QObject, QTimer

from fjsp_desktop.app import Document
from fjsp_desktop.gui.actions import WindowActions
from fjsp_desktop.gui.background_task import Task
from fjsp_desktop.gui.look import sentence
from fjsp_desktop.gui.solver import PlotThrottle, SolverDock, SolverThread
from fjsp_desktop.gui.window.notice_bar import NoticeBar
from fjsp_desktop.jit.kernels import declared_kernels
from fjsp_desktop.jit.precompile import is_compiling
from fjsp_desktop.model import FjspError
from fjsp_desktop.results import Progress, Result
from fjsp_desktop.timing.shop_floor import earliest_due_date

_LOADING_PATIENCE_MS = 3000
_FIRST_PLAN_SECONDS, _FIRST_PLAN_SECONDS_WHILE_LOADING = 0.5, 3.0
"""How long a run may show nothing. While the solver is being compiled, it does not wait at all."""
_POLL_MS = 50


class SolveMenu(QObject):
    """A run that is asked for while the plugins are still loading waits for them."""

    def __init__(
        self, document: Document, dock: SolverDock, actions: WindowActions, notices: NoticeBar
    ) -> None:
        super().__init__(dock)
        self._document, self._dock, self._notices = document, dock, notices
        self._actions = actions
        self._thread = SolverThread(self)
        front = document.selection.set_progress
        self._throttle = PlotThrottle(self, [front, dock.show_curve, front, dock.show_shares])
        self._thread.progressed.connect(dock.show_progress)
        self._thread.progressed.connect(self._throttle.offer)
        self._thread.finished.connect(self._finish)
        self._thread.failed.connect(self._fail)
        self._is_waiting = False
        self._give_up = QTimer(self, singleShot=True, interval=_LOADING_PATIENCE_MS)
        self._give_up.timeout.connect(partial(document.finish_run, None))
        self._dispatching: Task | None = None
        self._first_plan_soon = QTimer(self, interval=_POLL_MS)
        self._first_plan_due = 0.0
        self._first_plan_soon.timeout.connect(self._dispatch_if_due)
        self._thread.progressed.connect(self._note_search)
        actions.connect(
            run=document.start_run,
            keep_searching=partial(document.start_run, keep_searching=True),
            stop=self._stop,
        )
        document.run_started.connect(self._prepare)
        document.run_ended.connect(self._clean_up)
        document.run_refused.connect(self._explain_refusal)
        document.solver.reshaped.connect(self._start_thread)
        document.changed.connect(self._enable)
        document.shop_changed.connect(partial(notices.dismiss, "shop"))
        self._enable()

    def close(self) -> None:
        """Drop the run, and wait for the threads."""
        self._document.finish_run(None)
        self._thread.close()
        if self._dispatching:
            self._dispatching.end()
        self._dock.end()

    def _explain_refusal(self) -> None:
        self._notices.dismiss("run")
        cause = sentence(self._document.refusal)
        self._notices.post("shop", f"The shop is not ready to run. {cause}")

    def _prepare(self) -> None:
        self._notices.dismiss("run")
        self._is_waiting = True
        is_ready = self._document.solver.registry and all(k.is_loaded for k in declared_kernels())
        wait = _FIRST_PLAN_SECONDS if is_ready else _FIRST_PLAN_SECONDS_WHILE_LOADING
        self._first_plan_due = time.monotonic() + wait
        self._first_plan_soon.start()
        self._enable()
        self._start_thread()

    def _start_thread(self) -> None:
        if self._is_waiting and (registry := self._document.solver.registry):
            self._is_waiting = False
            self._thread.start(self._document.run_request(), registry)
            if self._give_up.isActive():
                self._give_up.stop()
                self._thread.stop()

    def _note_search(self, progress: Progress) -> None:
        if progress.history:
            self._first_plan_soon.stop()

    def _dispatch_if_due(self) -> None:
        """The solver is slow to start, so show a plain dispatcher's plan unless there is a plan."""
        if time.monotonic() < self._first_plan_due and not is_compiling():
            return
        self._first_plan_soon.stop()
        shop, chosen = self._document.shop, self._document.chosen
        if chosen is None or self._document.selection.is_outdated(chosen.shop):
            self._dispatching = Task(lambda _: earliest_due_date(shop))
            self._dispatching.succeeded.connect(self._document.show_first_plan)
            self._dispatching.begin()

    def _stop(self) -> None:
        """Even a run that is stopped at once gives a schedule, unless the plugins never load."""
        if not self._is_waiting:
            self._thread.stop()
        elif not self._give_up.isActive():
            self._first_plan_due = 0.0
            self._dock.show_stopping()
            self._give_up.start()

    def _finish(self, result: Result) -> None:
        self._document.finish_run(result)
        self._dock.show_result(result)
        if result.failure:
            kept = "The best schedules until then are kept." if result.front else ""
            self._notices.post("run", f"The run ended early: {result.failure}\n{kept}".strip())

    def _fail(self, error: BaseException) -> None:
        self._document.finish_run(None)
        if isinstance(error, MemoryError):
            self._notices.post("run", "The run ran out of memory. Try a smaller population.")
        elif isinstance(error, FjspError):
            self._notices.post("run", f"The run gave no schedule. {sentence(error)}")
        else:
            raise RuntimeError("the run failed") from error

    def _clean_up(self) -> None:
        self._is_waiting = False
        self._thread.cancel()
        self._give_up.stop()
        self._first_plan_soon.stop()
        if self._dispatching:
            self._dispatching.drop()
        self._throttle.cancel()
        self._enable()

    def _enable(self) -> None:
        actions, running = self._actions, self._document.is_running
        actions["run"].setEnabled(not running)
        actions["keep_searching"].setEnabled(not running and bool(self._document.shown_result))
        actions["stop"].setEnabled(running)

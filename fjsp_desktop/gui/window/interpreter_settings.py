"""Python's settings for a window that shares the interpreter with worker threads."""

import gc
import sys
from typing import ClassVar

from PySide6.QtCore import QObject, QTimer

from fjsp_desktop.gui.background_task import running_tasks

_SWITCH_SECONDS = 0.0001
_SWEEP_MS = 200
_SWEEPS_BEFORE_FULL = 100


class InterpreterSettings(QObject):
    """Holds while any window is open.

    Garbage is collected on the GUI thread alone, because a Qt object that dies on another thread
    can crash the program. A full collection, which is slow, waits until no worker runs. And the
    interpreter lock changes hands quickly, since painting needs it back after many calls into Qt.
    """

    _holders: ClassVar[set["InterpreterSettings"]] = set()
    _before: ClassVar[tuple[bool, float]]

    def __init__(self, window: QObject) -> None:
        super().__init__(window)
        if not self._holders:
            InterpreterSettings._before = gc.isenabled(), sys.getswitchinterval()
            gc.disable()
            gc.freeze()  # The imported libraries need no sweeping.
            sys.setswitchinterval(_SWITCH_SECONDS)
        self._holders.add(self)
        self._timer = QTimer(self, interval=_SWEEP_MS)
        self._timer.timeout.connect(self._sweep)
        self._timer.start()

    def close(self) -> None:
        """After the last window, put the settings back."""
        self._timer.stop()
        self._holders.discard(self)
        if not self._holders:
            collected, interval = self._before
            sys.setswitchinterval(interval)
            gc.unfreeze()
            if collected:
                gc.enable()

    def _sweep(self) -> None:
        young, _, sweeps = gc.get_count()
        if young > gc.get_threshold()[0]:
            gc.collect(2 if sweeps >= _SWEEPS_BEFORE_FULL and not running_tasks() else 1)

"""From the command line to the event loop, and out again."""

import argparse
import builtins
import ctypes
import gc
import os
import signal
import sys
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from fjsp_desktop.files.log import log_error, replace_missing_streams
from fjsp_desktop.gui.window import PRODUCT
from fjsp_desktop.gui.window.startup_advice import failure_advice, library_advice, platform_advice

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_ERROR_ICON = 0x10


def launch() -> int:
    """Open the window, and give the exit status once it has closed."""
    has_console = sys.stderr is not None
    replace_missing_streams()
    try:
        return _run_window(partial(_report_failure, has_console))
    except Exception as error:
        _report_failure(has_console, failure_advice(error))
        return 1


def _run_window(fail: Callable[[str], None]) -> int:
    parser = argparse.ArgumentParser("fjsp-desktop", description=f"Open the {PRODUCT} window.")
    parser.add_argument("file", nargs="?", metavar="FILE", help="a shop or a project")
    path = parser.parse_args().file
    gc.disable()  # It would slow the imports. `InterpreterSettings` takes over.
    try:
        application = start_qt(fail)
    except ImportError as error:
        fail(library_advice(str(error)))
        return 1
    from PySide6.QtCore import QTimer

    from fjsp_desktop.gui.background_task import running_tasks
    from fjsp_desktop.gui.window.main_window import show_window

    window = show_window(path, resume=True)

    def abandon() -> None:
        window.abandon()
        application.exit()

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, abandon))
    status = application.exec()
    if running_tasks():
        _exit_now(status)  # Python would wait for ever for a plugin that hangs on a pool's thread.
    return status


def start_qt(fail: Callable[[str], None]) -> "QApplication":
    """Make the application. Where Qt would abort, say why and leave."""
    from PySide6.QtCore import QLibraryInfo, QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    # PySide's import hook reads the source of every module, for a `__feature__` that none uses.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)

    def listen(kind: QtMsgType, _context: object, _text: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
            fail(platform_advice(plugins))
            _exit_now(1)

    if not os.environ.get("QT_DEBUG_PLUGINS"):
        qInstallMessageHandler(listen)
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    application.setApplicationName(PRODUCT)
    return application


def _report_failure(has_console: bool, advice: str) -> None:
    """Say why the window cannot open. Qt may be the cause, so Windows' own dialog is used."""
    details = traceback.format_exc() if sys.exception() else ""
    message = f"{advice}\n" + log_error(f"{advice}\n{details}")
    print(message, file=sys.stderr)
    if sys.platform == "win32" and not has_console:
        ctypes.windll.user32.MessageBoxW(None, message, PRODUCT, _ERROR_ICON)


def _exit_now(status: int) -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        stream.flush()
    os._exit(status)

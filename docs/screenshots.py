"""Make the pictures in docs/images from the real window: `uv run python docs/screenshots.py`."""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication

from fjsp_desktop.gui import open_window

IMAGES = Path(__file__).parent / "images"


def wait(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def photograph():
    window = open_window()
    window.resize(1366, 820)

    def trigger(name):
        window.findChild(QAction, name).trigger()

    def save(name):
        wait(1500)
        if not window.grab().save(str(IMAGES / name)):
            raise SystemExit(f"{IMAGES / name} cannot be written")

    trigger("theme_light")
    while window.dock.draft.registry is None:
        wait(100)
    save("shop.png")
    trigger("run")
    while window.findChild(QAction, "stop").isEnabled():
        wait(100)
    save("window.png")
    trigger("theme_dark")
    trigger("choose_fastest")
    save("window-dark.png")
    window.close()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    with tempfile.TemporaryDirectory() as os.environ["FJSP_HOME"]:
        photograph()

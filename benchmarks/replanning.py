"""How fast the window moves, pins and replans in a two-shift shop with due times."""

import os
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from benchmarks.charting import report
from fjsp_desktop.files.project import Project
from fjsp_desktop.gui.replan.replan_dialog import ReplanDialog
from fjsp_desktop.gui.window.main_window import MainWindow, show_window
from fjsp_desktop.model import Shop
from fjsp_desktop.model.generate import generate_shop
from fjsp_desktop.results import SavedResults, Settings
from tests.weeks import MONDAY, TWO_SHIFTS

SHOPS = ((20, 10, 10), (250, 20, 40))
"""Jobs, operations per job and machines."""


def week(jobs: int, steps: int, machines: int) -> Shop:
    shop = generate_shop(jobs, steps, machines)
    work = float(np.nanmean(shop.times, axis=1).sum()) / machines
    dues = np.random.default_rng(1).uniform(0.5, 2, jobs) * work
    dated = tuple(replace(job, due=round(due)) for job, due in zip(shop.jobs, dues, strict=True))
    return replace(shop, jobs=dated, start=MONDAY, shifts=TWO_SHIFTS)


def wait_until(is_done: Callable[[], object]) -> None:
    loop, timer = QEventLoop(), QTimer(interval=5)
    timer.timeout.connect(lambda: is_done() and loop.quit())
    timer.start()
    loop.exec()


def pause(seconds: float) -> None:
    """As in a user's pause, the workers go on. `QTest.qWait` keeps the interpreter lock."""
    end = time.perf_counter() + seconds
    wait_until(lambda: time.perf_counter() > end)


def milliseconds(window: QWidget, step: Callable[[], object]) -> float:
    """From a step to its finished picture."""
    began = time.perf_counter()
    step()
    window.repaint()
    return 1000 * (time.perf_counter() - began)


def by_hand(window: MainWindow, command: Callable[[str], QAction]) -> None:
    chart, left = window.view.gantt.chart, Qt.MouseButton.LeftButton
    pause(0.3)
    assert chart.chart_layout is not None
    pane = chart.chart_layout.panes[0]
    bars = pane.scene.bars.only(pane.scene.bars.rows == 1)
    shown = [bar for at in bars.owners[bars.starts.argsort()] if (bar := pane.bar(int(at)))]
    bar = shown[len(shown) // 3]
    start = bar.center().toPoint()
    QTest.mousePress(chart, left, pos=start)
    points = [start + QPoint(step, 0) for step in range(20, 120, 10)]
    moves = [milliseconds(chart, partial(QTest.mouseMove, chart, p)) for p in points]
    report("dragging", 1000 / float(np.median(moves)), "frames/s", 30, at_least=True)
    drop = milliseconds(window, lambda: QTest.mouseRelease(chart, left, pos=points[-1]))
    if not window.document.results.shortlist:
        raise SystemExit(f"the drop was refused: {chart.remark}")
    report("dropping", drop, "ms", 200)
    report("undoing it", milliseconds(window, command("undo").trigger), "ms", 200)
    chart.pick(0, 0)
    report("pinning", milliseconds(window, command("pin_machine").trigger), "ms", 200)
    chart.light(None)


def replanning(window: MainWindow, command: Callable[[str], QAction]) -> None:
    began = [0.0]

    def answer() -> None:
        dialog = QApplication.activeModalWidget()
        assert isinstance(dialog, ReplanDialog)
        dialog.rush.setChecked(True)
        dialog.breakdown.setChecked(True)
        pause(1.0)
        began[0] = time.perf_counter()
        dialog.accept()

    QTimer.singleShot(0, answer)
    command("replan").trigger()
    window.repaint()
    report(
        "replan: a feasible plan in the chart", 1000 * (time.perf_counter() - began[0]), "ms", 1000
    )
    wait_until(lambda: (progress := window.view.document.selection.progress) and progress.history)
    report(
        "replan: the solver's first in the plot",
        1000 * (time.perf_counter() - began[0]),
        "ms",
        1000,
    )


def main() -> None:
    _application = QApplication([])
    window = show_window(None)

    def command(name: str) -> QAction:
        return window.findChildren(QAction, name)[0]

    for size in SHOPS:
        print(f"{size[0] * size[1]:,} operations on {size[2]} machines")
        settings = Settings(objectives=("tardiness",), time_limit=3)
        window.document.open(Project(week(*size), settings, SavedResults()))
        for step in (
            command("run").trigger,
            lambda: by_hand(window, command),
            lambda: replanning(window, command),
        ):
            step()
            wait_until(command("run").isEnabled)
    window.abandon()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["FJSP_HOME"]:
        main()

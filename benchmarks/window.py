"""The window's start-up time, stalls, Stop latency and memory: `python -m benchmarks.window`.

Each figure comes from a real window in a process of its own. Without a display, set
`QT_QPA_PLATFORM=offscreen`. The first compilation is measured last, and takes the longest.
"""

import compileall
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MK10 = Path(__file__).resolve().parents[2] / "shared" / "data" / "paper" / "mk10.csv"


class Watch:
    """A window, and the gaps between the ticks of a fast timer on its thread."""

    def __init__(self, path=None):
        from PySide6.QtCore import Qt, QTimer

        from fjsp_desktop.gui import open_window
        from fjsp_desktop.gui.window.launch import start_qt

        self.application = start_qt(print)
        self.window = open_window(path)
        self.commands = self.window.commands
        self.wait_until(self.window.windowHandle().isExposed)
        self.application.processEvents()
        self.shown_at = time.time()
        self._last, self._longest = time.perf_counter(), 0.0
        self._timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    def wait_until(self, condition):
        from PySide6.QtCore import QEventLoop, QTimer

        loop, poll = QEventLoop(), QTimer(interval=5)
        poll.timeout.connect(lambda: condition() and loop.quit())
        poll.start()
        loop.exec()

    def wait(self, seconds):
        end = time.perf_counter() + seconds
        self.wait_until(lambda: time.perf_counter() > end)

    def stall(self):
        """The longest gap since the last call, in milliseconds."""
        longest, self._longest = self._longest, 0.0
        return longest * 1000

    def run(self, seconds):
        """Run, press Stop after some time, and give the figures of each phase."""
        self.window.document.solver.change(time_limit=600.0)
        self.commands["run"].trigger()
        self.wait_until(lambda: "Preparing" not in self.window.dock.status.text())
        figures = {"preparing": self.stall()}
        self.wait(seconds)
        figures["run"], asked = self.stall(), time.perf_counter()
        self.commands["stop"].trigger()
        self.wait_until(self.commands["run"].isEnabled)
        figures["stop"] = (time.perf_counter() - asked) * 1000
        self.wait(0.5)
        if self.window.document.chosen is None:
            raise SystemExit(f"the run gave no schedule: {self.window.notices.text('run')}")
        return {**figures, "end": self.stall(), "memory": peak_megabytes()}

    def first_plan(self):
        """Press Run, and give the milliseconds until a plan is painted."""
        began = time.perf_counter()
        self.commands["run"].trigger()
        self.wait_until(lambda: self.window.document.chosen)
        self.window.repaint()
        return {"first_plan": (time.perf_counter() - began) * 1000}

    def _tick(self):
        now = time.perf_counter()
        self._last, self._longest = now, max(self._longest, now - self._last)


def peak_megabytes():
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def child(seconds, path=None):
    watch = Watch(path)
    if seconds == "first-plan":
        figures = watch.first_plan()
    else:
        figures = watch.run(float(seconds)) if float(seconds) else {"shown_at": watch.shown_at}
    watch.window.close()
    print(json.dumps(figures))


def measure(seconds, *path, **environment):
    with tempfile.TemporaryDirectory() as home:
        command = [sys.executable, "-m", "benchmarks.window", str(seconds), *map(str, path)]
        environment = {**os.environ, "FJSP_HOME": home, **environment}
        return json.loads(subprocess.check_output(command, env=environment))


def start_up():
    began = time.time()
    return (measure(0)["shown_at"] - began) * 1000


def show(what, value, target, unit="ms"):
    verdict = "met" if value <= target else "MISSED"
    print(f"{what:<58}{value:>7.0f} {unit}   target {target:>5} {unit}   {verdict}", flush=True)


def show_run(name, figures, stall):
    show(f"{name}: longest stall while the solver loads", figures["preparing"], stall)
    show(f"{name}: longest stall during the run", figures["run"], stall)
    show(f"{name}: longest stall at its end", figures["end"], stall)
    show(f"{name}: from Stop to the chosen schedule", figures["stop"], 500)


def generated(folder, *size):
    from fjsp_desktop.files.project import Project, save_project
    from fjsp_desktop.model.generate import generate_shop
    from fjsp_desktop.results import SavedResults, Settings

    path = folder / f"{size[0]}-jobs.fjsp"
    save_project(Project(generate_shop(*size), Settings(), SavedResults()), path)
    return path


def main():
    # An install or a first start leaves bytecode behind, unless the environment forbids it.
    compileall.compile_dir(Path(__file__).parents[1] / "fjsp_desktop", quiet=1)
    show("The window shows (median of 3)", statistics.median(start_up() for _ in range(3)), 1500)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        label, shop = (
            ("mk10", MK10) if MK10.exists() else ("20 × 12", generated(folder, 20, 12, 15))
        )
        figures = measure(5, shop)
        show_run(label, figures, 100)
        show(f"{label}: peak memory", figures["memory"], 500, "MB")
        large = generated(folder, 250, 20, 40)
        show_run("5,000 operations", measure(5, large), 200)
        for what, path in (label, shop), ("5,000 operations", large):
            waited = measure("first-plan", path, FJSP_KERNEL_CACHE=name)["first_plan"]
            show(f"{what}: a dispatched plan while compiling", waited, 2000)
        first = measure(0.5, shop, FJSP_KERNEL_CACHE=name)
        show("Longest stall during the first compilation", first["preparing"], 100)


if __name__ == "__main__":
    child(*sys.argv[1:]) if sys.argv[1:] else main()

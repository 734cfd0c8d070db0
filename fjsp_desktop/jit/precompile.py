"""Loading all kernels before a run.

Compiling holds the interpreter lock and would freeze the window, so child processes compile
what is missing into the cache.
"""

import contextlib
import gc
import importlib
import importlib.util
import json
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from pathlib import Path

from fjsp_desktop.jit.cache import CACHE_VARIABLE, cache_folder, delete_unused
from fjsp_desktop.jit.kernels import Kernel, declared_kernels
from fjsp_desktop.jit.processes import start_python
from fjsp_desktop.jit.threads import core_count

_MAX_CHILDREN = 4
_POLL_SECONDS = 0.05
_preparing = threading.Lock()
_children_at_work = threading.Event()


def is_compiled() -> bool:
    """Whether every declared kernel is in the cache."""
    return all(kernel.is_cached for kernel in declared_kernels())


def is_compiling() -> bool:
    """Whether kernels are being compiled now, which takes far longer than loading them."""
    return _children_at_work.is_set()


def prepare_kernels(cancelled: Callable[[], bool]) -> None:
    """Compile what is missing from the cache, then load every declared kernel."""
    while not _preparing.acquire(timeout=_POLL_SECONDS):
        if cancelled():
            return
    try:
        waiting = [kernel for kernel in declared_kernels() if not kernel.is_loaded]
        if missing := [kernel for kernel in waiting if not kernel.is_cached]:
            _compile_in_children(missing, cancelled)
        for kernel in waiting:
            # One that does not compile raises when it is called, where its plugin gets the blame.
            if not cancelled() and kernel.is_cached:
                kernel.load()
        if missing:
            delete_unused()
    finally:
        _preparing.release()


def _compile_in_children(kernels: Sequence[Kernel], cancelled: Callable[[], bool]) -> None:
    ordered = sorted(kernels, key=lambda kernel: kernel.source)
    work = [(k.function.__module__, str(k.source), k.function.__name__) for k in ordered]
    count = min(len(work), core_count(), _MAX_CHILDREN)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as claims:
        Path(claims, "work.json").write_text(json.dumps(work), encoding="utf-8")
        children = [_start_child(claims, index, count) for index in range(count)]
        try:
            _children_at_work.set()
            for child in children:
                while child.poll() is None and not cancelled():
                    with contextlib.suppress(subprocess.TimeoutExpired):
                        child.wait(_POLL_SECONDS)
        finally:
            _children_at_work.clear()
            for child in children:
                child.kill()
                child.wait()


def _start_child(claims: str, index: int, count: int) -> subprocess.Popen[bytes]:
    environment = os.environ | {CACHE_VARIABLE: str(cache_folder())}
    nice = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)  # Windows has no `os.nice`.
    words = "-m", __name__, claims, str(index), str(count)
    return start_python(*words, env=environment, creationflags=nice)


def _compile_share(claims: Path, index: int, count: int) -> None:
    """Compile each kernel that no other child has claimed, by making a folder of its number.

    Neighbours in the list share inline functions, which a process compiles only once. So each
    child starts at its own place, and every second one goes backwards.
    """
    work = json.loads((claims / "work.json").read_text(encoding="utf-8"))
    start, way = len(work) * (index + index % 2) // count - index % 2, -1 if index % 2 else 1
    for step in range(len(work)):
        at = (start + way * step) % len(work)
        with contextlib.suppress(Exception):
            (claims / str(at)).mkdir()
            _compile(*work[at])


def _compile(module: str, source: str, name: str) -> None:
    try:
        importlib.import_module(module)
    except ModuleNotFoundError:  # A drop-in plugin is on no import path.
        spec = importlib.util.spec_from_file_location(module, source)
        if spec and spec.loader:
            sys.modules[module] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(sys.modules[module])
    getattr(sys.modules[module], name).load()


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(5)  # The window comes first.
    gc.disable()  # It only slows down a process that soon ends.
    _compile_share(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))

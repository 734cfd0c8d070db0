"""The window. Importing this package does not import Qt, which may be unable to start."""

from os import PathLike
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PySide6.QtWidgets import QMainWindow

__all__ = ["open_window"]


def open_window(path: str | PathLike[str] | None = None) -> "QMainWindow":
    """Show a window on a shop or project file, or on the example. It needs a `QApplication`."""
    from fjsp_desktop.gui.window.main_window import show_window

    return show_window(path)


def main() -> None:
    """The `fjsp-desktop` command."""
    from fjsp_desktop.gui.window.launch import launch

    raise SystemExit(launch())

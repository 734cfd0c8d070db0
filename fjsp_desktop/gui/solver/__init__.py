"""The solver's dock, and the threads that load plugins and search."""

from fjsp_desktop.gui.solver.dock import SolverDock
from fjsp_desktop.gui.solver.loader import PluginLoader
from fjsp_desktop.gui.solver.pacing import Pacer
from fjsp_desktop.gui.solver.runner import Request, Runner

__all__ = ["Pacer", "PluginLoader", "Request", "Runner", "SolverDock"]

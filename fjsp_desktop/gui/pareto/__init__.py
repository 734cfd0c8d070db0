"""The Pareto plot and the parallel coordinates. They know points, and nothing of schedules."""

from fjsp_desktop.gui.pareto.panel import ParetoPanel
from fjsp_desktop.gui.pareto.scene import Overlay, Scene

__all__ = ["Overlay", "ParetoPanel", "Scene"]

"""The Gantt chart: its geometry, its painting and its widgets."""

from fjsp_desktop.gui.gantt.panel import GanttPanel

__all__ = ["GanttPanel"]

"""Changing a plan: moving and pinning operations, and replanning from a time on."""

from fjsp_desktop.gui.replan.planning import Planning

__all__ = ["Planning"]

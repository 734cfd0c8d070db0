"""Plugins → Manage."""

from fjsp_desktop.gui.plugins.manager import PluginManager

__all__ = ["PluginManager"]

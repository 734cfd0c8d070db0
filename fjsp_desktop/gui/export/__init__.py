"""Handing schedules over: the export dialog, pictures and printable pages."""

from fjsp_desktop.gui.export.dialog import export_schedules

__all__ = ["export_schedules"]

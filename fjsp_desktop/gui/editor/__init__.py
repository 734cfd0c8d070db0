"""The shop's table, edited like a spreadsheet."""

from fjsp_desktop.gui.editor.editor import ShopEditor
from fjsp_desktop.gui.editor.new_shop import ask_new_shop

__all__ = ["ShopEditor", "ask_new_shop"]

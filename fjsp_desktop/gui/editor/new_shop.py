"""The question behind File ▸ New."""

from PySide6.QtWidgets import QInputDialog, QWidget

from fjsp_desktop.shop import Shop
from fjsp_desktop.shop.generate import generate_shop


def ask_new_shop(parent: QWidget | None) -> Shop | None:
    """An empty or a generated shop, or None if the user cancels."""
    jobs, agreed = QInputDialog.getInt(parent, "New shop", "Jobs (0 for none)", 0, 0, 1000)
    if not agreed:
        return None
    return generate_shop(jobs, 5, 6) if jobs else Shop()

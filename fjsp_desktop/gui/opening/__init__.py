"""Opening and exporting shops, with a preview where a file leaves something open."""

from fjsp_desktop.gui.opening.exporting import export_shop, save_template
from fjsp_desktop.gui.opening.importing import add_downtime, open_shop

__all__ = ["add_downtime", "export_shop", "open_shop", "save_template"]

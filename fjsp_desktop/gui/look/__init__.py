"""What makes the widgets look and speak alike: icons, colours, plain text and plots."""

from fjsp_desktop.gui.look.icons import icon
from fjsp_desktop.gui.look.plot_widget import themed_plot
from fjsp_desktop.gui.look.text import (
    agrees,
    bold,
    decimal_mark,
    may_write,
    menu_text,
    message_box,
    plain_label,
    quiet_label,
    sentence,
    show_error,
    tip,
)
from fjsp_desktop.gui.look.theme import is_dark

__all__ = [
    "agrees",
    "bold",
    "decimal_mark",
    "icon",
    "is_dark",
    "may_write",
    "menu_text",
    "message_box",
    "plain_label",
    "quiet_label",
    "sentence",
    "show_error",
    "themed_plot",
    "tip",
]

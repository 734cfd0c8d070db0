"""Text that stays text."""

import html
import os
from pathlib import Path

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget


def plain_label(text: str = "") -> QLabel:
    """A label that never takes its text for markup."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    return label


def bold(font: QFont) -> QFont:
    """The font for a heading."""
    heavy = QFont(font)
    heavy.setBold(True)
    return heavy


def quiet_label(text: str = "") -> QLabel:
    """A wrapping label in the colour of secondary text."""
    label = plain_label(text)
    label.setWordWrap(True)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def decimal_mark() -> str:
    """The user's own, which settles whether `1,200` is above a thousand."""
    return "," if QLocale().decimalPoint() == "," else "."


def sentence(message: object) -> str:
    """An error's message with a capital and a full stop. A leading file name keeps its case."""
    text = str(message).strip()
    if text.partition(" ")[0].isalpha():
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "?", "!")) else f"{text}."


def tip(text: str) -> str:
    """Text for a tooltip, which Qt would otherwise read as markup. Long lines wrap."""
    if not text:
        return ""
    spacing = "pre" if max(map(len, text.split("\n"))) <= 70 else "pre-wrap"
    lines = html.escape(text).replace("\n", "<br>")
    return f'<p style="white-space:{spacing}">{lines}</p>'


def menu_text(text: str) -> str:
    """Text for a menu, tab or button, where a lone `&` would mark a shortcut."""
    return text.replace("&", "&&")


def message_box(
    parent: QWidget | None, title: str, message: str, kind: QMessageBox.Icon
) -> QMessageBox:
    """A box whose message is plain text that can be copied."""
    box = QMessageBox(kind, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(message)
    return box


def agrees(parent: QWidget | None, title: str, question: str) -> bool:
    """Ask a question whose usual answer is no."""
    box, buttons = (
        message_box(parent, title, question, QMessageBox.Icon.Question),
        QMessageBox.StandardButton,
    )
    box.setStandardButtons(buttons.Yes | buttons.No)
    box.setDefaultButton(buttons.No)
    return box.exec() == buttons.Yes


def may_write(parent: QWidget | None, path: Path) -> bool:
    """Ask before a file is replaced whose suffix was added after the file dialog had closed."""
    question = f"{path.name} already exists. Replace it?"
    return not os.path.lexists(path) or agrees(parent, "Replace the file?", question)


def show_error(parent: QWidget | None, title: str, message: str) -> None:
    """Show a message over its window, and return without waiting for the answer."""
    box = message_box(parent, title, message, QMessageBox.Icon.Warning)
    if parent is None:
        box.exec()
    else:
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()

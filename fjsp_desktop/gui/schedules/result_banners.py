"""What the tab says when it has no results, or results that need a word of warning."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QToolButton, QVBoxLayout, QWidget

from fjsp_desktop.app.selection import Selection
from fjsp_desktop.gui.look import icon, plain_label
from fjsp_desktop.model import TOLERANCE
from fjsp_desktop.results import Front, run_history
from fjsp_desktop.results.figure_format import FigureFormat
from fjsp_desktop.results.recommendation import within
from fjsp_desktop.results.wording import counted
from fjsp_desktop.timing.pins import kept_pins

_AMBER = QColor(245, 179, 1, 48)


class NoResultsPage(QWidget):
    """Stands in for the results until the first run."""

    def __init__(self) -> None:
        super().__init__()
        title, self.button = plain_label("No schedules yet"), QPushButton(icon("run"), "Run")
        font = title.font()
        font.setPointSizeF(title.fontInfo().pointSizeF() * 1.6)
        title.setFont(font)
        text = plain_label(
            "Run searches for the schedules that keep the due dates, finish early\n"
            "and emit the least carbon. It then recommends one,\n"
            "and says what the others would cost."
        )
        text.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.button.setAccessibleName("Run the solver")
        self.button.setMinimumSize(140, 34)
        layout = QVBoxLayout(self)
        layout.setSpacing(14)
        layout.addStretch(2)
        for widget in (title, text, self.button):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)


class RatesInvitation(QLabel):
    """The one line that stands in for every carbon figure of a shop without rates."""

    def __init__(self) -> None:
        super().__init__("To see carbon, <a href='rates'>add the machines' power</a>.")
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse
            | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )

    def changeEvent(self, event: QEvent) -> None:
        """A label keeps the colour that its link had when the text was set."""
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            text = self.text()
            self.clear()
            self.setText(text)


class Banner(QWidget):
    """A line of warning with the button that mends it. It is hidden while it has no text."""

    def __init__(self, remedy: str) -> None:
        super().__init__()
        self.label, self.button = plain_label(), QToolButton()
        self.label.setWordWrap(True)
        self.button.setText(remedy)
        self.button.setAccessibleName(remedy)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 2, 3, 2)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.button)
        self.hide()

    def say(self, text: str) -> None:
        """Show the text, or hide."""
        self.label.setText(text)
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(_AMBER)
            painter.drawRoundedRect(self.rect(), 5, 5)


class StaleResultsBanner(Banner):
    """Shown while the results on screen are of a shop that has since been edited.

    New pins alone leave them good, as long as the chosen schedule keeps every one.
    """

    def __init__(self, selection: Selection) -> None:
        super().__init__("Run again")
        self._selection = selection
        for event in (
            selection.choice_changed,
            selection.outdated_changed,
            selection.pins_changed,
            selection.progress_changed,
        ):
            event.connect(self._refill)

    def _refill(self) -> None:
        selection, front = self._selection, self._selection.front
        shops = [each.shop for each in (front, selection.saved.chosen) if each]
        earlier = front and all(map(selection.is_outdated, shops)) and not selection.progress
        text = "These results belong to the earlier shop. They are kept, but lack your edits."
        self.say(text if earlier else self._broken_pins())

    def _broken_pins(self) -> str:
        selection, chosen = self._selection, self._selection.saved.chosen
        if selection.progress or not (chosen and selection.pins):
            return ""
        broken = len(selection.pins) - len(kept_pins(chosen, selection.shop))
        text = f"This schedule was made earlier, and breaks {counted(broken, 'pin')}."
        return text if broken and not selection.is_outdated(chosen.shop) else ""


class UnmetLimitsBanner(Banner):
    """Shown while no schedule on screen keeps the limits."""

    def __init__(self, selection: Selection) -> None:
        super().__init__("Clear limits")
        self._selection = selection
        self.button.clicked.connect(self._clear)
        for event in (selection.changed, selection.progress_changed):
            event.connect(self._refill)

    def _clear(self) -> None:
        self._selection.edit(run_history.set_limits(self._selection.saved, {}))

    def _refill(self) -> None:
        front, limits = self._selection.front, self._selection.saved.limits
        if not front or self._selection.progress or within(front.axes, front.values, limits).any():
            self.say("")
        else:
            state = "No schedule is within your limits, so the cards ignore them."
            self.say(f"{state} {self._why(front)} The next run aims for them.")

    def _why(self, front: Front) -> str:
        for axis, best in zip(front.axes, front.values.min(axis=0), strict=True):
            if best > self._selection.saved.limits.get(axis.name, best) + TOLERANCE:
                words = FigureFormat.of(front[0])
                return f"The best {words.label(axis).lower()} found is {words.value(axis, best)}."
        return "Each can be met, but not all at once."

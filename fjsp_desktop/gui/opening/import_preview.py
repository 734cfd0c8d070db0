"""The dialog in which the user sees what was understood of a file, and says otherwise."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFontDatabase, QResizeEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from fjsp_desktop.app.import_session import ImportSession
from fjsp_desktop.app.import_texts import PreviewTexts, preview_texts
from fjsp_desktop.files.shops import TABLE_SUFFIXES, ReadOptions
from fjsp_desktop.files.shops.column_mapping import save_mapping
from fjsp_desktop.files.shops.tables.source_table import Table
from fjsp_desktop.gui.look import bold, plain_label, sentence, show_error
from fjsp_desktop.gui.look.wait_cursor import wait_cursor
from fjsp_desktop.gui.opening.format_fields import FormatFields
from fjsp_desktop.gui.opening.question_panel import QuestionPanel
from fjsp_desktop.gui.opening.role_grids import ColumnGrid, SheetList
from fjsp_desktop.model import InputError

TABLE_FILES = f"Tables ({' '.join(f'*{suffix}' for suffix in TABLE_SUFFIXES)});;All files (*)"
_TEXT_SHOWN = 20_000
_FRAME, _LEAST = QSize(40, 40), QSize(1000, 600)


class ImportPreview(QDialog):
    """Each answer reads the files again. It can be accepted once no question is left open."""

    def __init__(self, session: ImportSession, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._session = session
        self._proposed: float | None = None
        self.headline, self.example, self.caution = _label(), _label(), _label()
        self.status, self.asked = plain_label(), QuestionPanel()
        self.sheets, self.columns, self.formats = SheetList(), ColumnGrid(), FormatFields(session)
        self.notes = _text_box("What was left out or assumed")
        self.add_button = _button("&Add files…", "Orders, routings or machines", self._add_files)
        self.save_button = _button("&Save mapping…", "For fjsp solve --mapping", self._save_mapping)
        self.reset_button = _button("&Reset", "Forget every answer", self._reset)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.open_button = buttons.addButton("&Open", QDialogButtonBox.ButtonRole.AcceptRole)
        self.open_button.setDefault(True)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self._lay_out(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.sheets.chosen.connect(self._give_content)
        self.sheets.currentCellChanged.connect(self._show_table)
        self.columns.role_chosen.connect(self._give_role)
        self.columns.unit_chosen.connect(self._give_unit)
        self.formats.changed.connect(self._take_formats)
        self.asked.answered.connect(self._answer)
        self.asked.counted.connect(self._give_count)
        self.asked.start.changed.connect(self._take_start)
        self.resize(
            QSize(1280, 680).boundedTo(self.screen().availableSize() - _FRAME).expandedTo(_LEAST)
        )
        self._refresh()
        self.open_button.setFocus()

    def accept(self) -> None:
        """Take an answer that is still being typed, and close only if there is a shop."""
        self._take_formats()
        if self.open_button.isEnabled():
            self._session.remember()
            super().accept()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.asked.fit()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self.headline.setFont(bold(self.font()))
        self.notes.setFixedHeight(self.fontMetrics().lineSpacing() * 4 + 12)
        middle, bottom = QHBoxLayout(), QHBoxLayout()
        if text := self._session.document.benchmark:
            middle.addWidget(_listing(text))
        else:
            middle.addWidget(self.sheets, 3)
            middle.addWidget(self.columns, 8)
            for button in (self.add_button, self.save_button, self.reset_button):
                bottom.addWidget(button)
        bottom.addWidget(self.status, 1, Qt.AlignmentFlag.AlignRight)
        bottom.addWidget(buttons)
        layout = QVBoxLayout(self)
        for widget in (self.headline, self.example, self.caution, self.asked):
            layout.addWidget(widget)
        layout.addLayout(middle, 1)
        layout.addWidget(self.formats)
        layout.addWidget(self.notes)
        layout.addLayout(bottom)

    @property
    def _table(self) -> Table:
        return self._session.outline.tables[self.sheets.currentRow()]

    def _change(self, change: Callable[[], None]) -> None:
        with wait_cursor():
            change()
            self._refresh()

    def _answer(self, options: ReadOptions) -> None:
        if options != self._session.options:
            self._change(lambda: self._session.answer(options))

    def _take_formats(self) -> None:
        self._answer(self.formats.answers(self._session.options))

    def _take_start(self) -> None:
        self._answer(replace(self._session.options, plan_start=self.asked.start.moment))

    def _give_count(self, centre: str, count: int) -> None:
        self._change(lambda: self._session.give_machine_count(centre, count))

    def _give_role(self, column: int, role: str) -> None:
        self._change(lambda: self._session.give_role(self._table, column, role))

    def _give_unit(self, column: int, unit: str) -> None:
        self._change(lambda: self._session.give_unit(self._table, column, unit))

    def _give_content(self, row: int, content: str) -> None:
        self.sheets.setCurrentCell(row, 0)
        self._change(lambda: self._session.give_content(self._table, content))

    def _reset(self) -> None:
        self._proposed = None
        self._change(self._session.forget)

    def _add_files(self) -> None:
        folder = str(self._session.paths[0].parent)
        names, _ = QFileDialog.getOpenFileNames(self, "Add files", folder, TABLE_FILES)
        try:
            if names:
                self.sheets.setCurrentCell(-1, -1)
                self._change(lambda: self._session.add_files(list(map(Path, names))))
        except InputError as error:
            show_error(self, "The files were not added", sentence(error))
            self._refresh()

    def _save_mapping(self) -> None:
        usual = str(self._session.paths[0].with_suffix(".mapping.json"))
        name, _ = QFileDialog.getSaveFileName(self, "Save mapping", usual, "Mappings (*.json)")
        try:
            if name:
                save_mapping(self._session.mapping, Path(name))
        except InputError as error:
            show_error(self, "The mapping was not saved", sentence(error))

    def _refresh(self) -> None:
        session = self._session
        if self._proposed is None and session.stand_in is not None:
            self._proposed = session.stand_in
            session.answer(replace(session.options, cannot_run=(session.stand_in,)))
        session.propose_start(date.today())
        choices, reading = session.choices(), session.reading
        is_open = any(choice.chosen is None for choice in choices)
        self.setWindowTitle(f"Open {', '.join(path.name for path in session.paths[:4])}")
        self._show_texts(preview_texts(session, self._proposed, is_open))
        start = session.options.plan_start if session.needs_start else None
        # After a count that gave no shop, its field must stay for the user to mend it.
        centres = reading.centres if reading else session.options.machine_counts
        self.asked.show_questions(choices, centres, start)
        self.open_button.setEnabled(reading is not None and not is_open)
        self.formats.show_answers(session.options)
        if session.outline.tables:
            self._show_tables()

    def _show_texts(self, texts: PreviewTexts) -> None:
        shown = {self.headline: texts.headline, self.example: texts.example}
        for label, text in {**shown, self.caution: texts.caution}.items():
            label.setText(sentence(text) if text else "")
            label.setVisible(bool(text))
        self.status.setText(texts.status)
        self.notes.setPlainText("\n".join(f"• {sentence(note)}" for note in texts.notes))
        self.notes.setPlaceholderText(
            "Nothing is left out or assumed." * bool(self._session.reading)
        )

    def _show_tables(self) -> None:
        outline = self._session.outline
        tables = outline.tables
        undecided = (
            [outline.times, *outline.alternatives] if outline.times and outline.alternatives else []
        )
        self.sheets.show_tables(tables, undecided)
        self.sheets.setVisible(len(tables) > 1 or outline.times is None)
        if self.sheets.currentRow() < 0:
            self.sheets.setCurrentCell(tables.index(outline.times) if outline.times else 0, 0)
        self._show_table()
        order = [self.sheets, *self.sheets.choices(), self.columns, *self.columns.choices()]
        for first, second in pairwise([*order, self.formats.unit]):
            self.setTabOrder(first, second)

    def _show_table(self) -> None:
        if 0 <= self.sheets.currentRow() < len(self._session.outline.tables):
            self.columns.show_table(self._table)


def _label() -> QLabel:
    label = plain_label()
    label.setWordWrap(True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label


def _button(text: str, hint: str, pressed: Callable[[], None]) -> QPushButton:
    button = QPushButton(text)
    button.setAutoDefault(False)
    button.setToolTip(hint)
    button.clicked.connect(pressed)
    return button


def _text_box(name: str) -> QPlainTextEdit:
    box = QPlainTextEdit()
    box.setAccessibleName(name)
    box.setReadOnly(True)
    box.setTabChangesFocus(True)
    return box


def _listing(text: str) -> QPlainTextEdit:
    box = _text_box("The file's first lines")
    box.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    box.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
    box.setPlainText(text[:_TEXT_SHOWN])
    return box

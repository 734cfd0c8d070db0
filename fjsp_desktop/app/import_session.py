"""Reading files again and again, while the user settles what they mean."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from fjsp_desktop.app.plan_start import likely_start, next_working_morning
from fjsp_desktop.app.shop_summary import differences
from fjsp_desktop.files.dates import DateOrder, both_ways, spoken_day
from fjsp_desktop.files.shops import AmbiguityError, Content, Reading, ReadOptions, Role
from fjsp_desktop.files.shops.column_mapping import ColumnMapping, recall, remember
from fjsp_desktop.files.shops.read_options import Question
from fjsp_desktop.files.shops.reading.table_classification import Outline
from fjsp_desktop.files.shops.shop_reader import ShopFile, errors_naming, load_files
from fjsp_desktop.files.shops.tables.column_roles import MAY_REPEAT, chosen_columns
from fjsp_desktop.files.shops.tables.source_table import Table
from fjsp_desktop.files.shops.wording import quoted
from fjsp_desktop.model import InputError, Shop
from fjsp_desktop.results.wording import capitalised

_SOON = timedelta(days=31)


class Answer(NamedTuple):
    """One reading, what it would mean for the shop, and the options that choose it."""

    label: str
    outcome: str
    options: ReadOptions


class Choice(NamedTuple):
    """A question for the user. `chosen` is the index of their answer, once they have given one."""

    question: str
    answers: tuple[Answer, ...]
    chosen: int | None


class ImportSession:
    """Files under the answers so far: either `reading` or `error` says how that turned out.

    It begins with the answers that were last given for the same headers. A file that no answer
    could open raises `InputError` at once. `updated` is an open shop that they are to update.
    """

    def __init__(self, paths: Sequence[Path], updated: Shop | None = None) -> None:
        self._has_start = updated is not None and updated.start is not None
        self.paths: list[Path] = []
        self.options = self._usual = ReadOptions(unfinished=True, is_update=updated is not None)
        self.outline = Outline([], None, [])
        self.reading: Reading | None = None
        self.error: InputError | None = None
        self.is_remembered = False
        self.needs_start = False
        self._two_way_date = ""
        self.add_files(paths)

    def add_files(self, paths: Sequence[Path]) -> None:
        """Read further files together with those so far. If one cannot be, nothing changes."""
        every = [*self.paths, *paths]
        with errors_naming(every[0]):
            self.document: ShopFile = load_files(every, self.options.encoding)
        self.paths = every
        self._read()
        if self.document.sheets and not self.is_own and (mapping := recall(self.document.sheets)):
            self.is_remembered = True
            self.answer(mapping.applied(self.options, self.document.sheets))

    @property
    def is_own(self) -> bool:
        """Whether it is laid out as the program writes, and was read without any assumption."""
        times, reading = self.outline.times, self.reading
        if reading is None or reading.questions or any(d.pressing for d in reading.doubts):
            return False
        if times is None:
            return self.document.is_fjsplib
        is_exact = all(map(times.is_sure, range(len(times.headers))))
        is_known = is_exact or times.is_own_long_layout or times.is_own_wide_layout
        is_whole = not (reading.unused_amounts or reading.centres or self.needs_start)
        return is_known and is_whole and not times.is_reshaped and len(self.paths) == 1

    @property
    def needs_preview(self) -> bool:
        """Whether the user should see how it is read, or can help it to be read at all.

        The daily update goes by a remembered mapping without it.
        """
        if self.reading is not None:
            if self.options.is_update and self.is_remembered:
                return self.needs_start or bool(self._two_way_date and not self.options.date_order)
            return not self.is_own or self.is_remembered
        has_table = any(len(t.headers) > 1 and len(t.body) for t in self.outline.tables)
        return has_table and (isinstance(self.error, AmbiguityError) or not self._is_plain_fault)

    @property
    def stand_in(self) -> float | None:
        """The time that may mean "cannot run", while that is not settled."""
        doubts = self.reading.doubts if self.reading else ()
        return next((doubt.number for doubt in doubts if doubt.number is not None), None)

    @property
    def mapping(self) -> ColumnMapping:
        """The answers so far, to be saved."""
        return ColumnMapping.of(self.options, self.document.sheets)

    def choices(self) -> list[Choice]:
        """Each thing that has several plausible meanings, with what each would give."""
        found = [self._choice(own) for own in self.reading.questions] if self.reading else []
        found.sort(key=lambda choice: len(choice.answers))
        if readings := both_ways(self._two_way_date):
            answers = tuple(
                Answer(
                    spoken_day(dated.day),
                    order.replace("-", " "),
                    replace(self.options, date_order=order),
                )
                for order, dated in readings.items()
            )
            order = self.options.date_order
            chosen = None if order is None else list(DateOrder).index(order)
            found.append(Choice(f"Which day is {quoted(self._two_way_date)}?", answers, chosen))
        return found

    def result(self) -> Reading:
        """The reading, or its error with the file's path."""
        with errors_naming(self.paths[0]):
            if self.reading is None:
                raise self.error or InputError("it was not read")
            return self.reading

    def remember(self) -> None:
        """Keep the answers for the next file with these headers."""
        mapping = self.mapping
        if mapping.tables and (self.is_remembered or not (mapping.is_empty and self.is_own)):
            remember(mapping)

    def answer(self, options: ReadOptions) -> None:
        """Read the files under other options."""
        is_recoded, self.options = options.encoding != self.options.encoding, options
        self._read(reload=is_recoded or bool(self.error and options.encoding))

    def forget(self) -> None:
        """Start again without any answer."""
        self.answer(replace(self._usual, plan_start=self.options.plan_start))

    def give_role(self, table: Table, column: int, role: str) -> None:
        """Say what a column holds. Another of its table that was given the role loses it."""
        given = self.options.columns
        own = chosen_columns(table, given, letters=table is self.outline.times)
        rivals = {key for key in own if given[key] == role and role not in MAY_REPEAT}
        kept = {key: old for key, old in given.items() if key not in rivals}
        self.answer(replace(self.options, columns=kept | {self._key(table, column): role}))

    def give_unit(self, table: Table, column: int, unit: str) -> None:
        """Say which unit of time a column is in; none for that of its header."""
        units = {**self.options.column_units, self._key(table, column): unit}
        self.answer(replace(self.options, column_units={k: u for k, u in units.items() if u}))

    def give_content(self, table: Table, content: str) -> None:
        """Say what a table holds. What was said of another table of times is forgotten."""
        options = self.options
        sheets = {
            n: own for n, own in options.sheets.items() if own != content or own != Content.TIMES
        }
        if (content == Content.TIMES) != (table is self.outline.times):
            kept = {key: role for key, role in options.columns.items() if not key.startswith("@")}
            options = replace(options, columns=kept, header_row=None)
        self.answer(replace(options, sheets={**sheets, table.name: content}))

    def give_machine_count(self, centre: str, count: int) -> None:
        """Say how many machines a work centre has."""
        counts = {**self.options.machine_counts, centre: count}
        self.answer(replace(self.options, machine_counts=counts))

    def propose_start(self, today: date) -> None:
        """Begin on the next working morning, unless the dates suggest another week."""
        if self.needs_start and self.options.plan_start is None and self.reading:
            shop = self.reading.shop
            dues = [job.due for job in shop.jobs if isinstance(job.due, datetime)]
            is_current = bool(dues) and max(dues).date() >= today >= min(dues).date() - _SOON
            start = next_working_morning(today) if is_current else likely_start(shop)
            self.answer(replace(self.options, plan_start=start))

    @property
    def _is_plain_fault(self) -> bool:
        """In the program's own layout, an error is a bad cell and no misunderstanding."""
        times = self.outline.times
        return times is None or times.is_own_long_layout or times.is_own_wide_layout

    def _key(self, table: Table, column: int) -> str:
        key, others = table.column_key(column), [t for t in self.outline.tables if t is not table]
        is_shared = any(chosen_columns(t, {key: Role.IGNORE}, letters=False) for t in others)
        is_letter = key.startswith("@") and table is not self.outline.times
        return f"{table.name}!{key}" if is_shared or is_letter else key

    def _choice(self, question: Question) -> Choice:
        others = self.options.read_as - question.taken.rivals
        meanings = sorted(question.meanings)
        every = [replace(self.options, read_as=others | {meaning}) for meaning in meanings]
        shops = [
            self.result().shop if meaning == question.taken else self._shop_under(options)
            for meaning, options in zip(meanings, every, strict=True)
        ]
        texts = iter(differences([shop for shop in shops if isinstance(shop, Shop)]))
        answers = tuple(
            Answer(capitalised(meaning.words), shop if isinstance(shop, str) else next(texts), own)
            for meaning, shop, own in zip(meanings, shops, every, strict=True)
        )
        chosen = meanings.index(question.taken) if question.is_answered else None
        return Choice(f"What are {question.subject.rstrip(',')}?", answers, chosen)

    def _shop_under(self, options: ReadOptions) -> Shop | str:
        try:
            return self.document.read(options).shop
        except InputError as error:
            return f"That gives no shop: {error}"

    def _read(self, reload: bool = False) -> None:
        self.reading = self.error = None
        try:
            if reload:
                self.document = load_files(self.paths, self.options.encoding)
            self.outline = self.document.outline(self.options)
            self.reading = self.document.read(self.options, self.outline)
        except InputError as error:
            self.error = error
            return
        shop = self.reading.shop
        moments = (m for job in shop.jobs for m in (job.release, job.due) if isinstance(m, str))
        self._two_way_date = next(filter(both_ways, moments), self._two_way_date)
        has_dates = (shop.uses_dates or bool(self._two_way_date)) and not self._has_start
        self.needs_start = has_dates and (shop.start is None or self.options.plan_start is not None)

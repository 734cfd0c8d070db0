"""One table on a sheet, read column by column so that each distinct cell is looked at once."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from operator import itemgetter
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.files.shops.header_parsing import Header
from fjsp_desktop.files.shops.roles import Content, Role
from fjsp_desktop.files.shops.sheets.cell_grid import Sheet, Value
from fjsp_desktop.files.shops.wording import column_letter, quoted

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Cells = NDArray[Any]
"""An array of objects, each a `Cell`."""

_OWN_LONG = ("job", "operation", "machine")

_Item = TypeVar("_Item", bound=Hashable)


@dataclass(frozen=True)
class Column(Generic[_Item]):
    """Distinct values in the order in which they first appear, and which one each row has."""

    values: list[_Item]
    codes: Indices

    @staticmethod
    def of(items: Iterable[_Item]) -> "Column[_Item]":
        """The column that holds the items."""
        index: defaultdict[_Item, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(index.__getitem__, items), np.intp)
        return Column(list(index), codes)

    def __getitem__(self, row: int | np.intp) -> _Item:
        return self.values[int(self.codes[row])]

    @cached_property
    def is_filled(self) -> Mask:
        """Which rows hold more than spaces."""
        filled = [not isinstance(value, str) or bool(value.strip()) for value in self.values]
        return np.array(filled, np.bool_)[self.codes]

    def where(self, test: Callable[[_Item], object]) -> Mask:
        """Which rows pass a test."""
        return np.array([bool(test(value)) for value in self.values], np.bool_)[self.codes]

    def take(self, rows: Indices) -> "Column[_Item]":
        """The column of some rows only."""
        used, codes = number_in_order(self.codes[rows])
        return Column([self.values[code] for code in self.codes[rows[used]].tolist()], codes)


def number_in_order(keys: Indices) -> tuple[Indices, Indices]:
    """Where each distinct key first appears, and for each key its number in that order."""
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return first[order], np.argsort(order)[inverse]


@dataclass(eq=False)
class Table:
    """`body` is its rows on the sheet; the methods count rows from the first of those.

    `name` is how the user refers to it. A role of `None` means that nobody knows yet. `chosen` are
    the columns whose role the user gave.
    """

    sheet: Sheet
    name: str
    titles: list[str]
    header_row: int | None
    headers: list[Header]
    body: range
    roles: list[str | None] = field(default_factory=list)
    content: str = Content.IGNORE
    chosen: set[int] = field(default_factory=set)
    is_joined: bool = False
    """Whether its rows went into the table of times."""
    is_reshaped: bool = False
    """Whether its rows had to be rearranged before they could be read."""
    is_from_routings: bool = False
    """Whether its times were given for parts, and copied to the orders that make them."""
    has_sparse_times: bool = False
    """Whether an operation may have no cell here, since another table holds times too."""
    guessed: list[int] = field(default_factory=list)
    """Columns whose role was taken from their place or their cells."""
    _cells: dict[int, Column[Value]] = field(default_factory=dict)
    _names: dict[int, Column[str]] = field(default_factory=dict)

    def take_header_as_row(self) -> None:
        """Read it as a table without a header."""
        self.body, self.header_row = range(self.header_row or 0, self.body.stop), None
        self.headers, self.roles = [Header("", "")] * len(self.headers), [None] * len(self.headers)
        self._cells, self._names = {}, {}

    def all(self, *roles: str | None) -> list[int]:
        """The columns that have any of the roles."""
        return [column for column, own in enumerate(self.roles) if own in roles]

    def has(self, *roles: str | None) -> bool:
        """Whether some column has any of the roles."""
        return any(role in self.roles for role in roles)

    def is_sure(self, column: int) -> bool:
        """Whether the user gave a column's role, or it is headed with the role's own name.

        Bad cells in such a column are refused. Any other may turn out to hold something else.
        """
        return column in self.chosen or self.headers[column].text == self.roles[column]

    @property
    def is_own_long_layout(self) -> bool:
        """Whether it is headed as the long tables that the program writes."""
        texts = [header.text for header in self.headers]
        has_rates = "standby_rate" in texts or "idle power (kW)" in texts
        return tuple(texts[:3]) == _OWN_LONG and has_rates

    @property
    def is_own_wide_layout(self) -> bool:
        """Whether it begins as the wide tables, and those beside them, that the program writes."""
        first, second = [*(header.text for header in self.headers[:2]), "", ""][:2]
        is_long = self.has(Role.MACHINE) and (self.has(Role.TIME) or self.has(Role.PIECE_TIME))
        has_jobs = (first, second) == ("Job", "Operation") and not is_long
        return has_jobs or (self.name, first) == ("Machines", "Machine")

    def find(self, role: str) -> int | None:
        """The first column that has a role."""
        return self.roles.index(role) if role in self.roles else None

    def headed(self, words: Collection[str]) -> int | None:
        """The first column whose header is one of the words, which are in lower case."""
        names = (header.name.casefold().replace("_", " ") for header in self.headers)
        return next((column for column, name in enumerate(names) if name in words), None)

    def shown_role(self, column: int) -> str | None:
        """A part that stands in for the job, or a work centre for its machines, shows as itself."""
        role, own = self.roles[column], self.headers[column].role
        is_stand_in = (role, own) in ((Role.JOB, Role.PART), (Role.MACHINE, Role.WORK_CENTRE))
        return own if is_stand_in else role

    def leave_out(self, column: int) -> None:
        """Make nothing of a column."""
        self.roles[column] = Role.IGNORE

    def use_only(self, *roles: str | None) -> None:
        """Leave out the columns with any other role."""
        for column, role in enumerate(self.roles):
            if role not in roles:
                self.leave_out(column)

    def cells(self, column: int) -> Column[Value]:
        """A column as the file has it."""
        if column not in self._cells:
            rows = self.sheet.rows[self.body.start : self.body.stop]
            self._cells[column] = Column.of(map(itemgetter(column), rows))
        return self._cells[column]

    def names(self, column: int | None) -> Column[str]:
        """A column as trimmed text; all empty where there is no such column."""
        if column is None:
            return Column([""], np.zeros(len(self.body), np.intp))
        if column not in self._names:
            cells = self.cells(column)
            texts = Column.of(map(self.sheet.text, cells.values))
            self._names[column] = Column(texts.values, texts.codes[cells.codes])
        return self._names[column]

    def filled_down(self, column: int | None) -> Column[str]:
        """A column as text, in which an empty cell repeats the one above."""
        names = self.names(column)
        named = np.where(names.where(bool), np.arange(len(self.body)), 0)
        return names.take(np.maximum.accumulate(named)) if len(named) else names

    def filled(self, columns: Iterable[int]) -> Mask:
        """Which rows have something in any of the columns."""
        mask = np.zeros(len(self.body), np.bool_)
        for column in columns:
            mask |= self.cells(column).is_filled
        return mask

    def place(self, row: int | np.intp, column: int | None = None) -> str:
        """A row or a cell as messages name it."""
        return self.sheet.place(self.body.start + int(row), column)

    @property
    def where(self) -> str:
        """The table's own place."""
        return self.sheet.place(self.body.start if self.header_row is None else self.header_row)

    def column_name(self, column: int) -> str:
        """A column as messages name it."""
        text = self.headers[column].text
        return f"column {quoted(text) if text else column_letter(column)}"

    def column_key(self, column: int) -> str:
        """What stands for a column in `ReadOptions`: its header, or `@` and its letter.

        `Sheet!` before either limits it to one table. Without that, a letter is about the times.
        """
        text = self.headers[column].text
        twins = sum(header.text.casefold() == text.casefold() for header in self.headers)
        return text if text and twins == 1 else f"@{column_letter(column)}"

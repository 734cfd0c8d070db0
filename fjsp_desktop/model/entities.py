"""The machines, jobs, operations and pins of a shop, as the user wrote them."""

import itertools
import math
import secrets
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from operator import attrgetter
from typing import Any, Literal, Self

from fjsp_desktop.model.calendar import Outage, Shift
from fjsp_desktop.model.fields import Scope, fields_in
from fjsp_desktop.model.spans import Span, merge

Cell = float | str | None
"""A number, nothing, or text that is no number, which is kept so that the user can correct it."""
Moment = Cell | datetime
"""A time after the plan's start, or a date, which stays where it is when the start moves."""

Frozen = Literal["", "time", "place"]

LARGEST_VALUE = 1e12
"""Beyond this, sums of times lose the precision that tells two schedules apart."""

new_id = itertools.count(secrets.randbits(61)).__next__
"""An id that nothing else has. Counting starts at random, so stored ids never clash with it."""

_option_rows = attrgetter(*(spec.attribute for spec in fields_in(Scope.OPTION).values()))


@dataclass(frozen=True)
class Machine:
    """A rate of `None` was never given, and a placeholder stands in for it.

    `downtime` is given in the shop's time and `outages` by date. `shifts` of `None` are the shop's.
    """

    name: str
    carbon_rate: Cell = None
    standby_rate: Cell = None
    downtime: tuple[Span, ...] = ()
    outages: tuple[Outage, ...] = ()
    shifts: tuple[Shift, ...] | None = None
    work_centre: str = ""
    can_pause: bool = True
    warm_up: Cell = None
    id: int = field(default_factory=new_id, compare=False, repr=False, kw_only=True)

    @cached_property
    def _merged_downtime(self) -> tuple[Span, ...]:
        return merge(self.downtime)


@dataclass(frozen=True)
class Pin:
    """Keeps an operation on the named machine and, with a `start`, at that time.

    For work that has begun, `setup` is the set-up time that it got, whatever comes before it now.
    With an `end` the pin reports what happened on the floor, which no rule of the shop overrides.
    `frozen` says what the frozen period added, and the next replan takes away: the whole place, or
    only the time.
    """

    machine: str
    start: float | None = None
    setup: float | None = None
    end: float | None = None
    frozen: Frozen = ""

    def has_started(self, now: float) -> bool:
        """Whether it holds work that has begun. Others are the user's or the frozen period's."""
        is_recorded = self.setup is not None or self.end is not None
        return self.start is not None and (self.start < now or is_recorded)


@dataclass(frozen=True)
class Operation:
    """One step of a job.

    `times` has a cell for each machine of the shop. `piece_times`, `setups` and `rates` are empty,
    or have a cell for each machine too. It can run where it has a time or a time per piece. A
    number in `rates` overrides the machine's carbon rate.

    In a replan, `planned` is its machine and start in the old plan, and `share_done` is how much of
    it was done before a breakdown. Only the rest is scheduled.
    """

    label: str
    times: tuple[Cell, ...]
    rates: tuple[Cell, ...] = ()
    pin: Pin | None = None
    piece_times: tuple[Cell, ...] = ()
    setups: tuple[Cell, ...] = ()
    family: str = ""
    wait: Cell = None
    planned: Pin | None = field(default=None, compare=False)
    share_done: float = 0.0
    id: int = field(default_factory=new_id, compare=False, repr=False, kw_only=True)

    def placed(self, pin: Pin | None, planned: Pin | None, share_done: float) -> Self:
        """As `replace`, but it keeps what is known of the cells, which need no second check."""
        placed = object.__new__(type(self))
        vars(placed).update(vars(self), pin=pin, planned=planned, share_done=share_done)
        return placed

    def can_run(self, machine: int) -> bool:
        """Whether it has a time on a machine, per lot or per piece."""
        per_piece = self.piece_times[machine] if self.piece_times else None
        return self.times[machine] is not None or per_piece is not None

    @property
    def can_run_somewhere(self) -> bool:
        """Whether it has a time on any machine."""
        times, pieces = self.times, self.piece_times
        return times.count(None) < len(times) or pieces.count(None) < len(pieces)

    @cached_property
    def width(self) -> int | None:
        """For how many machines it has cells; `None` if its rows of cells differ in length."""
        lengths = set(map(len, _option_rows(self)))
        return len(self.times) if lengths <= {0, len(self.times)} else None

    @cached_property
    def is_sound(self) -> bool:
        """Whether it can run somewhere and has no bad cell. Cached, so an edit rechecks one row."""
        given = {self.wait}.union(*_option_rows(self)) - {None}
        return self.can_run_somewhere and _all_amounts(given)


@dataclass(frozen=True)
class Job:
    """A fixed chain of operations, none of which starts before `release`.

    It also waits until the jobs that `after` names are finished. `weight` multiplies its tardiness.
    """

    name: str
    operations: tuple[Operation, ...]
    release: Moment = None
    due: Moment = None
    part: str = ""
    quantity: Cell = None
    weight: Cell = None
    after: tuple[str, ...] = ()
    id: int = field(default_factory=new_id, compare=False, repr=False, kw_only=True)


def _all_amounts(cells: set[Any]) -> bool:
    try:
        return bool(math.isfinite(sum(cells)) and min(cells) >= 0 and max(cells) <= LARGEST_VALUE)
    except TypeError:  # One is text.
        return False

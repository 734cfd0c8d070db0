"""Which orders are late: each job of a schedule with its due date and its finish."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from fjsp_desktop.model import Cell, Job, Shop
from fjsp_desktop.results.wording import exact
from fjsp_desktop.timing import Schedule


class Order(NamedTuple):
    """A job as it is planned. Times are in the shop's unit, from the plan's start.

    `job` is its index in the shop. `quantity` and `due` are `None` where they are not given, and
    `lateness` is 0 for an order that is on time.
    """

    job: int
    name: str
    part: str
    quantity: float | None
    due: float | None
    start: float
    finish: float
    lateness: float


def orders(schedule: Schedule) -> list[Order]:
    """Every job, in the shop's order."""
    shop = schedule.shop
    dues = [due if due < math.inf else None for due in shop.dues.tolist()]
    starts = schedule.starts[shop.job_starts[:-1]].tolist()
    times = zip(dues, starts, schedule.finishes.tolist(), schedule.tardiness.tolist(), strict=True)
    return [
        Order(index, job.name, job.part, quantity_of(job), *own)
        for index, (job, own) in enumerate(zip(shop.jobs, times, strict=True))
    ]


def by_urgency(every: Iterable[Order]) -> list[Order]:
    """The latest first, then those with the least time to spare, then those without a due date."""
    return sorted(every, key=lambda o: math.inf if o.due is None else o.due - o.finish)


def matching(every: Iterable[Order], words: str, *, late_only: bool = False) -> list[Order]:
    """The orders that have each of some words in their name or their part, in any letter case."""
    wanted = words.casefold().split()
    return [
        order
        for order in every
        if (order.lateness or not late_only)
        and all(word in f"{order.name} {order.part}".casefold() for word in wanted)
    ]


def has_parts(shop: Shop) -> bool:
    """Whether any job names its part."""
    return any(job.part for job in shop.jobs)


def has_quantities(shop: Shop) -> bool:
    """Whether any job has a quantity."""
    return any(job.quantity is not None for job in shop.jobs)


def quantity_of(job: Job) -> float | None:
    """A job's quantity, if it is given."""
    return None if isinstance(job.quantity, str) else job.quantity


def lot_text(part: str, quantity: Cell) -> str:
    """What a job makes: "100 × P-104", "100 pieces" or "P-104"; empty if neither is given."""
    if quantity is None or isinstance(quantity, str):
        return part
    if part:
        return f"{exact(quantity)} × {part}"
    return f"{exact(quantity)} piece{'s' * (quantity != 1)}"

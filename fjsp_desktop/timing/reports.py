"""What the floor reports of its operations, and whether that can be true."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from fjsp_desktop.model import TOLERANCE, InputError, Shop

_MOST_NAMED = 10


class Status(StrEnum):
    """How far an operation has come."""

    DONE = "done"
    RUNNING = "running"
    NOT_STARTED = "not started"


@dataclass(frozen=True)
class Report:
    """What the floor says of one operation, in the shop's indices and time.

    What is left of running work is `remaining` time, or follows from `quantity_done`, or from an
    expected `end`. `place` says where the report was given, for messages.
    """

    operation: int
    status: Status
    machine: int | None = None
    start: float | None = None
    end: float | None = None
    remaining: float | None = None
    quantity_done: float | None = None
    place: str = ""


class ProgressError(InputError):
    """Reports that cannot be true. `faults` names each with its place."""

    def __init__(self, faults: Sequence[str]) -> None:
        more = f"\nand {len(faults) - _MOST_NAMED:,} more" * (len(faults) > _MOST_NAMED)
        super().__init__("\n".join(faults[:_MOST_NAMED]) + more)
        self.faults = tuple(faults)


def check_reports(shop: Shop, reports: list[Report], now: float) -> dict[int, Report]:
    """The reports by operation. Raises `ProgressError` if they contradict themselves."""
    listed: dict[int, Report] = {}
    faults = []
    for report in reports:
        first = listed.setdefault(report.operation, report)
        cause = _own_fault(shop, report, now)
        if first is not report and vars(first) | {"place": ""} != vars(report) | {"place": ""}:
            cause = f"it is also reported otherwise{_where(first)}"
        faults.append((report, cause))
    faults += [(report, _order_fault(shop, report, listed)) for report in listed.values()]
    if named := [
        f"{report.place}{': ' * bool(report.place)}{shop.describe(report.operation)}: {cause}"
        for report, cause in faults
        if cause
    ]:
        raise ProgressError(named)
    return listed


def _own_fault(shop: Shop, report: Report, now: float) -> str:
    start, end, pieces = report.start, report.end, report.quantity_done
    quantity, at = float(shop.quantities[shop.job_of[report.operation]]), shop.when(now)
    if report.status == Status.NOT_STARTED:
        return "it has not started, but has pieces done" if pieces else ""
    is_done = report.status == Status.DONE
    causes = {
        "it ends before it starts": start is not None and end is not None and end < start,
        f"it starts later than now, {at}": (start or 0) > now + TOLERANCE,
        f"it is done, but ends later than now, {at}": is_done and (end or 0) > now + TOLERANCE,
        f"it is running, but has ended by now, {at}": not is_done
        and end is not None
        and end <= now,
        "it is done, but has time remaining": is_done and bool(report.remaining),
        "what remains or is done is negative": min(report.remaining or 0, pieces or 0) < 0,
        f"it is running, but has done more than its {quantity:g} pieces": not is_done
        and (pieces or 0) > quantity,
    }
    return next((cause for cause, applies in causes.items() if applies), "")


def _order_fault(shop: Shop, report: Report, listed: dict[int, Report]) -> str:
    """Two steps may run at once, but none gets further than one before it."""
    rank = {Status.NOT_STARTED: 0, Status.RUNNING: 1, Status.DONE: 2}
    for earlier in range(shop.job_starts[shop.job_of[report.operation]], report.operation):
        if (other := listed.get(earlier)) and rank[other.status] < rank[report.status]:
            label = shop.operations[earlier].label
            return f"it is {report.status}, but operation {label} is {other.status}{_where(other)}"
    return ""


def _where(report: Report) -> str:
    return f" ({report.place})" if report.place else ""

"""What the user says in the replanning dialog, and the shop that follows from it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from fjsp_desktop.app.order_entry import OrderEntry
from fjsp_desktop.files.dates import DateOrder, format_moment
from fjsp_desktop.files.progress import ProgressReader, ProgressRow
from fjsp_desktop.model import TOLERANCE, InputError, Pin, Shop
from fjsp_desktop.model.edits.clearing import clear_finished
from fjsp_desktop.timing import Schedule, require_complete
from fjsp_desktop.timing.pins import without_user_pins
from fjsp_desktop.timing.replanning import Replan, replanned, with_breakdown
from fjsp_desktop.timing.reports import Report, Status, check_reports


def present_time(shop: Shop, plan: Schedule) -> float | None:
    """The computer's time on the shop's clock, if that is within a week of the plan.

    Before the plan begins, it is the plan's beginning.
    """
    if shop.clock is None:
        return None
    time = shop.clock.time_of(datetime.now().replace(second=0, microsecond=0))
    week = 7 * 86400 / shop.units.seconds
    return max(time, shop.now) if shop.now - week <= time < plan.makespan + week else None


@dataclass
class ReplanForm:
    """`marks` holds, by operation, the texts of a progress table's columns.

    `breakdown` is a machine with the start and the end of its downtime. `outcome` is the last
    replan that could be worked out, before any order was cleared away.
    """

    shop: Shop
    plan: Schedule
    now: float
    frozen_period: float = 0.0
    breakdown: tuple[int, float, float] | None = None
    rush_order: OrderEntry | None = None
    resume: bool = True
    unpin: bool = False
    clear: bool = False
    marks: dict[int, dict[str, str]] = field(default_factory=dict)
    date_order: DateOrder | None = None
    outcome: Replan | None = None

    def result(self) -> Shop:
        """The shop to solve. Raises `InputError` with what stands in the way."""
        if not self.now >= 0:
            raise InputError("the time of replanning lies before the plan's start")
        shop = replace(self.shop, frozen_period=self.frozen_period)
        shop = with_breakdown(shop, *self.breakdown) if self.breakdown else shop
        shop = self.rush_order.added_to(shop, self.now) if self.rush_order else shop
        shop = without_user_pins(shop) if self.unpin else shop
        reports = self._reports(self._marked_rows(self.marks))
        self.outcome = replanned(shop, self.plan, self.now, reports, resume=self.resume)
        require_complete(shop := self.outcome.shop)
        return clear_finished(shop) if self.clear and not shop.has_started.all() else shop

    def recorded(self, operation: int) -> Pin | None:
        """The place of an operation that has started in the `outcome`."""
        if self.outcome is None or not self.outcome.shop.has_started[operation]:
            return None
        return self.outcome.shop.operations[operation].pin

    def status(self, operation: int) -> Status:
        """How far an operation has come in the `outcome`."""
        if self.outcome is None or (pin := self.recorded(operation)) is None:
            return Status.NOT_STARTED
        is_over = pin.end is not None and pin.end <= self.outcome.shop.now + TOLERANCE
        return Status.DONE if is_over else Status.RUNNING

    def mark(self, operations: Iterable[int], status: Status | None) -> None:
        """Say how far some operations have come, or with None that they went as planned."""
        for operation in operations:
            cells = self.marks.pop(operation, {})
            if status == Status.NOT_STARTED:
                self.marks[operation] = {"status": status}
            elif status:
                kept = (
                    cells if cells.get("status") == status else cells.keys() & {"machine", "start"}
                )
                self.marks[operation] = {name: cells[name] for name in kept} | {"status": status}

    def write(self, operation: int, column: str, text: str) -> None:
        """Type into a cell. An operation without a status gets the one that the text implies."""
        if column == "status" and not text.strip():
            self.marks.pop(operation, None)
        elif text.strip() or operation in self.marks:
            is_done = column == "end" or (
                column in ("machine", "start") and self.status(operation) == Status.DONE
            )
            implied = Status.DONE if is_done else Status.RUNNING
            self.marks.setdefault(operation, {"status": implied})[column] = text.strip()

    def take(self, rows: Sequence[ProgressRow]) -> int:
        """Add a table's rows to the marks and count them. A table with a fault changes nothing."""
        reports = self._reports(rows)
        listed = {report.operation for report in reports}
        others = self._marked_rows({op: m for op, m in self.marks.items() if op not in listed})
        check_reports(self.shop, [*reports, *self._reports(others)], self.now)
        for report in reports:
            self.marks[report.operation] = self._texts(report)
        return len(listed)

    def _texts(self, report: Report) -> dict[str, str]:
        """A report in words that read the same whatever else the table held."""
        clock, machine = self.shop.clock, report.machine
        start, end = (
            clock.date_of(time) if clock and time is not None else time
            for time in (report.start, report.end)
        )
        values = {"start": start, "end": end, "remaining": report.remaining}
        values["quantity_done"] = report.quantity_done
        name = "" if machine is None else self.shop.machines[machine].name
        texts = {column: format_moment(value) for column, value in values.items()}
        return {"status": report.status, "machine": name, **texts}

    def _reports(self, rows: Sequence[ProgressRow]) -> list[Report]:
        return (
            ProgressReader(self.shop, self.now, self.plan.shop, self.date_order).reports(rows)
            if rows
            else []
        )

    def _marked_rows(self, marks: dict[int, dict[str, str]]) -> list[ProgressRow]:
        shop = self.shop
        return [
            ProgressRow(
                "",
                {
                    "job": shop.jobs[shop.job_of[op]].name,
                    "operation": shop.operations[op].label,
                    **cells,
                },
            )
            for op, cells in marks.items()
        ]

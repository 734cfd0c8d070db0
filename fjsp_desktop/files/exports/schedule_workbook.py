"""Schedules as a workbook: a summary, the machines, the jobs, the work lists and the load."""

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from fjsp_desktop.files.atomic import replacing
from fjsp_desktop.files.exports.clock import due_date, wall_clock
from fjsp_desktop.files.exports.export_names import added_axes, with_unique_names
from fjsp_desktop.files.exports.optional_columns import (
    optional_columns,
    pin_label,
)
from fjsp_desktop.files.exports.xlsx_tables import Percentage, TableWorkbook, Value
from fjsp_desktop.model import InputError, Shop, Standby
from fjsp_desktop.results import NamedSchedule
from fjsp_desktop.results.answers import Delays, Order, WorkItem, orders, work_list, workload
from fjsp_desktop.results.answers.delays import SPLIT_LABELS
from fjsp_desktop.results.answers.energy import by_job, by_machine, counts_energy, power_curve
from fjsp_desktop.results.answers.energy_report import energy_report, headings, known_figures
from fjsp_desktop.results.answers.work_lists import WHOLE_PLAN, WorkSelection, pauses
from fjsp_desktop.results.answers.workload import utilisation
from fjsp_desktop.results.rule_gains import RulePlanSource, no_rule_plan
from fjsp_desktop.timing import Schedule

_OPTIONS = {"constant_memory": True, "remove_timezone": True, "use_zip64": True}
_WRITING_SHARE = 0.8
"""Packing the sheets into one file takes the rest of the time."""
_STANDBY = {
    Standby.BETWEEN: "first to last operation",
    Standby.FROM_START: "plan start to last operation",
    Standby.WHOLE_PLAN: "whole plan",
}


def write_workbook(
    named: Sequence[NamedSchedule],
    path: Path,
    *,
    part: WorkSelection = WHOLE_PLAN,
    against: RulePlanSource = no_rule_plan,
    report: Callable[[float], None] | None = None,
) -> None:
    """Write an xlsx file. Several schedules share each sheet, told apart by its first column.

    With a `part` of one schedule, it holds only those work lists. `against` gives the plan that an
    energy summary compares with.

    `report` is told the share done. If it raises, no file is left.
    """
    import xlsxwriter

    for start in (entry.schedule.shop.start for entry in named):
        if start and start.year <= 1900:
            raise InputError(f"a workbook needs a plan start after 1900, not in {start.year}")
    contents = _WorkbookSheets(with_unique_names(named), part, report or (lambda share: None))
    with replacing(path) as file, TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        packed = io.BytesIO()
        workbook = xlsxwriter.Workbook(packed, {**_OPTIONS, "tmpdir": scratch})
        contents.fill(TableWorkbook(workbook), against)
        try:
            workbook.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
        file.write(packed.getbuffer())
        if report:
            report(1.0)


class _WorkbookSheets:
    """The header and rows of each sheet."""

    def __init__(
        self,
        named: Sequence[NamedSchedule],
        part: WorkSelection,
        report: Callable[[float], None],
    ) -> None:
        self._report, self._written = report, 0
        self._total = sum(len(entry.schedule.starts) for entry in named)
        self._named, self._part = named, part
        self._added = added_axes(named)
        self._shops = list({id(e.schedule.shop): e.schedule.shop for e in named}.values())
        self._dated = any(shop.start for shop in self._shops)
        self._has = optional_columns(self._shops)
        self._energy: list[str] = []
        if all(counts_energy(entry.schedule) for entry in named):
            shared = {tuple(headings(shop).values()) for shop in self._shops}
            self._energy = list(shared.pop()) if len(shared) == 1 else []
        times = {shop.units.time for shop in self._shops}
        carbons = {_carbon_unit(shop) for shop in self._shops}
        self._mixed = len(times) > 1 or len(carbons) > 1
        self._time, self._carbon = ("", "") if self._mixed else (times.pop(), carbons.pop())

    def fill(self, book: TableWorkbook, against: RulePlanSource) -> None:
        units = ["Time unit", "Carbon unit"] if self._mixed else []
        has = self._has

        def add(
            title: str, header: list[str], rows: Callable[[NamedSchedule], Iterable[list[Value]]]
        ) -> None:
            book.add_table(title, header + units, chain.from_iterable(map(rows, self._named)))

        if self._part.is_whole:
            add("Summary", self._summary_header(), self._summary)
            add("Machines", self._use_header(), self._uses)
            if has.dues or has.parts or has.quantities or self._energy:
                add("Jobs", self._job_header(), self._jobs)
        numbers = {id(s): {m.name: n for n, m in enumerate(s.machines)} for s in self._shops}
        names = list(dict.fromkeys(name for own in numbers.values() for name in own))
        for name in names if self._part.machine is None else [names[self._part.machine]]:
            able = ((entry, numbers[id(entry.schedule.shop)].get(name)) for entry in self._named)
            work = (row for e, n in able if n is not None for row in self._work(e, n))
            book.add_table(name, self._work_header() + units, work)
        if self._part.is_whole:
            add("Load", self._load_header(), self._loads)
            if self._energy and len(self._named) == 1:
                _add_energy_page(book, self._named[0], against)

    def _summary_header(self) -> list[str]:
        return [
            "Schedule",
            *_headed(self._time, "Makespan", "Total load"),
            *_headed(self._carbon, "Carbon"),
            *(name for axis in self._added for name in _headed(axis.unit, axis.label)),
            *self._date_header("Plan start", "Plan end"),
            *_headed(self._carbon, "Processing carbon", "Standby carbon"),
            "Machines are on",
            *["Late jobs"] * self._has.dues,
            *_headed(self._time, "Set-up") * self._has.setups,
            "Bottleneck",
            *self._energy[:2],
            *["Peak power (kW)"] * bool(self._energy),
        ]

    def _summary(self, entry: NamedSchedule) -> Iterator[list[Value]]:
        self._report(0.0)
        schedule = entry.schedule
        yield [
            entry.name,
            *(schedule.makespan, schedule.total_load, schedule.carbon),
            *(schedule.figures.get(axis.name) for axis in self._added),
            *self._dates(schedule, 0.0, schedule.makespan),
            float(schedule.use.processing_carbon.sum()),
            float(schedule.use.standby_carbon.sum()),
            _STANDBY[schedule.shop.standby],
            *[int(np.count_nonzero(schedule.tardiness))] * self._has.dues,
            *[float(schedule.setups.sum())] * self._has.setups,
            workload(schedule).bottleneck.name,
            *(float(total.sum()) for total in by_machine(schedule)[:2] if self._energy),
            *([power_curve(schedule).peak[0]] if self._energy else []),
            *self._units(schedule),
        ]

    def _use_header(self) -> list[str]:
        return [
            *("Schedule", "Machine", "Operations", "Utilisation"),
            *_headed(self._time, "Busy", "Standby", "Switch on", "Switch off"),
            *self._date_header("Switch on at", "Switch off at"),
            *_headed(self._carbon, "Processing carbon", "Standby carbon"),
            *_headed(self._time, "Set-up") * self._has.setups,
            *self._energy,
        ]

    def _uses(self, entry: NamedSchedule) -> Iterator[list[Value]]:
        schedule, use = entry.schedule, entry.schedule.use
        counts = np.bincount(schedule.machines, minlength=len(use.used)).tolist()
        shares, setups = utilisation(schedule), schedule.use.setup.tolist()
        energy = known_figures(schedule.shop, by_machine(schedule)) if self._energy else ()
        for n, machine in enumerate(schedule.shop.machines):
            on, off = (float(use.on[n]), float(use.off[n])) if use.used[n] else (None, None)
            yield [
                *(entry.name, machine.name, counts[n], Percentage(shares[n])),
                *(float(use.busy[n]), float(use.standby[n]), on, off),
                *self._dates(schedule, on, off),
                *(float(use.processing_carbon[n]), float(use.standby_carbon[n])),
                *[setups[n]] * self._has.setups,
                *(float(amounts[n]) for amounts in energy),
                *self._units(schedule),
            ]

    def _job_header(self) -> list[str]:
        return [
            *("Schedule", "Job", *self._lot_header(), "Status"),
            *self._date_header("Start at", "End at", "Due at"),
            *_headed(self._time, "Start", "End", "Due", "Late by", *SPLIT_LABELS),
            "Why it is late",
            *self._energy,
        ]

    def _jobs(self, entry: NamedSchedule) -> Iterator[list[Value]]:
        self._report(0.0)
        schedule, delays = entry.schedule, Delays(entry.schedule)
        energy = known_figures(schedule.shop, by_job(schedule)) if self._energy else ()
        for order in orders(schedule):
            late = None if order.due is None else order.lateness
            explained = delays.explain(order.job) if late else None
            yield [
                *(entry.name, order.name, *self._lot(order)),
                None if late is None else "late" if late else "on time",
                *self._dates(schedule, order.start, order.finish),
                *[due_date(order.due, schedule.shop)] * self._dated,
                *(order.start, order.finish, order.due, late),
                *(explained.split if explained else delays.split(order.job)),
                explained.cause if explained else None,
                *(float(amounts[order.job]) for amounts in energy),
                *self._units(schedule),
            ]

    def _load_header(self) -> list[str]:
        names = "Schedule", "Work centre", "Day"
        return [*names, *_headed(self._time, "Load", "Open"), "Utilisation"]

    def _loads(self, entry: NamedSchedule) -> Iterator[list[Value]]:
        """Each centre, the busiest first: the whole plan, and then each day on which it is open."""
        table = workload(entry.schedule)
        for centre in table.ranking:
            names, units = (entry.name, table.centres[centre].name), self._units(entry.schedule)
            loads, open_times = table.load[centre].tolist(), table.open_time[centre].tolist()
            share = Percentage(table.utilisation[centre])
            yield [*names, "Whole plan", sum(loads), sum(open_times), share, *units]
            for day, load, open_time in zip(table.days, loads, open_times, strict=True):
                if open_time:
                    share = Percentage(load / open_time)
                    yield [*names, day.day or day.name, load, open_time, share, *units]

    def _work_header(self) -> list[str]:
        return [
            *("Schedule", "Machine", "Job", *self._lot_header(), "Operation"),
            *self._date_header(*["Set up at"] * self._has.setups, "Start at", "End at"),
            *_headed(self._time, *["Set-up start", "Set-up"] * self._has.setups),
            *_headed(self._time, "Start", "End", "Duration"),
            *_headed(self._carbon, "Carbon"),
            *_headed(self._time, "Paused") * self._has.breaks,
            *_headed(self._time, "Job late by") * self._has.dues,
            *["Pinned"] * self._has.pins,
            *_headed(self._time, "Wait after") * self._has.waits,
            *_headed(self._time, "Then switch off until") * self._has.warm_ups,
            *self._date_header("Switch on again at") * self._has.warm_ups,
        ]

    def _work(self, entry: NamedSchedule, machine: int) -> Iterator[list[Value]]:
        schedule, shop, has = entry.schedule, entry.schedule.shop, self._has
        items = work_list(schedule, machine, self._part.period)
        paused = pauses(schedule) if has.breaks else None
        for item in items:
            number = item.number
            yield [
                *(entry.name, shop.machines[machine].name, item.job, *self._lot(item)),
                item.operation,
                *self._dates(schedule, *[item.setup_start] * has.setups, item.start, item.end),
                *[item.setup_start, item.setup] * has.setups,
                *(item.start, item.end, item.duration, float(schedule.emissions[number])),
                *([] if paused is None else [float(paused[number]) or None]),
                *[item.lateness or None] * has.dues,
                *[pin_label(shop, shop.operations[number]) or None] * has.pins,
                *[float(shop.waits[number]) or None] * has.waits,
                *[item.switch_on, *self._dates(schedule, item.switch_on)] * has.warm_ups,
                *self._units(schedule),
            ]
        self._written += len(items)
        self._report(_WRITING_SHARE * self._written / self._total)

    def _lot_header(self) -> list[str]:
        return ["Part"] * self._has.parts + ["Quantity"] * self._has.quantities

    def _lot(self, row: Order | WorkItem) -> list[Value]:
        return [*[row.part or None] * self._has.parts, *[row.quantity] * self._has.quantities]

    def _date_header(self, *names: str) -> tuple[str, ...]:
        return names if self._dated else ()

    def _dates(self, schedule: Schedule, *times: float | None) -> list[Value]:
        return [wall_clock(time, schedule.shop) for time in times if self._dated]

    def _units(self, schedule: Schedule) -> tuple[str, ...]:
        """Where the schedules' shops differ in units or rates, each row names its own."""
        return (schedule.shop.units.time, _carbon_unit(schedule.shop)) if self._mixed else ()


def _add_energy_page(book: TableWorkbook, entry: NamedSchedule, against: RulePlanSource) -> None:
    report = energy_report(entry.schedule, against(entry.schedule.shop))
    tables = [(t.headings, t.rows) for t in (report.totals, report.machines, report.orders)]
    title = " – ".join(filter(None, ["Energy summary", entry.schedule.shop.name, entry.name]))
    book.add_page("Energy", title, [*report.headlines, *tables, *report.notes])


def _carbon_unit(shop: Shop) -> str:
    return ", ".join(part for part in (shop.units.carbon, shop.carbon_caveat) if part)


def _headed(unit: str, *names: str) -> list[str]:
    return [f"{name} ({unit})" if unit else name for name in names]

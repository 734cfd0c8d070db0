"""The functions of the Python API, which the package exports."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from os import PathLike
from pathlib import Path
from typing import Any

from fjsp_desktop.model import InputError, PluginError, Shop, Standby, edits
from fjsp_desktop.results import (
    Ending,
    Front,
    NamedSchedule,
    ParameterValue,
    Result,
    SavedResults,
    Settings,
    answers,
    core_axes,
    promise,
    rule_gains,
)
from fjsp_desktop.timing import Schedule, require_complete

_Path = str | PathLike[str]
_KEYWORDS = {
    "--plan-start 2027-03-01T06:00": "plan_start=datetime(2027, 3, 1, 6)",
    "--plan-start": "plan_start",
    '--grid-column "': 'grid_column="',
    "--grid-column": "grid_column",
    "--typical-week": "typical_week=True",
    "--time-zone NAME": "time_zone",
}


def read_shop(
    path: _Path,
    *,
    more: _Path | Sequence[_Path] = (),
    mapping: _Path | None = None,
    plan_start: datetime | None = None,
    downtime: _Path | None = None,
    changeovers: _Path | None = None,
    grid: _Path | Sequence[_Path] = (),
    grid_column: str | Sequence[str] = (),
    typical_week: bool = False,
    time_zone: str = "",
) -> Shop:
    """The shop in any readable file. The arguments mean what the flags of `fjsp solve` mean.

    `more` stands for `--with`. What the command line warns of is a `UserWarning`.
    """
    from fjsp_desktop.files import shops
    from fjsp_desktop.files.shops.column_mapping import load_mapping
    from fjsp_desktop.files.shops.reading.unit_conversion import NO_GRID_FACTOR

    options = shops.ReadOptions(plan_start=plan_start and plan_start.replace(tzinfo=None))
    saved = None if mapping is None else load_mapping(Path(mapping))
    reading = shops.read_shop(Path(path), options, _paths(more), saved)
    said = [f"{path}: {text}" for text in reading.warnings if not grid or text != NO_GRID_FACTOR]
    tables = {shops.Content.DOWNTIME: downtime, shops.Content.CHANGEOVERS: changeovers}
    for content, table in tables.items():
        if table is not None:
            reading = shops.read_addition(Path(table), reading.shop, content)
            said += [f"{table}: {text}" for text in reading.warnings]
    if grid:
        from fjsp_desktop.files.grid import GridOptions, add_grid

        files, columns, zone = _paths(grid), _names(grid_column), GridOptions(time_zone)
        try:
            reading = add_grid(reading.shop, files, columns, zone, typical=typical_week)
        except shops.AmbiguityError as error:
            raise InputError(f"{error.cause}; {_as_keywords(error.flag)}") from error
        said += map(_as_keywords, reading.warnings_with_flags)
    for text in said:
        warnings.warn(text, stacklevel=2)
    return reading.shop


def make_shop(
    operations: Iterable[Mapping[str, object]],
    *,
    changeovers: Iterable[Mapping[str, object]] = (),
    downtime: Iterable[Mapping[str, object]] = (),
    plan_start: datetime | None = None,
) -> Shop:
    """The shop in rows whose keys are the columns of its tables, as if they were a workbook."""
    from fjsp_desktop.files.shops import Content, ReadOptions
    from fjsp_desktop.files.shops.shop_reader import read_records

    tables = {
        Content.TIMES: operations,
        Content.CHANGEOVERS: changeovers,
        Content.DOWNTIME: downtime,
    }
    reading = read_records(
        tables, ReadOptions(plan_start=plan_start and plan_start.replace(tzinfo=None))
    )
    for text in reading.warnings:
        warnings.warn(text, stacklevel=2)
    return reading.shop


def _paths(given: _Path | Sequence[_Path]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | PathLike) else list(map(Path, given))


def _as_keywords(advice: str) -> str:
    """Advice that names flags, in the words of `read_shop`."""
    for flag, keyword in _KEYWORDS.items():
        advice = advice.replace(flag, keyword)
    return advice


def solve(
    shop: Shop,
    *,
    algorithm: str = Settings.algorithm,
    crossovers: Sequence[str] = (),
    mutation: str = Settings.mutation,
    objectives: Sequence[str] = (),
    population: int | None = None,
    generations: int | None = None,
    time_limit: float | None = None,
    seed: int = Settings.seed,
    threads: int | None = None,
    standby: str | None = None,
    parameters: Mapping[str, ParameterValue] | None = None,
    plugins: _Path | None = None,
    start_from: Front | None = None,
    rules: Sequence[str] = (),
    limits: Mapping[str, float] | None = None,
) -> Result:
    """Search for the trade-offs. The arguments mean what the flags of `fjsp solve` mean.

    A plugin that fails raises `PluginError`, whose `result` holds the front so far.
    """
    from fjsp_desktop import plugin_host, solver

    if standby not in (None, *Standby):
        raise InputError(f"standby must be one of {', '.join(Standby)}, not {standby}")
    settings = Settings(
        algorithm=algorithm,
        crossovers=_names(crossovers),
        mutation=mutation,
        objectives=_names(objectives),
        population=population,
        generations=generations,
        time_limit=time_limit,
        seed=seed,
        threads=threads,
        parameters=dict(parameters or {}),
        limits=dict(limits or {}),
        rules=_names(rules),
    )
    registry = plugin_host.Registry.load(None if plugins is None else Path(plugins))
    for entry in registry.broken:
        warnings.warn(f"the plugin {entry.name} is broken: {entry.fault}", stacklevel=2)
    plugin_host.require_used(registry, settings)
    shop = replace(shop, standby=Standby(standby)) if standby else shop
    failures: list[PluginError] = []
    result = solver.run(shop, settings, registry, start_from=start_from, on_failure=failures.append)
    if result.ending == Ending.STOPPED:
        raise KeyboardInterrupt
    for failure in failures:
        failure.result = result
        raise failure
    return result


def write_schedules(
    schedules: Schedule | Iterable[Schedule], path: _Path, *, against: str = ""
) -> None:
    """Write one schedule, several or a front, numbered from 1, as `.xlsx` or else as CSV.

    `against` names the dispatching rule that a workbook's energy summary compares with.
    """
    from fjsp_desktop.app.rule_planner import plans_on_demand
    from fjsp_desktop.files import exports

    chosen = [schedules] if isinstance(schedules, Schedule) else list(schedules)
    if not chosen:
        raise InputError(f"{path}: there is no schedule to write")
    axes = schedules.axes if isinstance(schedules, Front) else core_axes(chosen[0].shop)
    named = [NamedSchedule(str(number), s, axes) for number, s in enumerate(chosen, 1)]
    if Path(path).suffix.lower() == ".xlsx":
        exports.write_workbook(named, Path(path), against=plans_on_demand(against))
    else:
        exports.write_csv(named, Path(path))


def compare_with_rule(
    schedule: Schedule,
    rule: str = "",
    *,
    parameters: Mapping[str, ParameterValue] | None = None,
    plugins: _Path | None = None,
) -> rule_gains.Gains:
    """What a schedule gains over running its shop by a dispatching rule.

    That is earliest due date unless one is named, or first come, first served without due dates.
    """
    from fjsp_desktop.app.rule_planner import RulePlanner
    from fjsp_desktop.plugin_host import Registry

    registry = Registry.load(None if plugins is None else Path(plugins))
    return rule_gains.gains(schedule, RulePlanner(registry, rule, parameters).plan(schedule.shop))


def read_plan(path: _Path) -> Schedule:
    """The adopted plan of a project or a run's folder, or else its chosen schedule."""
    from fjsp_desktop.files.exports.run_folder import project_file
    from fjsp_desktop.files.exports.schedule_selection import plan_of
    from fjsp_desktop.files.project import load_project

    return plan_of(Path(path), load_project(project_file(Path(path))).results)


def write_plan(plan: Schedule, path: _Path) -> None:
    """Write a project that holds a schedule as its adopted plan, and the schedule's shop."""
    from fjsp_desktop.files.project import Project, save_project
    from fjsp_desktop.results.shortlist import ADOPTED

    entry = NamedSchedule(ADOPTED, plan, core_axes(plan.shop))
    results = SavedResults(shortlist=(entry,), chosen=plan, adopted=plan)
    save_project(Project(plan.shop, results=results), Path(path))


def replan(
    plan: Schedule,
    now: float | datetime,
    *,
    shop: Shop | _Path | None = None,
    progress: _Path | Iterable[Mapping[str, object]] = (),
    breakdown: tuple[str, float | datetime, float | datetime] | None = None,
    frozen: float | None = None,
    resume: bool = False,
    clear_finished: bool = False,
    **settings: Any,
) -> Result:
    """Keep what has started by `now`, and plan the rest again with few changes.

    `shop` is a newer version of the plan's, or its path. `progress` is a progress table's path, or
    its rows. `breakdown` is a machine's name with the start and the end of its downtime.
    The other arguments mean what the flags of `fjsp replan` mean, or go on to `solve`.
    """
    from fjsp_desktop.app.replan_form import ReplanForm
    from fjsp_desktop.files.progress import progress_rows_of, read_progress_rows
    from fjsp_desktop.results.plan_changes import first_schedule, replan_settings, start_front

    current = plan.shop if shop is None else _updated(plan.shop, shop)
    require_complete(current)
    period = current.frozen_period if frozen is None else frozen
    if not period >= 0:
        raise InputError(f"the frozen period must be 0 or more, not {period}")
    form = ReplanForm(
        current, plan, _time(current, now), period, resume=resume, clear=clear_finished
    )
    if breakdown:
        machine = _index([each.name for each in current.machines], breakdown[0], "machine")
        form.breakdown = machine, _time(current, breakdown[1]), _time(current, breakdown[2])
    if isinstance(progress, str | PathLike):
        form.take(read_progress_rows(Path(progress)))
    else:
        form.take(progress_rows_of(progress))
    solved, first = first_schedule(form.result(), plan)
    asked = Settings(objectives=_names(settings.pop("objectives", ())))
    objectives = replan_settings(asked, solved).objectives
    return solve(solved, objectives=objectives, start_from=start_front(first or plan), **settings)


def _updated(shop: Shop, fresh: Shop | str | PathLike[str]) -> Shop:
    from fjsp_desktop.app.update_report import update_warning
    from fjsp_desktop.files import shops
    from fjsp_desktop.model.edits.update import update_from

    remarks = []
    if not isinstance(fresh, Shop):
        reading = shops.read_shop(Path(fresh), shops.ReadOptions(is_update=True))
        remarks = [f"{fresh}: {warning}" for warning in reading.warnings]
        fresh = reading.shop
    update = update_from(shop, fresh)
    for remark in filter(None, [*remarks, update_warning(update)]):
        warnings.warn(remark, stacklevel=3)
    return update.shop


def add_order(
    shop: Shop,
    part: str,
    quantity: float | None = None,
    due: float | datetime | date | None = None,
    *,
    name: str | None = None,
) -> Shop:
    """The shop with one more order, routed as a part or as the job of that name."""
    if isinstance(due, date) and not isinstance(due, datetime):
        due = datetime(due.year, due.month, due.day) + timedelta(days=1)
    if isinstance(due, datetime):
        _time(shop, due := due.replace(tzinfo=None))
    return edits.add_order(shop, part, quantity, due, name=name)


def promise_order(
    plan: Schedule,
    part: str,
    quantity: float | None = None,
    due: float | datetime | date | None = None,
    *,
    now: float | datetime = 0.0,
    time_limit: float | None = None,
) -> promise.Promise:
    """The earliest finish of a new order that harms no other, and what meeting `due` would cost.

    With a `time_limit`, the solver then looks for a cheaper way by moving other work.
    """
    shop = add_order(plan.shop, part, quantity, due)
    answer = promise.promise(plan, shop, len(shop.jobs) - len(plan.shop.jobs), _time(shop, now))
    if time_limit is None:
        return answer
    from fjsp_desktop.app.promise_search import cheapened
    from fjsp_desktop.plugin_host import Registry

    return cheapened(answer, plan, _time(shop, now), Registry.load(), time_limit)


def _time(shop: Shop, moment: float | datetime) -> float:
    if not isinstance(moment, datetime):
        return float(moment)
    if shop.clock is None:
        raise InputError(f"{moment:%Y-%m-%d %H:%M} is a date, but the shop has no start date")
    return shop.clock.time_of(moment.replace(tzinfo=None))


def list_orders(schedule: Schedule) -> list[answers.Order]:
    """Each job with its part, quantity, due time, start, finish and lateness."""
    return answers.orders(schedule)


def explain_order(schedule: Schedule, job: str) -> answers.Explanation:
    """Why the job with that name finishes when it does, and where its time goes."""
    names = [each.name for each in schedule.shop.jobs]
    return answers.Delays(schedule).explain(_index(names, job, "job"))


def workload(schedule: Schedule) -> answers.Workload:
    """The bottleneck, and the load against the open hours by work centre and day."""
    return answers.workload(schedule)


def work_list(
    schedule: Schedule, machine: str, when: date | int | None = None
) -> list[answers.WorkItem]:
    """What the machine with that name does, in order.

    `when` is a day, as a `date` or a number from 1, or a `datetime` for the shift that holds it.
    """
    index = _index([each.name for each in schedule.shop.machines], machine, "machine")
    when = when.replace(tzinfo=None) if isinstance(when, datetime) else when
    period = None if when is None else answers.period_at(schedule, index, when)
    return [] if when is not None and period is None else answers.work_list(schedule, index, period)


def _index(names: list[str], name: str, kind: str) -> int:
    if name not in names:
        raise InputError(f"the shop has no {kind} “{name}”")
    return names.index(name)


def _names(given: Sequence[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)

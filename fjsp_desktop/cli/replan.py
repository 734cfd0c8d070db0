"""`fjsp replan`."""

from pathlib import Path
from typing import Annotated

import typer

from fjsp_desktop.app.replan_form import ReplanForm
from fjsp_desktop.app.update_report import update_summary, update_warning
from fjsp_desktop.cli.messages import warn
from fjsp_desktop.cli.options import option
from fjsp_desktop.cli.read_flags import ReadFlags, require_start, with_flags, with_read_flags
from fjsp_desktop.cli.solve import OutFlag, SearchFlags, run_into
from fjsp_desktop.files.cells import parse_cell
from fjsp_desktop.files.dates import DateOrder, both_ways, parse_clock, parse_date
from fjsp_desktop.files.exports.run_folder import project_file
from fjsp_desktop.files.exports.schedule_selection import plan_of
from fjsp_desktop.files.progress import read_progress_rows
from fjsp_desktop.files.project import load_project
from fjsp_desktop.model import InputError, Shop
from fjsp_desktop.model.edits.update import update_from
from fjsp_desktop.model.problems import cell_fault
from fjsp_desktop.results.plan_changes import (
    first_schedule,
    replan_settings,
    replan_summary,
    start_front,
)


@with_read_flags
@with_flags("search", SearchFlags)
def replan(
    run: Annotated[
        Path, typer.Argument(metavar="RUN", help="A project, or a folder that a run wrote.")
    ],
    now: Annotated[str, option("WHEN", "A date and time, or a time after the start.")],
    out: OutFlag,
    schedule: Annotated[
        str | None,
        option("WHICH", "As in `fjsp export`. Default: the adopted or the chosen one."),
    ] = None,
    shop: Annotated[Path | None, option("FILE", "A newer version of the shop.")] = None,
    progress: Annotated[Path | None, option("FILE", "A table of job,operation,status.")] = None,
    frozen: Annotated[
        str | None, option("TIME", "Leave this much time after now alone, such as 8h.")
    ] = None,
    resume: Annotated[
        bool, option(None, "Let interrupted work go on with what is left.", "--resume")
    ] = False,
    clear_finished: Annotated[
        bool, option(None, "Leave the finished orders out.", "--clear-finished")
    ] = False,
    *,
    search: SearchFlags,
    reading: ReadFlags,
) -> None:
    """Mend a run's plan, search from it and write the new run's folder."""
    registry, project = search.load_plugins(), load_project(project_file(run))
    plan, current = plan_of(run, project.results, schedule), project.shop
    if shop:
        update = update_from(current, reading.read(shop, is_update=True))
        require_start(shop, current := update.shop)
        if warning := update_warning(update):
            warn(f"{shop}: {warning}")
        print(f"{shop}: {update_summary(update)}.")
    current = search.applied(reading.add_to(current), shop or run)
    form = ReplanForm(current, plan, _time("--now", now, current, reading.dates))
    if form.now < current.now:
        last = current.when(current.now)
        warn(f"--now {now} is before the last replan, at {last}, so what was reported is forgotten")
    form.frozen_period = _duration("--frozen", frozen, current) if frozen else current.frozen_period
    form.resume, form.clear, form.date_order = resume, clear_finished, reading.dates
    if progress:
        form.take(read_progress_rows(progress, reading.encoding or ""))
    solved, first = first_schedule(form.result(), plan)
    if solved.has_started.all():
        warn(f"everything has started by {solved.when(solved.now)}, so nothing is left to plan")
    settings = replan_settings(search.settings, solved)
    start, rule = start_front(first or plan), search.against or project.results.rule
    recommended = run_into(out, solved, settings, registry, start, rule, plan).recommended
    print(replan_summary(recommended, plan))


def _time(flag: str, text: str, shop: Shop, order: DateOrder | None) -> float:
    if shop.clock and ":" in text and parse_clock(text) is not None:
        example = f"{shop.clock.date_of(shop.now):%Y-%m-%d}T10:00"
        raise InputError(f"{flag} {text}: give the day too, like {example}, or a length like 10h")
    if not isinstance(parse_cell(text, shop.units), str):
        return _duration(flag, text, shop)
    last = shop.clock.date_of(shop.now) if shop.clock else None
    if (dated := parse_date(text, order, last)) is None:
        cause = "it may be day-first or month-first; " * bool(both_ways(text))
        raise InputError(f"{flag} {text}: {cause}write a date like 2027-03-02T10:00, or a time")
    if shop.clock is None:
        raise InputError(
            f"{flag} {text}: the plan has no start date; give a time in {shop.units.time}"
        )
    return shop.clock.time_of(dated.moment())


def _duration(flag: str, text: str, shop: Shop) -> float:
    cell = parse_cell(text, shop.units)
    if (cause := cell_fault(cell)) or not isinstance(cell, float):
        raise InputError(f"{flag} {text}: {cause or 'write a time such as 480 or 8h'}")
    return cell

"""`fjsp export`: schedules from a project or a run's folder, as CSV or a workbook."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from fjsp_desktop.app.plan_start import substitute, with_start
from fjsp_desktop.app.rule_planner import plans_on_demand
from fjsp_desktop.cli.messages import warn
from fjsp_desktop.cli.plugins import PluginsFlag
from fjsp_desktop.cli.read_flags import DecimalMark, parse_plan_start
from fjsp_desktop.files.exports import write_csv, write_workbook
from fjsp_desktop.files.exports.run_folder import project_file
from fjsp_desktop.files.exports.schedule_selection import pick
from fjsp_desktop.files.project import load_project
from fjsp_desktop.model import InputError
from fjsp_desktop.results import NamedSchedule

_CSV = "CSV"


class Separator(StrEnum):
    """The character between columns."""

    COMMA = "comma"
    SEMICOLON = "semicolon"
    TAB = "tab"


_SEPARATORS = {None: ",", Separator.COMMA: ",", Separator.SEMICOLON: ";", Separator.TAB: "\t"}


def export(
    source: Annotated[
        Path,
        typer.Argument(metavar="SOURCE", help="A project file, or a folder that fjsp solve wrote."),
    ],
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The .csv or .xlsx file to write.")],
    schedule: Annotated[
        list[str] | None,
        typer.Option(
            metavar="WHICH",
            help="chosen (the default), recommended, fastest, balanced, greenest, least-late, "
            "calm, shortlist, all, or a number from the front. May be repeated.",
        ),
    ] = None,
    plan_start: Annotated[
        str | None,
        typer.Option(
            metavar="WHEN",
            help="The date and time of time 0, such as 2027-03-01T06:00. Default: the project's.",
        ),
    ] = None,
    against: Annotated[
        str | None,
        typer.Option(
            metavar="RULE",
            help="The dispatching rule that an energy summary compares with. "
            "Default: the project's.",
        ),
    ] = None,
    plugins: PluginsFlag = None,
    separator: Annotated[
        Separator | None,
        typer.Option(help="The character between columns. Default: comma.", rich_help_panel=_CSV),
    ] = None,
    decimal: Annotated[
        DecimalMark | None,
        typer.Option(help="The decimal mark. Default: point.", rich_help_panel=_CSV),
    ] = None,
    bom: Annotated[
        bool,
        typer.Option(
            "--bom", help="Begin with a byte-order mark, for Excel.", rich_help_panel=_CSV
        ),
    ] = False,
) -> None:
    """Write some of a project's schedules to one file."""
    if out.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{out}: the name must end in .csv or .xlsx")
    start = None if plan_start is None else parse_plan_start(plan_start)
    project = load_project(project_file(source))
    results = project.results
    if start:
        results = substitute(results, with_start(results, start))
    try:
        named = pick(results, [word for text in schedule or ["chosen"] for word in text.split(",")])
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    if start and any(entry.schedule.shop.start != start for entry in named):
        warn("--plan-start changes nothing: the shop was solved for a calendar of its own")
    if out.suffix.lower() == ".csv":
        mark = "," if decimal == DecimalMark.COMMA else "."
        write_csv(named, out, separator=_SEPARATORS[separator], decimal=mark, bom=bom)
    else:
        if separator or decimal or bom:
            warn("--separator, --decimal and --bom change nothing in a workbook")
        plans = plans_on_demand(against or results.rule, plugins, project.settings.parameters)
        write_workbook(named, out, against=plans)
    typer.echo(f"Wrote {_counted(named)} to {out}")


def _counted(named: list[NamedSchedule]) -> str:
    return f"schedule {named[0].name}" if len(named) == 1 else f"{len(named):,} schedules"

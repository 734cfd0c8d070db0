"""The folder that `fjsp solve` writes."""

import json
import platform
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import BinaryIO

from fjsp_desktop.files.atomic import replace_together
from fjsp_desktop.files.exports.schedule_csv import (
    holds_changes,
    write_changes,
    write_front_table,
    write_schedules_table,
)
from fjsp_desktop.files.folders import make_folder
from fjsp_desktop.files.project import SUFFIX, Project, write_project
from fjsp_desktop.files.project.schema import as_builtin
from fjsp_desktop.model import InputError, Shop
from fjsp_desktop.results import NamedRun, Result, SavedResults
from fjsp_desktop.timing import Schedule

RUN_PROJECT = f"run{SUFFIX}"
"""The run as a project, for the window and for `fjsp export`."""

_CHANGES = "changes.csv"
_FORMAT_VERSION = 1
_PACKAGES = ("fjsp-desktop", "numpy", "numba", "moocore")


def write_run(
    result: Result, folder: Path, rule: str = "", old_plan: Schedule | None = None
) -> None:
    """Write a run's files. If one cannot be replaced, an earlier run stays whole.

    `rule` is the dispatching rule that its project compares schedules with. With the `old_plan` of
    a replan, the changes are written too; without one, those of an earlier replan are removed.
    """
    make_folder(folder)
    record = json.dumps(_record(result), indent=2, default=as_builtin) + "\n"
    writers: dict[str, Callable[[BinaryIO], object]] = {
        "front.csv": partial(write_front_table, result.front),
        "schedules.csv": partial(write_schedules_table, result.front),
        "run.json": lambda file: file.write(record.encode()),
        RUN_PROJECT: partial(write_project, _as_project(result, rule)),
    }
    if old_plan:
        writers[_CHANGES] = partial(write_changes, result.recommended, old_plan)
    obsolete = [folder / _CHANGES] if not old_plan and holds_changes(folder / _CHANGES) else []
    replace_together({folder / name: write for name, write in writers.items()}, obsolete)


def project_file(source: Path) -> Path:
    """A project's path, or that of the project in a run's folder."""
    if not source.is_dir():
        return source
    if not (source / RUN_PROJECT).exists():
        raise InputError(f"{source}: the folder has no {RUN_PROJECT}, which fjsp solve writes")
    return source / RUN_PROJECT


def _as_project(result: Result, rule: str) -> Project:
    if not result.front:
        return Project(result.shop, result.settings)
    runs, limits = (NamedRun("Run 1", result),), result.settings.limits
    kept = SavedResults(runs, shown=0, chosen=result.recommended, limits=limits, rule=rule)
    return Project(result.shop, result.settings, kept)


def _record(result: Result) -> dict[str, object]:
    settings = {f.name: getattr(result.settings, f.name) for f in fields(result.settings)}
    settings["generation_limit"] = settings.pop("generations")
    return {
        "format_version": _FORMAT_VERSION,
        **settings,
        "standby": result.shop.standby,
        "generations": result.generations,
        "evaluations": result.evaluations,
        "search_seconds": result.search_seconds,
        "ending": result.ending,
        "failure": result.failure,
        "schedules": len(result.front),
        "lower_bounds": result.bounds,
        "units": {axis.name: axis.unit for axis in result.front.axes},
        "carbon_note": result.shop.carbon_caveat,
        "shop": _shop_summary(result.shop),
        "versions": {"python": platform.python_version(), **{p: _version(p) for p in _PACKAGES}},
    }


def _shop_summary(shop: Shop) -> dict[str, object]:
    return {
        "name": shop.name,
        "jobs": len(shop.jobs),
        "operations": len(shop.operations),
        "machines": len(shop.machines),
        "downtime_spans": sum(len(m.downtime) + len(m.outages) for m in shop.machines),
        "start": shop.start and shop.start.isoformat(),
        "grid_factor": shop.grid_factor,
    }


def _version(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None

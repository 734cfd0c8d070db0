"""Hand-worked schedules and projects for the tests of files."""

import csv
from dataclasses import replace
from datetime import datetime

import numpy as np

from fjsp_desktop.files.project import Project
from fjsp_desktop.results import (
    Axis,
    Decoder,
    Ending,
    Front,
    Kept,
    NamedRun,
    NamedSchedule,
    Result,
    Sample,
    Settings,
    core_axes,
)
from fjsp_desktop.shop import (
    Job,
    Machine,
    Operation,
    Schedule,
    Shop,
    Span,
    SpanKind,
    Standby,
    Units,
)

PLAN_START = datetime(2027, 3, 1, 23, 55)
LATENESS = Axis("lateness", "Lateness", "min")


def small_shop():
    """The mill has a break from 3 to 4. The rates are made up."""
    shaft = Job("Shaft", (Operation("10", (2.5, None)), Operation("20", (4.0, 1.0))))
    flange = Job("Flange", (Operation("10", (3.0, 2.0)),), due=9.0)
    mill = Machine("Mill", 10.0, 1.0, (Span(3.0, 4.0, SpanKind.BREAK),))
    return Shop((shaft, flange), (Machine("Lathe", 1.0, 0.5), mill), name="Small")


def small_front(shop=None):
    """(4.5, 5.5, 33), (5.5, 6.5, 15.5) and (9.5, 9.5, 9.5)."""
    shop = shop or small_shop()
    plans = [([0, 1, 1], [0, 2.5, 0]), ([0, 1, 0], [0, 2.5, 2.5]), ([0, 0, 0], [0, 2.5, 6.5])]
    return Front(shop, core_axes(shop), tuple(Schedule.build(shop, *plan) for plan in plans))


def with_lateness(front):
    late = [replace(s, figures={**s.figures, "lateness": n / 2}) for n, s in enumerate(front)]
    return Front(front.shop, (*front.axes, LATENESS), tuple(late))


def named_shop(names):
    """A job, an operation and a machine of each name, and their one schedule."""
    shop = Shop.from_routes({name: [{name: 1.0}] for name in names})
    jobs = [replace(j, operations=(replace(j.operations[0], label=j.name),)) for j in shop.jobs]
    shop = replace(shop, jobs=tuple(jobs))
    schedule = Schedule.build(shop, range(len(names)), [0] * len(names))
    return NamedSchedule(names[0], schedule, core_axes(shop))


def full_project():
    """Uses every field. `version-1.fjsp` holds this project, so add to it only in a copy."""
    front = with_lateness(small_front())
    settings = Settings(
        algorithm="not-installed",
        crossovers=("cx", "mine"),
        objectives=("lateness",),
        decoder=Decoder.APPEND,
        population=12,
        time_limit=2.5,
        seed=2**63 - 1,
        parameters={"mine.on": True, "mine.count": 1, "mine.share": 1.0, "mine.word": "é"},
    )
    history = (Sample(0, 0.0, np.empty((0, 4))), Sample(7, 0.5, front.values, {"cx": 0.25}))
    result = Result(front, settings, Ending.FAILED, 7, 96, 0.5, {"makespan": 3.5}, history, "why")
    empty = Result(Front(front.shop, front.axes, ()), Settings(), Ending.STOPPED)
    forgotten = small_front(replace(small_shop(), name="Earlier"))
    kept = Kept(
        runs=(NamedRun("=Run 1", result), NamedRun("Run 2", empty)),
        shown=0,
        shortlist=(
            NamedSchedule("Plan B", front[2], front.axes),
            NamedSchedule("From a removed run", forgotten[0], forgotten.axes),
        ),
        chosen=front[2],
        limits={"makespan": 480.0},
        importance={"carbon": 2.0},
        plan_start=PLAN_START,
    )
    bad = Operation("", ("soon", float("inf")), (None, -1.0))
    jobs = (*front.shop.jobs, Job("", (bad,), release="Monday"), Job("Empty", ()))
    units = Units("h", "t", 3600.0)
    shop = Shop(jobs, front.shop.machines, Standby.WHOLE_PLAN, units, 0.4, True, "Half done")
    return Project(shop, settings, kept)


def read_rows(path, **dialect):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, **dialect))

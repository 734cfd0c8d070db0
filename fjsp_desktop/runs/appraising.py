"""The figures of a schedule that no run has scored, such as one changed by hand."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.engine.arrays import arrays_of
from fjsp_desktop.engine.threads import Crew
from fjsp_desktop.results import ParameterValue
from fjsp_desktop.runs.binding import bind
from fjsp_desktop.runs.entries import CORE_OBJECTIVES, Kind
from fjsp_desktop.runs.evaluating import Evaluator
from fjsp_desktop.runs.registry import Registry
from fjsp_desktop.shop import Schedule
from fjsp_desktop.shop.model import read_only


def appraise(
    schedule: Schedule,
    objectives: Sequence[str],
    registry: Registry,
    parameters: Mapping[str, ParameterValue] | None = None,
) -> Schedule:
    """The schedule with its value under more objectives, as a run would give them.

    A missing objective raises `InputError`, and a faulty one `PluginError`.
    """
    bound = [bind(registry, Kind.OBJECTIVE, name, parameters or {}) for name in objectives]
    figures = np.array([schedule.figures[name] for name in CORE_OBJECTIVES])
    times = (read_only(row[None]) for row in (schedule.starts, schedule.ends, figures))
    tables = sdk.Timetables(read_only(schedule.machines[None]), *times)
    with Crew(1) as crew:
        evaluator = Evaluator(schedule.shop, arrays_of(schedule.shop), bound, True, crew)
        values = evaluator.values(tables, lambda: None)[0].tolist()
    more = dict(zip(objectives, values, strict=True))
    return replace(schedule, figures={**schedule.figures, **more})

"""The figures beside the chart's rows."""

import math
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.app.chart.schedule_scene import Rows, ScheduleScene
from fjsp_desktop.results.answers.workload import shares, utilisation


@dataclass(frozen=True, eq=False)
class StatisticColumn:
    """A text for each machine or job, over a bar for its value, if it has values.

    `widest` stands for the texts when the column is measured, so that it keeps its width from one
    schedule to the next.
    """

    heading: str
    texts: list[str]
    widest: str
    values: NDArray[np.float64] | None = None
    is_carbon: bool = False
    is_standby: bool = False
    alarms: NDArray[np.bool_] | None = None

    @property
    def title(self) -> str:
        """The heading without its unit."""
        return self.heading.partition(" (")[0]


def columns(scene: ScheduleScene) -> list[list[StatisticColumn]]:
    """Groups of columns for a scene's rows. Where room is short, the last groups are left out."""
    schedule, shop = scene.schedule, scene.shop
    if scene.rows == Rows.MACHINES:
        use, totals = schedule.use, map(cache(scene.clock.hours), schedule.use.setup.tolist())
        most = max(use.processing_carbon.max(), use.standby_carbon.max())
        carbon = [
            _carbon("Processing", use.processing_carbon, most),
            _carbon("Standby", use.standby_carbon, most, is_standby=True),
        ]
        setups = [StatisticColumn("Set-up", list(totals), "00 h 00 min")]
        load = [_percentages("Load", utilisation(schedule))]
        return [
            load,
            setups * shop.has_setups,
            carbon * shop.has_rates,
            [_times("On – off", scene)],
        ]
    work, emitted = (
        np.add.reduceat(a, shop.job_starts[:-1]) for a in (schedule.durations, schedule.emissions)
    )
    in_work = shares(work, scene.active.ends - scene.active.starts)
    return [
        [_late(scene) if shop.has_due_dates else _percentages("In work", in_work)],
        [_carbon("Processing", emitted, emitted.max())] * shop.has_rates,
        [_times("Start – finish", scene)],
    ]


def _late(scene: ScheduleScene) -> StatisticColumn:
    pairs = zip(scene.schedule.tardiness.tolist(), scene.shop.dues.tolist(), strict=True)
    texts = [scene.clock.duration(by) if by else "on time" * (due < math.inf) for by, due in pairs]
    return StatisticColumn("Late by", texts, "00 h 00 min", alarms=scene.late_jobs)


def _times(heading: str, scene: ScheduleScene) -> StatisticColumn:
    clock, horizon, active = scene.clock, scene.schedule.makespan, scene.active
    brief = cache(partial(clock.brief, horizon=horizon))
    texts = ["not used"] * len(scene.row_names)
    for owner, _, start, end in zip(*(part.tolist() for part in active), strict=True):
        texts[owner] = f"{brief(start)} – {brief(end)}"
    if clock.start is None:
        heading, last = f"{heading} ({clock.units.time})", brief(horizon)
        return StatisticColumn(heading, texts, max([f"{last} – {last}", *texts], key=len))
    return StatisticColumn(heading, texts, max(texts, key=len) + " ")


def _percentages(heading: str, values: NDArray[np.float64]) -> StatisticColumn:
    return StatisticColumn(heading, [f"{share:.0%}" for share in values.tolist()], "100%", values)


def _carbon(
    heading: str, values: NDArray[np.float64], most: float, *, is_standby: bool = False
) -> StatisticColumn:
    """With the decimals that give `most` four digits, so that the columns line up."""
    decimals = max(3 - math.floor(math.log10(most if most > 0 else 1000)), 0)
    texts = [f"{value:,.{decimals}f}".replace(",", "\u202f") for value in values.tolist()]
    return StatisticColumn(heading, texts, max(texts, key=len), values, True, is_standby)

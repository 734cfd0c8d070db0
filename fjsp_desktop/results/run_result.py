"""A run's progress and its final result, as immutable data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.model import Shop
from fjsp_desktop.results.axes import Axis
from fjsp_desktop.results.front import Front
from fjsp_desktop.results.settings import Settings
from fjsp_desktop.timing import Schedule


class Ending(StrEnum):
    """Why a run ended: at its limit, for lack of progress, on request, or by a plugin's fault."""

    FINISHED = "finished"
    SETTLED = "settled"
    STOPPED = "stopped"
    FAILED = "failed"


@dataclass(frozen=True, eq=False)
class Sample:
    """The non-dominated points after a generation, and each crossover's share of the search."""

    generation: int
    seconds: float
    points: NDArray[np.float64]
    shares: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Progress:
    """A run so far. `history` is thinned evenly and ends with the newest sample.

    It is empty while the kernels are being prepared, before the clock starts. A run
    `is_extended` once it goes on beyond the usual time because it is still improving.
    """

    fraction: float
    evaluations: int
    axes: tuple[Axis, ...]
    history: tuple[Sample, ...]
    is_extended: bool = False


@dataclass(frozen=True, eq=False)
class Result:
    """A run's front and how it came about.

    `settings` has the algorithm's defaults filled in. `bounds` holds a value that no schedule can
    beat, by objective, where one is known. `failure` is the message of a failed run. The front is
    empty only if the run was stopped or failed before its first schedule.
    """

    front: Front
    settings: Settings
    ending: Ending = Ending.FINISHED
    generations: int = 0
    evaluations: int = 0
    search_seconds: float = 0.0
    bounds: Mapping[str, float] = field(default_factory=dict)
    history: tuple[Sample, ...] = ()
    failure: str = ""

    @property
    def shop(self) -> Shop:
        """The shop that was solved."""
        return self.front.shop

    @property
    def recommended(self) -> Schedule:
        """As `front.recommended`, among the schedules that keep the run's limits if any does."""
        return self.front[self.front.picks(self.settings.limits, {}).recommended]

    @property
    def is_unsearched(self) -> bool:
        """Whether it only holds the one plan that was there before the search began."""
        return self.ending == Ending.STOPPED and not self.evaluations and len(self.front) == 1

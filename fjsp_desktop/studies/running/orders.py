"""All that a worker needs for one run, since it may share no disk with the study."""

import pickle
import secrets
from dataclasses import dataclass, replace
from pathlib import Path

from fjsp_desktop.results import Settings
from fjsp_desktop.studies.planning.fingerprints import used_entries
from fjsp_desktop.studies.planning.sources import dropped_files
from fjsp_desktop.studies.planning.study import Study, Trial
from fjsp_desktop.studies.store import Record

Outcome = Record | str
"""A finished run, or why it failed."""


class Refusal(str):
    """A failure that lies with the worker's code, so that another worker may succeed."""


@dataclass(frozen=True)
class Parcel:
    """A drop-in plugin: where it came from, and the names and contents of its files."""

    source: str
    files: tuple[tuple[str, bytes], ...]


@dataclass(frozen=True)
class Order:
    """`sitting` tells one start of a study from the next, when plugins are loaded afresh."""

    key: str
    sitting: str
    shop: bytes
    settings: Settings
    start: Settings | None
    curve_every: int | None
    parcels: tuple[Parcel, ...]
    code: str


class Orders:
    """Writes the orders of a study, with its plugins as they are now."""

    def __init__(self, study: Study) -> None:
        self._study, self._sitting = study, secrets.token_hex(8)
        self._shops = {name: pickle.dumps(replace(shop)) for name, shop in study.shops.items()}
        every = [s for each in study.contenders.values() for s in (each.settings, each.start)]
        used = {entry.source for entry in used_entries(study.registry, every)}
        sources = {e.source: dropped_files(e) for e in study.registry.entries if e.source in used}
        self._parcels = tuple(_parcel(files) for files in sources.values() if files)

    def of(self, trial: Trial) -> Order:
        """The order for a trial."""
        contender = self._study.contenders[trial.contender]
        return Order(
            trial.key,
            self._sitting,
            self._shops[trial.shop],
            replace(contender.settings, seed=trial.seed),
            contender.start and replace(contender.start, seed=trial.seed),
            self._study.curve_every,
            self._parcels,
            self._study.codes[trial.contender],
        )


def _parcel(files: list[Path]) -> Parcel:
    return Parcel(str(files[0]), tuple((file.name, file.read_bytes()) for file in files))

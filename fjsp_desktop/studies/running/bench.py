"""Carrying out an order, in a worker process."""

import math
import pickle
import time
from pathlib import Path

from fjsp_desktop import runs, sdk
from fjsp_desktop.files.atomic import replacing
from fjsp_desktop.files.folders import user_folder
from fjsp_desktop.results import Ending, Result, Settings
from fjsp_desktop.runs.loading import collect, dropped_plugins, installed_plugins
from fjsp_desktop.shop import FjspError, PluginError, Shop
from fjsp_desktop.studies.planning.fingerprints import code_digest, digest, used_entries
from fjsp_desktop.studies.running.orders import Order, Outcome, Parcel
from fjsp_desktop.studies.store import VERSION, Record, Snapshot, make_folder

_SNAPSHOTS = 20


class Bench:
    """The plugins of one sitting: those installed here, and those that came with its orders."""

    def __init__(self, order: Order) -> None:
        self._origins = {str(_unpacked(parcel)): parcel.source for parcel in order.parcels}
        plugins = installed_plugins()
        for file in self._origins:
            plugins += [p for p in dropped_plugins(Path(file).parent) if p.source == file]
        self._registry = runs.Registry(tuple(e for p in plugins for e, _ in collect(p)))
        self._verified: set[str] = set()

    def carry_out(self, order: Order) -> Outcome:
        """The run's record, or why it failed."""
        try:
            self._verify(order)
            return self._run(order)
        except FjspError as error:
            message = str(error)
        for copy, source in self._origins.items():
            message = message.replace(copy, source)
        return message

    def _verify(self, order: Order) -> None:
        """A run must never be stored under the key of other code."""
        if order.code in self._verified:
            return
        try:
            used = used_entries(self._registry, (order.settings, order.start))
        except FjspError as error:
            faults = "".join(f"; {entry.fault}" for entry in self._registry.broken)
            raise PluginError(f"on the worker, {error}{faults}") from None
        if code_digest(used) != order.code:
            raise FjspError(
                "the worker has another version of FJSP Desktop or of a plugin than the study"
            )
        self._verified.add(order.code)

    def _run(self, order: Order) -> Record:
        shop: Shop = pickle.loads(order.shop)
        runs.prepare(self._registry)
        first = self._converged(shop, order.start) if order.start else None
        recorder, began = _Recorder(order), time.process_time()
        result = runs.run(shop, order.settings, self._registry, first=first, watch=recorder.watch)
        spent = time.process_time() - began
        final = Snapshot.of(result.generations, result.search_seconds, _whole(result).front.values)
        earlier = tuple(each for each in recorder.snapshots if each.generation < final.generation)
        return Record(VERSION, order.key, spent, result.evaluations, final, earlier)

    def _converged(self, shop: Shop, settings: Settings) -> sdk.Population:
        newest: list[sdk.Population] = []

        def keep(_generation: int, _seconds: float, population: sdk.Population) -> None:
            newest[:] = [population]

        _whole(runs.run(shop, settings, self._registry, watch=keep))
        return newest[0]


class _Recorder:
    """Keeps fronts at even steps of the run's generations or, without a limit on them, its time."""

    def __init__(self, order: Order) -> None:
        self.snapshots: list[Snapshot] = []
        generations, self._wanted = order.settings.generations, order.curve_every is not None
        self._every = order.curve_every or math.ceil((generations or 0) / _SNAPSHOTS)
        self._pause, self._due = (order.settings.time_limit or 0.0) / _SNAPSHOTS, 0.0

    def watch(self, generation: int, seconds: float, population: sdk.Population) -> None:
        is_due = generation % self._every == 0 if self._every else seconds >= self._due
        if self._wanted and is_due:
            self._due = seconds + self._pause
            points = population.values[sdk.non_dominated(population.values)]
            self.snapshots.append(Snapshot.of(generation, seconds, points))


def _whole(result: Result) -> Result:
    if result.ending in (Ending.FAILED, Ending.STOPPED):
        raise PluginError(result.failure or "a plugin interrupted the run")
    return result


def _unpacked(parcel: Parcel) -> Path:
    """The plugin's own file if this machine has it, unchanged. Else a copy."""
    name, home = parcel.files[0][0], Path(parcel.source).parent
    if not _holds(home, parcel):
        home = user_folder() / "received" / digest(repr(parcel.files))
    if not _holds(home, parcel):
        make_folder(home)
        for each, content in parcel.files:
            with replacing(home / each) as file:
                file.write(content)
    return home.resolve() / name


def _holds(folder: Path, parcel: Parcel) -> bool:
    try:
        return all((folder / name).read_bytes() == content for name, content in parcel.files)
    except OSError:
        return False

"""For each earlier version of the format, what turns its plain data into the next version's."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from datetime import datetime
from typing import Any

import msgspec

from fjsp_desktop.model.entities import new_id


def _add_calendars(project: Any) -> Any:
    """Version 1 knew no dates, shifts or pins. Machines and operations have defaults for them."""
    empty = {"start": None, "shifts": None, "holidays": (), "now": 0.0}
    return project | {"shops": [shop | empty for shop in project["shops"]]}


def _add_ids(project: Any) -> Any:
    """Version 2 had no ids, so namesakes in a project's shops get the same one."""
    ids: dict[Hashable, int] = defaultdict(new_id)
    rows: dict[tuple[int, int], int] = {}  # By old index and id: two jobs could share one row.

    def identify(seen: Counter[Hashable], *name: object) -> int:
        seen[name] += 1  # An unfinished shop may have a name twice.
        return ids[name, seen[name]]

    old = project["operations"]
    for shop in project["shops"]:
        seen = Counter[Hashable]()
        for machine in shop["machines"]:
            machine["id"] = identify(seen, "machine", machine["name"])
        for job in shop["jobs"]:
            job["id"] = identify(seen, "job", job["name"])
            keys = [(n, identify(seen, job["id"], old[n]["label"])) for n in job["operations"]]
            job["operations"] = [rows.setdefault(key, len(rows)) for key in keys]
    return project | {"operations": [old[index] | {"id": number} for index, number in rows]}


def _move_plan_start(project: Any) -> Any:
    """Version 2 kept a start with the results, which dated every shop that had none."""
    if (start := project.pop("plan_start")) is not None:
        start = msgspec.convert(start, datetime).replace(tzinfo=None)
        for shop in project["shops"]:
            shop["start"] = shop["start"] or start
    return project


UPGRADES: dict[int, Callable[[Any], Any]] = {
    1: _add_calendars,
    2: lambda project: _add_ids(_move_plan_start(project)),
}

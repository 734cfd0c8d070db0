"""What a written file does not hold, found by comparing the shop with the one that it opens as."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from fjsp_desktop.files.shops.review import used_machines
from fjsp_desktop.files.shops.wording import listed
from fjsp_desktop.shop import Shop


def losses(shop: Shop, back: Shop) -> list[str]:
    """Each thing in `shop` that `back` lacks, to follow "the layout cannot hold"."""
    used = used_machines(shop)
    is_whole = len(back.machines) == len(shop.machines)
    kept = [index for index in range(len(shop.machines)) if is_whole or used[index]]
    found = []
    if idle := [
        m.name for m, is_used in zip(shop.machines, used, strict=True) if not (is_whole or is_used)
    ]:
        found.append(f"machines that no operation can use: {listed(idle)}")
    if back.times.shape != (len(shop.operations), len(kept)) or len(back.jobs) != len(shop.jobs):
        return [
            *found,
            "jobs without operations, or names that read as a header or a total",
        ]
    found += _names(shop, back, kept)
    lost = [what for what, is_same in _comparisons(shop, back, kept) if not is_same]
    return found + lost


def _names(shop: Shop, back: Shop, kept: Sequence[int]) -> Iterator[str]:
    names = {
        "job names": ([job.name for job in shop.jobs], [job.name for job in back.jobs]),
        "operation labels": tuple([op.label for op in s.operations] for s in (shop, back)),
        "machine names": ([shop.machines[m].name for m in kept], [m.name for m in back.machines]),
    }
    for what, (before, after) in names.items():
        if changed := [(a, b) for a, b in zip(before, after, strict=True) if a != b]:
            yield f"{what}: {listed(changed[0][:1])} becomes {listed(changed[0][1:])}"


def _comparisons(shop: Shop, back: Shop, kept: Sequence[int]) -> Iterator[tuple[str, bool]]:
    able = ~np.isnan(shop.times[:, kept])
    machines = [shop.machines[machine] for machine in kept]
    pairs = list(zip(machines, back.machines, strict=True))
    yield "some of the times", _close(shop.times[:, kept], back.times)
    yield (
        "the carbon rates",
        _close(shop.carbon_rates[:, kept][able], back.carbon_rates[able])
        and all(a.carbon_rate is None or b.carbon_rate is not None for a, b in pairs),
    )
    yield "the standby rates", _close(shop.standby_rates[kept], back.standby_rates)
    yield "release times", _close(shop.releases, back.releases)
    dues = ([None if isinstance(j.due, str) else j.due for j in s.jobs] for s in (shop, back))
    yield "due times", _close(*(np.array(due, np.float64) for due in dues))
    yield "downtime", all(len(a.downtime) == len(b.downtime) for a, b in pairs)
    yield "the units", shop.units == back.units
    yield "the grid factor", shop.grid_factor == back.grid_factor
    yield "the standby window", shop.standby == back.standby


def _close(first: ArrayLike, second: ArrayLike) -> bool:
    return bool(np.allclose(first, second, rtol=1e-11, atol=0, equal_nan=True))

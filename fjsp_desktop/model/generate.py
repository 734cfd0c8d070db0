"""Made-up shops and rates, for trying things out and for benchmarks."""

from dataclasses import replace

import numpy as np

from fjsp_desktop.model.entities import Cell, Job, Machine, Operation
from fjsp_desktop.model.errors import InputError
from fjsp_desktop.model.shop import Shop

_MOST_CHOICES = 6


def generate_shop(jobs: int, operations_per_job: int, machines: int, seed: int = 1) -> Shop:
    """A complete shop with made-up times and rates. The same arguments give the same shop."""
    if min(jobs, operations_per_job, machines) < 1:
        raise InputError("A generated shop needs at least one job, one operation and one machine.")
    rng = _generator(seed)

    def job(name: str) -> Job:
        labels = map(str, range(1, operations_per_job + 1))
        return Job(name, tuple(Operation(label, _times(machines, rng)) for label in labels))

    shop = Shop(
        tuple(job(f"J{number}") for number in range(1, jobs + 1)),
        tuple(Machine(f"M{number}") for number in range(1, machines + 1)),
        name=f"Generated {jobs}×{operations_per_job}×{machines}",
    )
    return with_made_up_rates(shop, seed)


def with_made_up_rates(shop: Shop, seed: int = 1) -> Shop:
    """Make up each machine rate that was never given, and label the shop's rates as made up."""
    drawn = _generator(seed).uniform((2, 0.5), (8, 2), (len(shop.machines), 2)).round(1).tolist()
    machines = tuple(
        replace(
            machine,
            carbon_rate=carbon if machine.carbon_rate is None else machine.carbon_rate,
            standby_rate=standby if machine.standby_rate is None else machine.standby_rate,
        )
        for machine, (carbon, standby) in zip(shop.machines, drawn, strict=True)
    )
    if machines == shop.machines:
        return shop
    return replace(shop, machines=machines, made_up_rates=True)


def _generator(seed: int) -> np.random.Generator:
    if seed < 0:
        raise InputError(f"The seed must be 0 or more, not {seed}.")
    return np.random.default_rng(seed)


def _times(machines: int, rng: np.random.Generator) -> tuple[Cell, ...]:
    """A few machines can run the operation, each within about a third of its usual time."""
    count = rng.integers(min(machines, 2), min(machines, _MOST_CHOICES) + 1)
    able = rng.choice(machines, count, replace=False).tolist()
    drawn = (rng.uniform(5, 40) * rng.uniform(0.7, 1.3, count)).round().tolist()
    times: list[Cell] = [None] * machines
    for machine, time in zip(able, drawn, strict=True):
        times[machine] = time
    return tuple(times)

"""A shop in a few plain words, by which a user can tell whether a file was understood."""

from collections.abc import Sequence

import numpy as np

from fjsp_desktop.model import Shop
from fjsp_desktop.results.answers.orders import lot_text
from fjsp_desktop.results.wording import TimeFormat, counted, format_figure, one_line


def size_text(shop: Shop) -> str:
    """Such as "120 orders, 715 operations, 25 machines, 1,140 hours of work"."""
    are_orders = any(job.part or job.quantity is not None for job in shop.jobs)
    counts = {"order" if are_orders else "job": shop.jobs, "operation": shop.operations}
    parts = [counted(len(own), noun) for noun, own in {**counts, "machine": shop.machines}.items()]
    work = float(np.nansum(np.fmin.reduce(shop.times, axis=1)))
    hours = work * shop.units.seconds / 3600
    amount = f"{format_figure(round(hours))} hours" if hours >= 10 else _duration(shop, work)
    rules = [counted(len(shop.changeovers), "changeover")] * bool(shop.changeovers)
    return ", ".join([*parts, *rules, f"{amount} of work"])


def job_text(shop: Shop, index: int, *, brief: bool = False) -> str:
    """Such as "WO-1, 40 × Shaft: Saw 54 min → Lathe 1 or Lathe 2 3 h 20 min + 30 min set-up"."""
    job, first, most = shop.jobs[index], int(shop.job_starts[index]), 3 if brief else 6
    shown = range(first, first + min(len(job.operations), most))
    steps = [_step_text(shop, operation, brief) for operation in shown]
    steps += ["…"] * (len(job.operations) > most)
    about = [job.name]
    if isinstance(job.quantity, float):
        about.append(lot_text(job.part, job.quantity))
    return one_line(f"{', '.join(about)}: {' → '.join(steps)}")


def differences(shops: Sequence[Shop]) -> list[str]:
    """For each of several readings of one file, what sets it apart from the others."""
    have_same_jobs = len({len(shop.jobs) for shop in shops}) == 1
    if have_same_jobs and len({shop.weights.tobytes() for shop in shops}) > 1:
        return list(map(_weights_text, shops))
    sizes = [size_text(shop).split(", ") for shop in shops]
    common = set.intersection(*map(set, sizes)) if sizes else set()
    every = zip(*(shop.jobs for shop in shops), strict=False)
    job = next((index for index, jobs in enumerate(every) if len(set(jobs)) > 1), 0)
    own = (", ".join(part for part in size if part not in common) for size in sizes)
    return [
        f"{size}. " * bool(size) + job_text(shop, job, brief=True)
        for size, shop in zip(own, shops, strict=True)
    ]


def _weights_text(shop: Shop) -> str:
    weights = shop.weights
    if weights.min() == weights.max():
        return "Every order's lateness counts alike."
    most, least = (one_line(shop.jobs[job].name) for job in (weights.argmax(), weights.argmin()))
    times = format_figure(float(weights.max() / weights.min())) if weights.min() else "many"
    return f"The lateness of {most} counts {times} times as much as that of {least}."


def _step_text(shop: Shop, operation: int, brief: bool) -> str:
    machines, times = shop.eligible(operation), shop.times[operation]
    if not len(machines):
        return "no machine"
    names = [shop.machines[machine].name for machine in machines]
    centres = {shop.machines[machine].work_centre for machine in machines}
    if len(names) > 1 and len(centres) == 1 and (centre := centres.pop()):
        names = [f"{centre} ({len(names)} machines)"]
    elif len(names) > 3:
        names = [*names[:2], f"{len(names) - 2} more"]
    low, high = (
        _duration(shop, float(time)) for time in (times[machines].min(), times[machines].max())
    )
    setup = float(shop.setup_times[operation, machines].max())
    with_setup = f" + {_duration(shop, setup)} set-up" if setup and not brief else ""
    return f"{' or '.join(names)} {low if low == high else f'{low} to {high}'}{with_setup}"


def _duration(shop: Shop, time: float) -> str:
    return TimeFormat(shop.units, with_seconds=time * shop.units.seconds < 600, in_days=True).hours(
        time
    )

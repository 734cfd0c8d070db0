"""What the default solver makes of carbon and prices by the hour."""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np

from benchmarks.setting import SEEDS, heading, order_book, row, run_parts, side_tables
from fjsp_desktop import Front, Schedule, Shop, read_shop, solve

_SERIES = (
    ("electricitymaps", "carbon", datetime(2024, 3, 25, 6), "Europe/Berlin"),
    ("neso", "carbon", datetime(2024, 3, 4, 6), "Europe/London"),
    ("smard", "cost", datetime(2024, 10, 21, 6), "Europe/Berlin"),
)


def proved(data: Path) -> None:
    """After 5 s, against the proved least by each deadline. The target is 1%."""
    folder = data / "grid"
    shop = read_shop(folder / "cell.csv", grid=folder / "cell_grid.csv")
    fronts = [solve(shop, objectives=["cost"], time_limit=5, seed=seed).front for seed in SEEDS]
    heading("Objective", "Done by", "Proved least", "Gap, by seed")
    for known in csv.DictReader((folder / "proved.csv").read_text().splitlines()):
        name, deadline, least = known["objective"], float(known["done_by"]), float(known["least"])
        found = (min(s.figures[name] for s in f if s.makespan <= deadline + 1e-6) for f in fronts)
        gaps = ", ".join(f"{max(figure / least - 1, 0):.2%}" for figure in found)
        row(name, deadline, least, gaps)


@contextmanager
def _books(data: Path) -> Iterator[list[tuple[str, str, Shop]]]:
    """A full book of 150 orders under each real series, with the figure that the series prices."""
    with order_book(data, 150) as book:
        _state_powers(book / "shop.csv")
        yield [
            (
                name,
                objective,
                read_shop(
                    book / "shop.csv",
                    grid=next((data / "grid").glob(f"{name}_*")),
                    plan_start=start,
                    time_zone=zone,
                    **side_tables(book),
                ),
            )
            for name, objective, start, zone in _SERIES
        ]


def _state_powers(path: Path) -> None:
    """Turn a book's made-up rates, taken as kg a minute, into kW at 0.4 kg a kWh."""
    with path.open(encoding="utf-8", newline="") as file:
        steps = list(csv.DictReader(file))
    for step in steps:
        for rate, power in (("carbon_rate", "power (kW)"), ("standby_rate", "idle power (kW)")):
            step[power] = round(float(step.pop(rate)) * 60 / 0.4, 2)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(steps[0]))
        writer.writeheader()
        writer.writerows(steps)


def _without_series(shop: Shop) -> Shop:
    return replace(shop, intensity=None, price=None)


def _ratios(schedule: Schedule, flat: Schedule, objective: str) -> np.ndarray:
    """Its carbon or cost, tardiness and makespan over the flat plan's under the same series."""
    scored = Schedule.build(schedule.shop, flat.machines, flat.starts)
    ours, flats = (
        [getattr(s.segments, objective).sum(), s.weighted_tardiness, s.makespan]
        for s in (schedule, scored)
    )
    return np.divide(ours, flats)


def _saving(front: Front, flat: Schedule, objective: str) -> str:
    """Of the best plan that is no tardier and no longer than the flat one, if there is one."""
    table = [_ratios(schedule, flat, objective) for schedule in front]
    bills = [bill for bill, *times in table if max(times) <= 1 + 1e-9]
    return f"{1 - min(bills):.1%}" if bills else "none"


def saving(data: Path) -> None:
    """Against the plan recommended without the series, at no more tardiness or makespan.

    The last column is the fresh runs' recommended plan: its mean change in the three figures.
    """
    heading("Series", "Objective", "Going on from that plan", "A fresh run", "Recommended")
    with _books(data) as books:
        plain = _without_series(books[0][2])
        flats = [solve(plain, objectives=["tardiness"], time_limit=10, seed=s).front for s in SEEDS]
        for name, objective, shop in books:
            run = partial(solve, shop, objectives=["tardiness", objective], time_limit=10)
            continued, fresh, changes = [], [], []
            for seed, flat in zip(SEEDS, flats, strict=True):
                plan, front = flat.recommended, run(seed=seed).front
                continued.append(_saving(run(seed=seed, start_from=flat).front, plan, objective))
                fresh.append(_saving(front, plan, objective))
                changes.append(_ratios(front.recommended, plan, objective) - 1)
            means = (f"{change:+.1%}" for change in np.mean(changes, axis=0))
            row(name, objective, *map(", ".join, (continued, fresh, means)))


def speed(data: Path) -> None:
    """Generations a second with a series, over those without. The target is a half."""
    heading("Algorithm", *(name for name, *_ in _SERIES))
    with _books(data) as books:
        for algorithm, generations in (("memetic", 20), ("nsga3-coe", 30)):

            def seconds(shop: Shop, *objectives: str, a=algorithm, g=generations) -> float:
                chosen = {
                    "algorithm": a,
                    "generations": g,
                    "objectives": ["tardiness", *objectives],
                }
                return mean(solve(shop, seed=s, **chosen).search_seconds for s in SEEDS[:2])

            plain = seconds(_without_series(books[0][2]))
            row(f"`{algorithm}`", *(f"{plain / seconds(s, name):.2f}" for _, name, s in books))


if __name__ == "__main__":
    run_parts(__doc__, {"proved": proved, "saving": saving, "speed": speed})

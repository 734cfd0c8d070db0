"""The tables of docs/paper.md, from the summary tables of the paper's experiments.

With no argument it reads those in docs/paper. Give it the `--out` folder of `fjsp study paper` to
see the same tables for a run of your own.
"""

import csv
import sys
from collections import Counter
from pathlib import Path
from statistics import fmean, median

from benchmarks.setting import heading, row

_KEPT = Path(__file__).parents[1] / "docs" / "paper"
_COE = "nsga3-coe"
_GROUPS = ("rivals with sbx", "rivals with obx")
_FAMILIES = {"Kacem": "ka", "Brandimarte": "mk", "Dauzère-Pérès": ("0", "1")}


class Summary(list[dict[str, str]]):
    """Rows of one of a study's tables."""

    @classmethod
    def read(cls, folder: Path, name: str) -> "Summary":
        """From a study's folder, or from a folder with its tables alone."""
        with next(folder.rglob(f"{name}.csv")).open(encoding="utf-8-sig", newline="") as file:
            return cls(csv.DictReader(file))

    def where(self, **wanted: str) -> "Summary":
        """The rows with these values."""
        return Summary(line for line in self if wanted.items() <= line.items())

    def names(self, column: str) -> list[str]:
        """The distinct values of a column, in their order."""
        return list(dict.fromkeys(line[column] for line in self))

    def means(self) -> dict[str, float]:
        """By shop, for the rows of one solver and one metric."""
        return {line["shop"]: float(line["mean"]) for line in self}

    def ranks(self) -> float:
        """The sum of these rows' ranks."""
        return sum(float(line["rank"]) for line in self)

    def score(self) -> str:
        """Wins, ties and losses against the first solver. Empty for that solver itself."""
        count = Counter(line["against_first"] for line in self)
        return "" if count[""] else f"{count['win']} / {count['tie']} / {count['loss']}"

    def leaders(self) -> list[str]:
        """Each shop's solver with the best rank, and all of them in a tie."""
        best = {
            shop: min(float(line["rank"]) for line in self.where(shop=shop))
            for shop in self.names("shop")
        }
        return [line["solver"] for line in self if float(line["rank"]) == best[line["shop"]]]


def _crossover(solver: str) -> str:
    return f"`{solver.split()[-1]}`"


def _exploration(table: Summary) -> None:
    solvers = table.names("solver")
    heading("Sum of ranks by", *map(_crossover, solvers))
    for metric in ("gd", "igd", "hv"):
        for sweep in table.names("sweep"):
            part = table.where(metric=metric, sweep=sweep)
            row(f"{metric.upper()}, {sweep}", *(part.where(solver=s).ranks() for s in solvers))


def _exploitation(table: Summary) -> None:
    shops = table.names("shop")
    heading("Lowest mean IGD", *shops)
    for sweep in table.names("sweep"):
        part = table.where(metric="igd", sweep=sweep)
        row(sweep, *(", ".join(map(_crossover, part.where(shop=s).leaders())) for s in shops))


def _variants(table: Summary) -> None:
    hv = table.where(metric="hv")
    drawn = Summary(line for line in table if "mk02" <= line["shop"] <= "mk10")
    best = Counter(hv.leaders())
    of_three = Counter(Summary(line for line in hv if line["solver"] != _COE).leaders())
    heading(
        "Solver",
        "Sum of ranks",
        "Best mean",
        "Best of the three",
        "Against COE",
        "GD, mk02–mk10",
        "IGD, mk02–mk10",
    )
    for solver in table.names("solver"):
        own = hv.where(solver=solver)
        row(
            f"`{solver}`",
            own.ranks(),
            best[solver],
            "" if solver == _COE else of_three[solver],
            own.score(),
            *(drawn.where(solver=solver, metric=metric).score() for metric in ("gd", "igd")),
        )
    print()
    _families(hv)


def _families(hv: Summary) -> None:
    solvers = hv.names("solver")
    heading("Mean hypervolume", *(f"`{solver}`" for solver in solvers))
    for family, start in _FAMILIES.items():
        part = Summary(line for line in hv if line["shop"].startswith(start))
        row(family, *(f"{fmean(part.where(solver=s).means().values()):.3f}" for s in solvers))


def _rivals(table: Summary) -> None:
    heading("Solver", "Sum of ranks", "Against COE", "Hypervolume ÷ COE's", "CPU seconds")
    for group in _GROUPS:
        part = table.where(group=group)
        ours = part.where(metric="hv", solver=_COE).means()
        for solver in part.names("solver"):
            hv = part.where(metric="hv", solver=solver)
            ratios = [mean / ours[shop] for shop, mean in hv.means().items()]
            spread = f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
            seconds = fmean(part.where(metric="cpu_seconds", solver=solver).means().values())
            name = f"**`{solver}`**, among {group}" if solver == _COE else f"`{solver}`"
            row(name, hv.ranks(), hv.score(), "" if solver == _COE else spread, f"{seconds:.2f}")


def _population(table: Summary) -> None:
    hv = table.where(metric="hv")
    sweeps = hv.names("sweep")
    heading("Population", *(sweep.split()[-1] for sweep in sweeps))
    for group in _GROUPS:
        sizes = [hv.where(group=group, sweep=sweep) for sweep in sweeps]
        for solver in sizes[0].names("solver"):
            name = f"**`{solver}`**, among {group}" if solver == _COE else f"`{solver}`"
            row(name, *(size.where(solver=solver).ranks() for size in sizes))
    ours = (hv.where(solver=_COE, sweep=sweep).means() for sweep in sweeps)
    row("COE's mean hypervolume", *(f"{fmean(means.values()):.2f}" for means in ours))


def _convergence(curves: Summary) -> None:
    """The mark is the lowest of a shop's final means, so that every solver reaches it."""
    shops, solvers = curves.names("shop"), curves.names("solver")
    marks = {
        shop: min(float(curves.where(shop=shop, solver=s)[-1]["mean"]) for s in solvers)
        for shop in shops
    }
    heading("Generations to the mark", *shops)
    for solver in solvers:
        reached = Summary(
            line
            for line in curves.where(solver=solver)
            if float(line["mean"]) >= marks[line["shop"]]
        )
        row(f"`{solver}`", *(reached.where(shop=shop)[0]["generation"] for shop in shops))


_EXPERIMENTS = {
    "exploration": ("summary", _exploration),
    "exploitation": ("summary", _exploitation),
    "variants": ("summary", _variants),
    "rivals": ("summary", _rivals),
    "population": ("summary", _population),
    "convergence": ("curves", _convergence),
}


def main(folder: Path = _KEPT) -> None:
    """Print the tables of each experiment that the folder has."""
    for name, (table, show) in _EXPERIMENTS.items():
        if (folder / name).is_dir():
            print(f"\n{name.title()}\n")
            show(Summary.read(folder / name, table))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:2]))

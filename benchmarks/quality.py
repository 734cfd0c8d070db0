"""The default solver beside the best known results, CP-SAT, dispatching rules and nsga3-coe."""

import csv
from pathlib import Path
from statistics import mean

import numpy as np

from benchmarks.peers import with_cp_sat, with_pymoo
from benchmarks.setting import (
    SEEDS,
    by_best_rule,
    heading,
    least,
    row,
    run_parts,
    shop_named,
    side_tables,
    volumes,
)
from fjsp_desktop import read_shop, sdk, solve
from fjsp_desktop.model.generate import generate_shop


def _against_best_known(data: Path, group: str, objective: str = "makespan") -> None:
    own = data / group / "best_known.csv"
    listed = csv.DictReader((own if own.exists() else data / own.name).read_text().splitlines())
    heading("Shop", "Best known", "`memetic`", "CP-SAT", "Best rule", "`nsga3-coe`")
    gaps = []
    for known in listed:
        if not (path := data / group / f"{known['instance']}.csv").exists():
            continue
        shop = read_shop(path, **side_tables(path.parent))
        best, rule = (
            float(known.get("best") or known["best_makespan"]),
            by_best_rule(shop, objective),
        )
        fronts = [solve(shop, objectives=[objective], time_limit=10, seed=s).front for s in SEEDS]
        peer = with_cp_sat.least(rule, objective, 10)
        coe = solve(
            shop, algorithm="nsga3-coe", objectives=[objective], generations=300, time_limit=10
        )
        found = [
            round(mean(least(front, objective) for front in fronts), 1),
            peer.makespan if objective == "makespan" else peer.weighted_tardiness,
            rule.figures[objective],
            least(coe.front, objective),
        ]
        shortest = min(fronts[0], key=lambda schedule: (schedule.makespan, schedule.carbon))
        note = f" (carbon {shortest.carbon / 1e6:.1f} million)" * (group == "industrial")
        row(path.stem + note, best, *found)
        gaps.append(np.array(found) / best - 1)
    row("**Mean gap**", "", *(f"**{gap:.2%}**" for gap in np.mean(gaps, axis=0)))


def paper(data: Path) -> None:
    """The makespan on the paper's shops. The target is a mean gap of 0.3%."""
    _against_best_known(data, "paper")


def large(data: Path) -> None:
    """The makespan on Behnke and Geiger's shops."""
    _against_best_known(data, "large")


def setups(data: Path) -> None:
    """The makespan with changeovers. The target is a mean gap of 0.5%."""
    _against_best_known(data, "setups")


def assemblies(data: Path) -> None:
    """The makespan with assemblies. The target is a mean gap of 0.5%."""
    _against_best_known(data, "assemblies")


def tardiness(data: Path) -> None:
    """The weighted tardiness. The target is a mean gap of 4%."""
    _against_best_known(data, "tardiness", "tardiness")


def industrial(data: Path) -> None:
    """The makespan on hard or large job shops. The target is a mean gap of 5%."""
    _against_best_known(data, "industrial")


def exact(data: Path) -> None:
    """After 5 s, against fronts that are proved whole. The target is 99% and all best values."""
    heading("Shop", "Hypervolume", "Points found", "All three best values")
    for path in sorted((data / "exact").glob("*.csv")):
        proved = np.loadtxt(path, delimiter=",", skiprows=1)
        ours = solve(shop_named(data, path.stem), time_limit=5).front.values
        mine, whole = volumes(ours, proved)
        found = np.isclose(ours[:, None], proved).all(axis=2).any(axis=0).sum()
        has_best = np.allclose(ours.min(axis=0), proved.min(axis=0))
        row(
            path.stem,
            f"{mine / whole:.2%}",
            f"{found} of {len(proved)}",
            "yes" if has_best else "no",
        )


def fronts(data: Path) -> None:
    """Hypervolume after 10 s, against the pooled points of CP-SAT (6 × 10 s) and pymoo."""
    heading("Shop", "`memetic`", "Pooled peers", "Ratio")
    shops = {name: shop_named(data, name) for name in ("mk04", "mk10", "08a")}
    ratios = []
    for name, shop in (shops | {"generated": generate_shop(25, 8, 10)}).items():
        rule = by_best_rule(shop, "makespan")
        found = [s for w in with_cp_sat.WEIGHTINGS for s in with_cp_sat.weighted(rule, w, 10)]
        pooled = np.vstack([with_pymoo.solve(shop)[0], *(list(s.figures.values()) for s in found)])
        pooled = pooled[sdk.non_dominated(pooled)]
        mine, theirs = volumes(solve(shop, time_limit=10).front.values, pooled)
        ratios.append(mine / theirs)
        row(name, f"{mine:.3f}", f"{theirs:.3f}", f"{ratios[-1]:.2f}")
    row("**Mean**", "", "", f"**{mean(ratios):.2f}**")


if __name__ == "__main__":
    parts = paper, large, setups, assemblies, tardiness, industrial, exact, fronts
    run_parts(__doc__, {part.__name__: part for part in parts})

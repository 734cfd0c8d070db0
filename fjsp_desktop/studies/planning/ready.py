"""The plans that come with the program."""

from importlib.resources import files
from pathlib import Path

PAPER = "paper"
EXPERIMENTS = ("exploration", "exploitation", "variants", "rivals", "population")


def ready_plans(name: str) -> list[Path]:
    """All five for `paper`, one for a name like `paper/rivals`, and else none."""
    folder = Path(str(files("fjsp_resources"))) / "studies"
    chosen = [each for each in EXPERIMENTS if name in (PAPER, f"{PAPER}/{each}")]
    return [folder / f"{each}.toml" for each in chosen]

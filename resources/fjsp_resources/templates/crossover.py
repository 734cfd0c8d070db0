"""A crossover. Edit it, then choose Plugins → Manage → Reload, and Check."""

import numpy as np

from fjsp_desktop import sdk


def cross(
    first: sdk.Chromosome,
    second: sdk.Chromosome,
    shop: sdk.Shop,
    rng: np.random.Generator,
    share: float,
) -> tuple[sdk.Chromosome, sdk.Chromosome]:
    """Some jobs keep one parent's places and machines; the others follow the other parent."""
    kept = rng.random(len(shop.jobs)) < share

    def child(own: sdk.Chromosome, other: sdk.Chromosome) -> sdk.Chromosome:
        sequence = own.sequence.copy()  # Parents are read-only.
        sequence[~kept[own.sequence]] = other.sequence[~kept[other.sequence]]
        return sdk.Chromosome(sequence, np.where(kept[shop.job_of], own.machines, other.machines))

    return child(first, second), child(second, first)


@sdk.hookimpl
def fjsp_crossovers() -> list[sdk.Crossover]:
    share = sdk.Parameter("share", 0.5, "The chance that a job is kept", minimum=0, maximum=1)
    return [sdk.Crossover("my-crossover", cross, parameters=(share,))]

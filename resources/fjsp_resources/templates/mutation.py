"""A mutation. Edit it, then choose Plugins → Manage → Reload, and Check."""

import numpy as np

from fjsp_desktop import sdk


def mutate(child: sdk.Chromosome, shop: sdk.Shop, rng: np.random.Generator) -> sdk.Chromosome:
    """A random operation moves to its fastest machine."""
    machines = child.machines.copy()  # The child is read-only.
    operation = rng.integers(len(machines))
    machines[operation] = np.nanargmin(shop.times[operation])
    return sdk.Chromosome(child.sequence, machines)


@sdk.hookimpl
def fjsp_mutations() -> list[sdk.Mutation]:
    return [sdk.Mutation("my-mutation", mutate)]

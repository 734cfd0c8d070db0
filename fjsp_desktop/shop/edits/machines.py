"""Adding, naming, copying, moving and deleting machines."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from fjsp_desktop.shop.edits.names import copy_names, fresh_names
from fjsp_desktop.shop.edits.rows import edit_every_operation, runs, shifted
from fjsp_desktop.shop.model import Cell, Machine, Operation, Shop


def add_machines(shop: Shop, position: int, count: int = 1) -> Shop:
    """Put machines that can run nothing yet at a position."""
    names = fresh_names("M", [machine.name for machine in shop.machines], count)
    return _inserted(shop, position, list(map(Machine, names)), [len(shop.machines)] * count)


def rename_machines(shop: Shop, names: Mapping[int, str]) -> Shop:
    """Rename machines."""
    machines = list(shop.machines)
    for index, name in names.items():
        machines[index] = replace(machines[index], name=name)
    return replace(shop, machines=tuple(machines))


def duplicate_machines(shop: Shop, machines: Collection[int]) -> Shop:
    """Put copies of machines, with their times, rates and downtime, after the last of them."""
    sources = sorted(machines)
    originals = [shop.machines[index] for index in sources]
    names = copy_names((m.name for m in originals), (m.name for m in shop.machines))
    copies = [replace(machine, name=name) for machine, name in zip(originals, names, strict=True)]
    return _inserted(shop, sources[-1] + 1, copies, sources)


def move_machines(shop: Shop, machines: Collection[int], step: int) -> Shop:
    """Move machines by 1 or -1."""
    order = shifted(len(shop.machines), machines, step)
    return _rearranged(shop, [shop.machines[old] for old in order], order)


def delete_machines(shop: Shop, machines: Collection[int]) -> Shop:
    """Delete machines with their times and rates."""
    order = sorted(set(range(len(shop.machines))) - set(machines))
    return _rearranged(shop, [shop.machines[old] for old in order], order)


def _inserted(shop: Shop, at: int, new: Sequence[Machine], sources: Sequence[int]) -> Shop:
    order = [*range(at), *sources, *range(at, len(shop.machines))]
    return _rearranged(shop, [*shop.machines[:at], *new, *shop.machines[at:]], order)


def _rearranged(shop: Shop, machines: Sequence[Machine], sources: Sequence[int]) -> Shop:
    """Each machine takes the column of its source. The source after the last is empty."""
    parts = runs(sources)

    def pick(cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
        padded, picked = (*cells, None), list[Cell]()
        for part in parts:
            picked += padded[part]
        return tuple(picked)

    def edit(operation: Operation) -> Operation:
        rates = pick(operation.rates) if operation.rates else ()
        return Operation(operation.label, pick(operation.times), rates)

    return replace(edit_every_operation(shop, edit), machines=tuple(machines))

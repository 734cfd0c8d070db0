"""Adding, naming, copying, moving and deleting machines."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count, takewhile
from operator import eq

from fjsp_desktop.model.edits.changeovers import follow_work_centres, redirect_changeovers
from fjsp_desktop.model.edits.names import copy_names, fresh_names
from fjsp_desktop.model.edits.pins import redirect_pins
from fjsp_desktop.model.edits.rows import edit_every_operation, shifted
from fjsp_desktop.model.edits.values import map_options
from fjsp_desktop.model.entities import Cell, Machine, new_id
from fjsp_desktop.model.errors import InputError
from fjsp_desktop.model.identity import with_first_names
from fjsp_desktop.model.shop import Shop


def add_machines(shop: Shop, position: int, number: int = 1) -> Shop:
    """Put machines that can run nothing yet at a position."""
    names = fresh_names("M", [machine.name for machine in shop.machines], number)
    return _inserted(shop, position, list(map(Machine, names)), [len(shop.machines)] * number)


def rename_machines(shop: Shop, names: Mapping[int, str]) -> Shop:
    """Rename machines. Their pins and changeovers follow them."""
    machines = list(shop.machines)
    for index, name in names.items():
        machines[index] = replace(machines[index], name=name)
    renamed = {shop.machines[index].name: name for index, name in names.items()}
    pinned = {operation.pin.machine for operation in shop.operations if operation.pin}
    ruled = {rule.machine for rule in shop.changeovers}
    for used, reason in (pinned, "work is pinned to one"), (ruled, "one has changeovers"):
        for name in {renamed.get(old, old) for old in used} & set(names.values()):
            if sum(machine.name == name for machine in machines) > 1:
                raise InputError(f"Two machines cannot be called “{name}” while {reason}.")
    old = [
        (shop.machines[m].id, shop.machines[m].name) for m in names if not _is_untouched(shop, m)
    ]
    shop = redirect_changeovers(shop, {old: [new] for old, new in renamed.items()})
    return with_first_names(replace(redirect_pins(shop, renamed), machines=tuple(machines)), old)


def match_machines(shop: Shop, names: Sequence[str]) -> tuple[Shop, list[int]]:
    """The shop with a machine for each name, and their indices.

    A new name goes to a machine that was added but never named or used, or else to a new one.
    """
    free = {machine.name.casefold(): index for index, machine in enumerate(shop.machines)}
    found = [free.pop(name.casefold(), None) for name in names]
    unused = (index for index in free.values() if _is_untouched(shop, index))
    spare = chain(unused, count(len(shop.machines)))
    indices = [next(spare) if index is None else index for index in found]
    new = {at: name for at, name, known in zip(indices, names, found, strict=True) if known is None}
    if (missing := max(indices, default=-1) + 1 - len(shop.machines)) > 0:
        shop = add_machines(shop, len(shop.machines), missing)
    return rename_machines(shop, new), indices


def duplicate_machines(shop: Shop, machines: Collection[int]) -> Shop:
    """Put copies of machines, with all that is said of them, after the last of them."""
    sources = sorted(machines)
    originals = [shop.machines[index] for index in sources]
    names = copy_names((m.name for m in originals), (m.name for m in shop.machines))
    copies = [replace(m, name=name, id=new_id()) for m, name in zip(originals, names, strict=True)]
    heirs = {m.name: [m.name, name] for m, name in zip(originals, names, strict=True)}
    return _inserted(redirect_changeovers(shop, heirs), sources[-1] + 1, copies, sources)


def move_machines(shop: Shop, machines: Collection[int], step: int) -> Shop:
    """Move machines by 1 or -1."""
    order = shifted(len(shop.machines), machines, step)
    return _rearranged(shop, [shop.machines[old] for old in order], order)


def delete_machines(shop: Shop, machines: Collection[int]) -> Shop:
    """Delete machines with their times, their changeovers and the pins to them."""
    order = sorted(set(range(len(shop.machines))) - set(machines))
    gone = {shop.machines[m].name for m in machines} - {shop.machines[m].name for m in order}
    left = redirect_changeovers(redirect_pins(shop, dict.fromkeys(gone)), dict.fromkeys(gone, ()))
    return follow_work_centres(shop, _rearranged(left, [shop.machines[m] for m in order], order))


def _is_untouched(shop: Shop, index: int) -> bool:
    is_bare = shop.machines[index] == Machine(f"M{index + 1}")
    return is_bare and not any(operation.can_run(index) for operation in shop.operations)


def _inserted(shop: Shop, at: int, new: Sequence[Machine], sources: Sequence[int]) -> Shop:
    order = [*range(at), *sources, *range(at, len(shop.machines))]
    return _rearranged(shop, [*shop.machines[:at], *new, *shop.machines[at:]], order)


def _rearranged(shop: Shop, machines: Sequence[Machine], sources: Sequence[int]) -> Shop:
    """Each machine takes the column of its source. The source after the last is empty."""
    width = len(shop.machines)
    start = _shared_length(sources, range(width))
    tail = _shared_length(sources[start:][::-1], range(start, width)[::-1])
    moved = sources[start : len(sources) - tail]

    def pick(cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
        """Only the part between the unchanged ends is picked cell by cell, which is slow."""
        row = list(cells)
        row[start : width - tail] = [cells[old] if old < width else None for old in moved]
        return tuple(row)

    rearranged = edit_every_operation(shop, lambda operation: map_options(operation, pick))
    return replace(rearranged, machines=tuple(machines))


def _shared_length(first: Sequence[int], second: Sequence[int]) -> int:
    return sum(1 for _ in takewhile(bool, map(eq, first, second)))

"""From chromosomes, or from given starts, to timetables with their objectives."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fjsp_desktop.jit.kernels import kernel
from fjsp_desktop.jit.plain import run_now
from fjsp_desktop.jit.signatures import Flags, Ints, IntTable, Out, Reals, RealTable
from fjsp_desktop.jit.threads import ThreadPool
from fjsp_desktop.timing.arrays import ShopArrays
from fjsp_desktop.timing.calendars import NEVER, earliest_slot
from fjsp_desktop.timing.energy import (
    Usage,
    compute_objectives,
    new_usage,
    plain_objectives,
    previous_on_machine,
    usages_of,
)
from fjsp_desktop.timing.rules import PIN_TOLERANCE, job_ready
from fjsp_desktop.timing.sequences import held_back
from fjsp_desktop.timing.timeline import (
    AT_END,
    Timeline,
    book,
    find_place,
    insert_plainly,
    new_timeline,
    pin_without_setup,
    reset,
)

_GENES_PER_THREAD = 8_000
"""Less work than this is done sooner than another thread wakes up."""


class Timetables(NamedTuple):
    """Timed schedules, one to a row. `figures` has makespan, total load and carbon."""

    machines: IntTable
    starts: RealTable
    ends: RealTable
    figures: RealTable


class _Output(NamedTuple):
    starts: Out[RealTable]
    ends: Out[RealTable]
    figures: Out[RealTable]


@kernel
def _decode(
    shop: ShopArrays,
    sequences: IntTable,
    machines: IntTable,
    insert: bool,
    timeline: Timeline,
    usage: Usage,
    output: _Output,
    halt: Flags,
) -> None:
    for row in range(len(sequences)):
        if halt[0]:
            return
        chosen, starts, ends = machines[row], output.starts[row], output.ends[row]
        # With set-ups, a pin may be reachable only by way of work that is placed later. So a
        # chromosome that misses one is tried again with every queue in its own order.
        for attempt in range(1 + shop.setups.any):
            reserve, fits = attempt == 0, True
            reset(shop, timeline, chosen, reserve)
            for gene in range(sequences.shape[1]):
                job = np.uint32(sequences[row, gene])
                operation = timeline.next_operations[job]
                timeline.next_operations[job] += 1
                ready = job_ready(shop, ends, job, operation)  # type: ignore[arg-type]
                machine, gap = chosen[operation], AT_END
                start, end = shop.earliest[operation], shop.pinned_ends[operation]
                is_pinned = end < np.inf
                if is_pinned:
                    fits &= ready <= start + PIN_TOLERANCE or shop.is_reported[operation]
                else:
                    ready, fills = max(ready, start), insert and reserve
                    gap, start, end = find_place(shop, timeline, operation, machine, ready, fills)
                if not (is_pinned and (reserve or shop.has_started[operation])):
                    book(shop, timeline, operation, machine, gap, start, end)
                starts[operation], ends[operation] = start, end
            fits &= pin_without_setup(shop, timeline, chosen, ends) < 0
            if fits:
                break
        figures = output.figures[row]
        figures[0], figures[1], figures[2] = compute_objectives(shop, chosen, starts, ends, usage)
        figures[0] = figures[0] if fits else NEVER


@kernel
def _decode_plain(
    shop: ShopArrays,
    sequences: IntTable,
    machines: IntTable,
    timeline: Timeline,
    usage: Usage,
    readies: Out[Reals],
    output: _Output,
    halt: Flags,
) -> None:
    """`_decode` for the paper's kind of shop, on which its algorithms spend most of their time."""
    for row in range(len(sequences)):
        if halt[0]:
            return
        chosen, starts, ends = machines[row], output.starts[row], output.ends[row]
        reset(shop, timeline, chosen, False)
        for job in range(len(readies)):
            readies[job] = 0.0
        for gene in range(sequences.shape[1]):
            job = np.uint32(sequences[row, gene])  # type: ignore[assignment]
            operation = timeline.next_operations[job]
            timeline.next_operations[job] += 1
            ready = max(readies[job], shop.earliest[operation])
            start, end = insert_plainly(shop, timeline, operation, chosen[operation], ready)
            starts[operation], ends[operation], readies[job] = start, end, end
        figures = output.figures[row]
        figures[0], figures[1], figures[2] = plain_objectives(shop, chosen, starts, ends, usage)


def _is_plain(shop: ShopArrays) -> bool:
    delays = len(shop.calendars.starts), len(shop.pinned), len(shop.feeders), shop.now
    return not (shop.order_matters or any(delays) or shop.waits.any())


def shares_of(machines: IntTable, pool: ThreadPool) -> list[slice]:
    """A population's rows in one part for each thread that is worth waking."""
    parts = max(1, min(pool.size, machines.size // _GENES_PER_THREAD))
    cuts = [len(machines) * part // parts for part in range(parts + 1)]
    return [slice(*ends) for ends in pairwise(cuts)]


def decode(
    shop: ShopArrays,
    sequences: IntTable,
    machines: IntTable,
    insert: bool,
    pool: ThreadPool,
    halt: Flags,
) -> Timetables:
    """Decode valid chromosomes. Once `halt[0]` is set, the remaining rows are left undefined.

    One that misses a pin or outlasts a machine gets a makespan of `NEVER` or more.
    """
    count = len(sequences)
    output = _Output(np.empty(machines.shape), np.empty(machines.shape), np.empty((count, 3)))

    def decode_rows(rows: slice) -> None:
        part, timeline = _Output(*(table[rows] for table in output)), new_timeline(shop)
        usage = new_usage(shop)._replace(previous=timeline.previous)
        genes = held_back(shop, sequences[rows]), machines[rows]
        if insert and _is_plain(shop):
            _decode_plain(shop, *genes, timeline, usage, np.empty(len(shop.releases)), part, halt)
        else:
            _decode(shop, *genes, insert, timeline, usage, part, halt)

    pool.map(decode_rows, shares_of(machines, pool))
    return Timetables(machines, *output)


@kernel
def _find_ends(shop: ShopArrays, machines: IntTable, times: _Output) -> None:
    for row in range(len(machines)):
        for operation in range(machines.shape[1]):
            machine, start = machines[row, operation], times.starts[row, operation]
            end = shop.pinned_ends[operation]
            if not shop.is_reported[operation]:
                time = shop.times[operation, machine]
                start, end = earliest_slot(shop.calendars, machine, start, time)
            times.starts[row, operation], times.ends[row, operation] = start, end


@kernel
def _score(
    shop: ShopArrays, machines: Ints, starts: Reals, ends: Reals, usage: Usage
) -> tuple[float, float, float]:
    return compute_objectives(shop, machines, starts, ends, usage)


def score(shop: ShopArrays, machines: IntTable, starts: RealTable) -> Timetables:
    """The timetables with the given starts. Work that meets downtime waits until it can run."""
    output = _Output(starts.copy(), np.empty(starts.shape), np.empty((len(starts), 3)))
    usage = new_usage(shop)
    if len(starts):
        run_now(_find_ends, shop, machines, output)
    for chosen, begins, ends, figures in zip(machines, *output, strict=True):
        if shop.order_matters:
            usage.previous[:] = previous_on_machine(chosen, begins, ends)
        figures[:] = run_now(_score, shop, chosen, begins, ends, usage)
    return Timetables(machines, *output)


def setup_times(shop: ShopArrays, tables: Timetables) -> RealTable:
    """The set-up time of each operation in each schedule."""
    setups = np.zeros(tables.starts.shape)
    for row, (usage, _) in enumerate(usages_of(shop, *tables[:3]) if shop.setups.any else ()):
        setups[row] = usage.setups
    return setups


def energy_costs(shop: ShopArrays, tables: Timetables) -> Reals:
    """What the electricity of each schedule costs; 0 without a price."""
    return np.array([cost for _, cost in usages_of(shop, *tables[:3])], np.float64)

"""Orders of operations in which each comes after all that it must wait for."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjsp_desktop.jit.heap import Heap, new_heap, pop, push
from fjsp_desktop.jit.kernels import inline, kernel
from fjsp_desktop.jit.plain import run_now
from fjsp_desktop.jit.signatures import Ints, IntTable, Out, Reals
from fjsp_desktop.timing.arrays import ShopArrays


def time_order(shop: ShopArrays, starts: Reals, ends: Reals) -> Ints:
    """A schedule's operations in an order that keeps those of every job and every machine."""
    ranks = np.argsort(shop.job_order)[shop.job_of]
    return np.asarray(np.lexsort((ranks, (starts + ends).round(7))), np.int32)


def assemblies_last_first(shop: ShopArrays) -> Iterator[tuple[int, Ints]]:
    """Each job that has feeders, with them. It comes before any of them that is an assembly too."""
    is_fed = np.diff(shop.feeder_starts)[shop.job_order] > 0
    for job in shop.job_order[is_fed][::-1].tolist():
        yield job, shop.feeders[shop.feeder_starts[job] : shop.feeder_starts[job + 1]]


class _Workspace(NamedTuple):
    """By job: the next operation to be read and to be written, and how many feeders are open."""

    read: Out[Ints]
    written: Out[Ints]
    open_feeders: Out[Ints]
    positions: Out[Ints]
    heap: Heap


@inline
def _offer(room: _Workspace, job: int) -> None:
    if room.open_feeders[job] == 0 and room.written[job] < room.read[job]:
        push(room.heap, job, room.positions[room.written[job]])


@kernel
def _hold_back(
    shop: ShopArrays, sequences: IntTable, room: _Workspace, held: Out[IntTable]
) -> None:
    for row in range(len(sequences)):
        for job in range(len(room.read)):
            room.read[job] = room.written[job] = shop.job_starts[job]
            room.open_feeders[job] = shop.feeder_starts[job + 1] - shop.feeder_starts[job]
        count = 0
        for gene in range(sequences.shape[1]):
            named = sequences[row, gene]
            room.positions[room.read[named]] = gene
            room.read[named] += 1
            _offer(room, named)
            while room.heap.size[0]:
                job = held[row, count] = pop(room.heap)
                room.written[job], count = room.written[job] + 1, count + 1
                _offer(room, job)
                if room.written[job] == shop.job_starts[job + 1]:
                    for index in range(shop.consumer_starts[job], shop.consumer_starts[job + 1]):
                        room.open_feeders[shop.consumers[index]] -= 1
                        _offer(room, shop.consumers[index])


def held_back(shop: ShopArrays, sequences: IntTable) -> IntTable:
    """The sequences with genes that come too early put off, in order, until they can be placed."""
    if not len(shop.feeders):
        return sequences
    jobs, held = len(shop.releases), np.empty(sequences.shape, np.int32)
    read, written, open_feeders = np.empty((3, jobs), np.int32)
    room = _Workspace(
        read, written, open_feeders, np.empty(len(shop.job_of), np.int32), new_heap(jobs)
    )
    run_now(_hold_back, shop, sequences, room, held)
    return held

"""What edits share: finding rows, replacing them, and shifting things along a list."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

from fjsp_desktop.model.entities import Operation
from fjsp_desktop.model.shop import Shop

Chain = tuple[Operation, ...]


def edit_chains(
    shop: Shop, operations: Iterable[int], edit: Callable[[Chain, list[int], int], Chain]
) -> Shop:
    """Edit each job that holds some of the operations.

    `edit` gets the job's chain, their sorted positions in it, and the index of its first one.
    """
    by_job: dict[int, list[int]] = {}
    for operation in sorted(set(operations)):
        by_job.setdefault(int(shop.job_of[operation]), []).append(operation)
    jobs = list(shop.jobs)
    for job, chosen in by_job.items():
        first = int(shop.job_starts[job])
        chain = edit(jobs[job].operations, [operation - first for operation in chosen], first)
        jobs[job] = replace(jobs[job], operations=chain)
    return replace(shop, jobs=tuple(jobs))


def edit_operations(
    shop: Shop, operations: Iterable[int], edit: Callable[[Operation, int], Operation]
) -> Shop:
    """Replace some operations by what `edit` makes of each and its index."""

    def edit_chain(chain: Chain, positions: list[int], first: int) -> Chain:
        edited = list(chain)
        for position in positions:
            edited[position] = edit(chain[position], first + position)
        return tuple(edited)

    return edit_chains(shop, operations, edit_chain)


def edit_every_operation(shop: Shop, edit: Callable[[Operation], Operation]) -> Shop:
    """Replace every operation by what `edit` makes of it."""
    jobs = (replace(job, operations=tuple(map(edit, job.operations))) for job in shop.jobs)
    return replace(shop, jobs=tuple(jobs))


def shifted(size: int, chosen: Collection[int], step: int) -> Sequence[int]:
    """The order of `size` things once the chosen have moved by 1 or -1, if they all can."""
    order = list(range(size))
    if all(0 <= index + step < size for index in chosen):
        for index in sorted(set(chosen), reverse=step > 0):
            order[index], order[index + step] = order[index + step], order[index]
    return order

"""Adding, naming, copying, moving and deleting operations."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from fjsp_desktop.model.edits.jobs import delete_jobs
from fjsp_desktop.model.edits.names import counted, is_counted, labelled, rising_numbers, spliced
from fjsp_desktop.model.edits.pins import as_copy
from fjsp_desktop.model.edits.rows import Chain, edit_chains, edit_operations, shifted
from fjsp_desktop.model.entities import Job, Operation
from fjsp_desktop.model.identity import with_first_names
from fjsp_desktop.model.shop import Shop


def add_operations(shop: Shop, job: int, position: int, count: int = 1) -> Shop:
    """Put operations that cannot run anywhere yet at a position in a job's chain."""
    blanks = [Operation("", (None,) * len(shop.machines)) for _ in range(count)]
    jobs = list(shop.jobs)
    chain = spliced(jobs[job].operations, position, blanks, keep_labels=_labels_matter(jobs[job]))
    jobs[job] = replace(jobs[job], operations=chain)
    return replace(shop, jobs=tuple(jobs))


def set_labels(shop: Shop, labels: Mapping[int, str]) -> Shop:
    """Rename operations."""
    old = [shop.operations[index] for index in labels]
    shop = edit_operations(shop, labels, lambda op, index: replace(op, label=labels[index]))
    return with_first_names(shop, ((op.id, op.label) for op in old if op.can_run_somewhere))


def duplicate_operations(shop: Shop, operations: Collection[int]) -> Shop:
    """In each job, put copies of its chosen operations after the last of them."""

    def edit(chain: Chain, positions: list[int], first: int) -> Chain:
        copies, job = [as_copy(chain[at]) for at in positions], shop.jobs[shop.job_of[first]]
        return spliced(chain, positions[-1] + 1, copies, keep_labels=_labels_matter(job))

    return edit_chains(shop, operations, edit)


def move_operations(shop: Shop, operations: Collection[int], step: int) -> Shop:
    """Move operations by 1 or -1 within their jobs.

    Rising numbers stay where they are, because a file's operations run in numeric order.
    """

    def edit(chain: Chain, positions: list[int], _first: int) -> Chain:
        moved = tuple(chain[old] for old in shifted(len(chain), positions, step))
        return labelled(moved, (op.label for op in chain)) if rising_numbers(chain) else moved

    return edit_chains(shop, operations, edit)


def delete_operations(shop: Shop, operations: Collection[int]) -> Shop:
    """Delete operations, and each job that loses its last one."""

    def edit(chain: Chain, positions: list[int], first: int) -> Chain:
        gone = set(positions)
        left = tuple(op for position, op in enumerate(chain) if position not in gone)
        may_renumber = is_counted(chain) and not _labels_matter(shop.jobs[shop.job_of[first]])
        return counted(left) if may_renumber else left

    edited = edit_chains(shop, operations, edit)
    touched = set(shop.job_of[list(operations)].tolist())
    return delete_jobs(edited, [job for job in touched if not edited.jobs[job].operations])


def _labels_matter(job: Job) -> bool:
    """Whether its part's other orders, or the floor's reports, know its steps by their labels."""
    return bool(job.part) or any(step.planned or step.pin for step in job.operations)

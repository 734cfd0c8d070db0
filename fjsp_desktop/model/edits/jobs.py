"""Adding, naming, copying, moving and deleting jobs."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import groupby

from fjsp_desktop.model.edits.names import copy_names, counted, fresh_names, is_counted
from fjsp_desktop.model.edits.pins import as_copy
from fjsp_desktop.model.edits.rows import shifted
from fjsp_desktop.model.entities import Job, Operation, new_id
from fjsp_desktop.model.errors import InputError
from fjsp_desktop.model.identity import with_first_names
from fjsp_desktop.model.shop import Shop


def add_job(shop: Shop, position: int) -> Shop:
    """Put a job with one empty operation at a position."""
    (name,) = fresh_names("J", [job.name for job in shop.jobs], 1)
    job = Job(name, (Operation("1", (None,) * len(shop.machines)),))
    return replace(shop, jobs=(*shop.jobs[:position], job, *shop.jobs[position:]))


def duplicate_jobs(shop: Shop, jobs: Collection[int]) -> Shop:
    """Put copies of jobs after the last of them. Jobs copied together feed each other."""
    originals, at = [shop.jobs[job] for job in sorted(jobs)], max(jobs) + 1
    names = copy_names((job.name for job in originals), (job.name for job in shop.jobs))
    copies = [
        replace(job, name=name, operations=tuple(map(as_copy, job.operations)), id=new_id())
        for job, name in zip(originals, names, strict=True)
    ]
    copies = _redirected(copies, {j.name: name for j, name in zip(originals, names, strict=True)})
    return replace(shop, jobs=(*shop.jobs[:at], *copies, *shop.jobs[at:]))


def move_jobs(shop: Shop, jobs: Collection[int], step: int) -> Shop:
    """Move jobs by 1 or -1."""
    return replace(shop, jobs=tuple(shop.jobs[old] for old in shifted(len(shop.jobs), jobs, step)))


def delete_jobs(shop: Shop, jobs: Collection[int]) -> Shop:
    """Delete jobs with their operations. No job comes after them any longer."""
    gone = set(jobs)
    left = [job for at, job in enumerate(shop.jobs) if at not in gone]
    names = {shop.jobs[job].name for job in gone} - {job.name for job in left}
    return replace(shop, jobs=tuple(_redirected(left, dict.fromkeys(names))))


def set_job_names(shop: Shop, names: Mapping[int, str]) -> Shop:
    """Write job names on operations' rows, as in a sheet that names a job on its first row.

    A name holds from its row to the next name, or to the end of that job. So a name on a job's
    first row renames it, and one on a later row starts a new job there. No name, or the name of
    the job above, joins the rows to that job. Jobs that come after it follow the new name.
    """
    groups: list[list[Job]] = []
    first = 0
    for job in shop.jobs:
        typed = {k: names[first + k] for k in range(len(job.operations)) if first + k in names}
        above = groups[-1][0].name if groups else None
        for number, part in enumerate(_parts(job, typed, above)):
            if number == 0 and 0 in typed and part.name == above:
                groups[-1].append(part)
            else:
                groups.append([part])
        first += len(job.operations)
    jobs = list(map(_joined, groups))
    if any(job.after for job in jobs):
        jobs = _redirected(jobs, _new_names(shop, groups))
    typed_on = (shop.jobs[job] for job in set(shop.job_of[list(names)].tolist()))
    routed = (job for job in typed_on if any(op.can_run_somewhere for op in job.operations))
    return with_first_names(replace(shop, jobs=tuple(jobs)), ((j.id, j.name) for j in routed))


def rename_jobs(shop: Shop, names: Mapping[str, str]) -> Shop:
    """Give jobs new names for old ones. Jobs that come after them follow."""
    jobs = (replace(job, name=names[job.name]) if job.name in names else job for job in shop.jobs)
    return replace(shop, jobs=tuple(_redirected(jobs, names)))


def _new_names(shop: Shop, groups: list[list[Job]]) -> dict[str, str]:
    """The new name of each renamed or joined job, unless a namesake keeps the old one."""
    by_id = {part.id: parts[0].name for parts in groups for part in parts}
    kept = {job.name for job in shop.jobs if by_id[job.id] == job.name}
    renamed = {job.name: by_id[job.id] for job in shop.jobs if job.name not in kept}
    counts = Counter(parts[0].name for parts in groups)
    for name in {renamed.get(old, old) for job in shop.jobs for old in job.after}:
        if counts[name] > 1 and name in renamed.values():
            raise InputError(f"Two jobs cannot be called “{name}” while a job comes after one.")
    return renamed


def _redirected(jobs: Iterable[Job], names: Mapping[str, str | None]) -> list[Job]:
    """The jobs, with new names in `after` for old ones. `None` drops a name."""

    def redirect(job: Job) -> Job:
        after = dict.fromkeys(names.get(name, name) for name in job.after)
        return replace(job, after=tuple(n for n in after if n is not None and n != job.name))

    return [job if names.keys().isdisjoint(job.after) else redirect(job) for job in jobs]


def _parts(job: Job, typed: Mapping[int, str], above: str | None) -> list[Job]:
    if not typed:
        return [job]
    name = above if typed.get(0) == "" and above else job.name
    rows = [(name := typed.get(k) or name, op) for k, op in enumerate(job.operations)]
    tidy = counted if is_counted(job.operations) else tuple
    first, *others = (
        replace(job, name=name, operations=tidy([operation for _, operation in group]))
        for name, group in groupby(rows, key=lambda row: row[0])
    )
    return [first, *(replace(part, id=new_id()) for part in others)]


def _joined(parts: list[Job]) -> Job:
    if len(parts) == 1:
        return parts[0]
    chain = tuple(operation for part in parts for operation in part.operations)
    recount = all(is_counted(part.operations) for part in parts)
    due = next((part.due for part in parts if part.due is not None), None)
    after = tuple(dict.fromkeys(name for part in parts for name in part.after))
    return replace(parts[0], operations=counted(chain) if recount else chain, due=due, after=after)

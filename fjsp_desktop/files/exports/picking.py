"""Which of a project's schedules a word such as "greenest" stands for."""

from collections.abc import Iterable

from fjsp_desktop.files.exports.naming import numbered
from fjsp_desktop.results import Front, Kept, NamedSchedule
from fjsp_desktop.shop import InputError

_BEST = ("fastest", "balanced", "greenest")


def pick(kept: Kept, words: Iterable[str]) -> list[NamedSchedule]:
    """The schedules in the order asked for, each once. The front is that of the run on screen."""
    picked: dict[int, NamedSchedule] = {}
    for word in words:
        for entry in _meaning(kept, word.strip().lower()):
            picked.setdefault(id(entry.schedule), entry)
    return list(picked.values())


def _meaning(kept: Kept, word: str) -> list[NamedSchedule]:
    if word == "shortlist":
        if not kept.shortlist:
            raise InputError("the shortlist is empty")
        return list(kept.shortlist)
    if word == "chosen":
        fronts = (entry for run in kept.runs for entry in numbered(run.result.front))
        chosen = [entry for entry in (*kept.shortlist, *fronts) if entry.schedule is kept.chosen]
        return chosen[:1] or _from_front(_shown_front(kept), "balanced")
    return _from_front(_shown_front(kept), word)


def _shown_front(kept: Kept) -> Front:
    if not kept.runs:
        raise InputError("the project has no run; solve the shop and save it first")
    run = kept.runs[-1 if kept.shown is None else kept.shown]
    if not run.result.front:
        raise InputError(f"{run.name} ended before it had a schedule")
    return run.result.front


def _from_front(front: Front, word: str) -> list[NamedSchedule]:
    entries = numbered(front)
    if word == "all":
        return entries
    if word in _BEST:
        return [entries[front.schedules.index(getattr(front, word))]]
    if found := [entry for entry in entries if entry.name == word.lstrip("0")]:
        return found
    known = ", ".join(("chosen", *_BEST, "shortlist", "all"))
    raise InputError(f"there is no schedule “{word}”; choose {known} or 1 to {len(front)}")

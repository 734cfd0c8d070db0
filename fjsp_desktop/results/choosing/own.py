"""The user's own schedules, and the plans that replanning leaves behind. Both are shortlisted."""

import re
from dataclasses import replace

from fjsp_desktop.results.choosing import shortlist
from fjsp_desktop.results.choosing.runs import settled
from fjsp_desktop.results.kept import Kept, NamedSchedule
from fjsp_desktop.shop import Schedule, Shop

_BY_HAND = re.compile(r"By hand (\d{1,9})")


def draft(kept: Kept, schedule: Schedule) -> NamedSchedule | None:
    """The entry that a change by hand takes the place of: one made so, and not named since."""
    entry = shortlist.starred(kept, schedule)
    is_own = entry and _BY_HAND.fullmatch(entry.name) and not shortlist.origin(kept, schedule)
    return entry if is_own else None


def next_name(kept: Kept) -> str:
    """The name of one more schedule that is made by hand."""
    numbered = (_BY_HAND.fullmatch(entry.name) for entry in kept.shortlist)
    return f"By hand {1 + max((int(match[1]) for match in numbered if match), default=0)}"


def exchanged(
    kept: Kept, old: NamedSchedule | None, new: NamedSchedule | None, chosen: Schedule
) -> Kept:
    """With one entry of the shortlist in another's place. Either may be missing."""
    present = shortlist.starred(kept, old.schedule) if old else None
    if new and present:
        new = replace(new, name=present.name)
    elif new and any(entry.name == new.name for entry in kept.shortlist):
        new = replace(new, name=next_name(kept))
    entries = [new if entry is present else entry for entry in kept.shortlist]
    entries += [] if present or shortlist.starred(kept, new.schedule if new else None) else [new]
    return settled(replace(kept, shortlist=tuple(filter(None, entries)), chosen=chosen))


def strays(kept: Kept) -> list[NamedSchedule]:
    """The entries of the shortlist that no run holds."""
    return [entry for entry in kept.shortlist if not shortlist.origin(kept, entry.schedule)]


def with_old_plan(kept: Kept, plan: Schedule, replanned: Shop) -> Kept:
    """Star the plan that is being replanned. It keeps a name that the user gave it."""
    is_named = shortlist.starred(kept, plan) and not draft(kept, plan)
    return kept if is_named else shortlist.star(kept, plan, _old_name(replanned))


def old_plan(kept: Kept, replanned: Shop) -> Schedule | None:
    """The plan that `with_old_plan` named for a shop."""
    name = _old_name(replanned)
    return next((e.schedule for e in kept.shortlist[::-1] if e.name.startswith(name)), None)


def _old_name(shop: Shop) -> str:
    return f"Before {shop.when(shop.now)}"

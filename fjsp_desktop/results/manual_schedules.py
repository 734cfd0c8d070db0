"""The shortlist's entries for schedules edited by hand, and for plans that were replanned."""

import re
from dataclasses import replace

from fjsp_desktop.model import Shop
from fjsp_desktop.results import shortlist
from fjsp_desktop.results.comparison import same_but_for_pins
from fjsp_desktop.results.run_history import show_run
from fjsp_desktop.results.saved_results import NamedSchedule, SavedResults, unique_name
from fjsp_desktop.timing import Schedule

_BY_HAND = re.compile(r"By hand (\d{1,9})")
_NUMBERED_RUN = re.compile(r"Run \d+")
DELAYED = "Old plan, delayed"
_GENERATED = rf"By hand \d+|Before \S+ \d\d:\d\d|{DELAYED}|.* \(Run \d+\)"


def is_generated(entry: NamedSchedule) -> bool:
    """Whether the program could have given a schedule on the shortlist the name that it has."""
    unit, order = entry.schedule.shop.units.time, with_order_name(entry.schedule)
    own = rf"Before [\d.e+]+ {re.escape(unit)}|{re.escape(order)}"
    return bool(re.fullmatch(rf"({_GENERATED}|{own})( \(\d+\))?", entry.name))


def with_order_name(schedule: Schedule) -> str:
    """The name of a schedule whose last job is an order that has just been promised."""
    return f"With {schedule.shop.jobs[-1].name}"


def delayed_entry(saved: SavedResults, old_plan: Schedule) -> NamedSchedule | None:
    """The delayed plan of an earlier replan, which the next one overwrites."""
    return next(
        (e for e in saved.shortlist if e.name == DELAYED and e.schedule is not old_plan), None
    )


def without_unnamed_before(saved: SavedResults, plan: Schedule) -> SavedResults:
    """Without the runs and stars from before a plan's replan that the user has not named."""
    old = (e for e in saved.shortlist if _is_earlier(e.schedule.shop, plan.shop))
    gone = {entry for entry in old if is_generated(entry)}
    entries = tuple(entry for entry in saved.shortlist if entry not in gone)
    return without_old_runs(replace(saved, shortlist=entries), plan, 0).with_valid_choice()


def without_old_runs(saved: SavedResults, plan: Schedule, keep: int) -> SavedResults:
    """Of the unnamed runs from before a plan's replan, keep only the newest few."""
    old = [run for run in saved.runs if _is_earlier(run.result.shop, plan.shop)]
    if not (gone := [run for run in reversed(old) if _NUMBERED_RUN.fullmatch(run.name)][keep:]):
        return saved
    runs = tuple(run for run in saved.runs if run not in gone)
    shown = runs.index(saved.shown_run) if saved.shown_run in runs else None
    return replace(saved, runs=runs, shown=shown).with_valid_choice()


def _is_earlier(first: Shop, second: Shop) -> bool:
    dates = [shop.clock.date_of(shop.now) for shop in (first, second) if shop.clock]
    return dates[0] < dates[1] if len(dates) == 2 else first.now < second.now


def apply_change(saved: SavedResults, before: SavedResults, after: SavedResults) -> SavedResults:
    """Change the results as from `before` to `after`, keeping all later changes."""
    runs = [run for run in after.runs if run not in before.runs]
    runs += [run for run in saved.runs if run in after.runs or run not in before.runs]
    changed = {entry.schedule for entry in {*before.shortlist} ^ {*after.shortlist}}
    entries = [entry for entry in saved.shortlist if entry.schedule not in changed]
    entries += [entry for entry in after.shortlist if entry.schedule in changed]
    shown = runs.index(saved.shown_run) if saved.shown_run in runs else None
    chosen = saved.chosen if before.chosen is after.chosen else after.chosen
    return replace(
        saved,
        runs=tuple(runs),
        shown=shown,
        shortlist=tuple(entries),
        chosen=chosen,
        adopted=after.adopted,
    ).with_valid_choice()


def unnamed_entry(saved: SavedResults, schedule: Schedule) -> NamedSchedule | None:
    """A schedule's entry if it is still called "By hand N". The next edit overwrites it."""
    entry = saved.starred(schedule)
    is_own = entry and _BY_HAND.fullmatch(entry.name) and not saved.origin(schedule)
    return entry if is_own else None


def next_manual_name(saved: SavedResults) -> str:
    """The next free name of the form "By hand N"."""
    numbered = (_BY_HAND.fullmatch(entry.name) for entry in saved.shortlist)
    return f"By hand {1 + max((int(match[1]) for match in numbered if match), default=0)}"


def replace_entry(
    saved: SavedResults, old: NamedSchedule | None, new: NamedSchedule | None, chosen: Schedule
) -> SavedResults:
    """Replace a shortlist entry. Without `old` this adds one, and without `new` removes one."""
    present = saved.starred(old.schedule) if old else None
    if new and present:
        new = replace(new, name=present.name)
    elif new:
        new = replace(new, name=unique_name(new.name, (entry.name for entry in saved.shortlist)))
    entries = [new if entry is present else entry for entry in saved.shortlist]
    entries += [] if present or saved.starred(new.schedule if new else None) else [new]
    return replace(saved, shortlist=tuple(filter(None, entries)), chosen=chosen).with_valid_choice()


def manual_entries(saved: SavedResults) -> list[NamedSchedule]:
    """The entries of the shortlist that no run holds, and that are for the shop on screen."""
    front = saved.shown_front
    loose = (entry for entry in saved.shortlist if not saved.origin(entry.schedule))
    return [e for e in loose if front and same_but_for_pins(e.schedule.shop, front.shop)]


def star_old_plan(saved: SavedResults, plan: Schedule, replanned: Shop) -> SavedResults:
    """Star the plan that is being replanned. It keeps a name that the user gave it."""
    is_named = saved.starred(plan) and not unnamed_entry(saved, plan)
    return saved if is_named else shortlist.star(saved, plan, _old_name(replanned))


def old_plan(saved: SavedResults, replanned: Shop) -> Schedule | None:
    """The plan that `star_old_plan` named for a shop."""
    name = _old_name(replanned)
    return next((e.schedule for e in saved.shortlist[::-1] if e.name.startswith(name)), None)


def show_shop(saved: SavedResults, shop: Shop, plan: Schedule | None) -> SavedResults:
    """Show the latest run of a shop, if there is one, and choose a plan if it is of that shop."""
    fitting = [i for i, run in enumerate(saved.runs) if same_but_for_pins(run.result.shop, shop)]
    saved = show_run(saved, fitting[-1]) if fitting else saved
    return (
        replace(saved, chosen=plan).with_valid_choice()
        if plan and same_but_for_pins(plan.shop, shop)
        else saved
    )


def _old_name(shop: Shop) -> str:
    when = f"{shop.clock.date_of(shop.now):%a %H:%M}" if shop.clock else shop.when(shop.now)
    return f"Before {when}"

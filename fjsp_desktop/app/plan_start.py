"""Moving the start of a plan that has no calendar, where the start only turns times into dates."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from fjsp_desktop.model import Shop
from fjsp_desktop.results import Front, SavedResults
from fjsp_desktop.timing import Schedule


def with_start(saved: SavedResults, start: datetime | None) -> dict[Schedule, Schedule]:
    """A copy under the new start of each schedule whose shop has no dates of its own."""
    found = (schedule for run in saved.runs for schedule in run.result.front)
    shops: dict[int, Shop | None] = {}
    copies = {}
    for schedule in dict.fromkeys([*found, *(entry.schedule for entry in saved.shortlist)]):
        old = schedule.shop
        if id(old) not in shops:
            shops[id(old)] = None if old.uses_dates else replace(old, start=start)
        if shop := shops[id(old)]:
            copies[schedule] = replace(schedule, shop=shop)
    return copies


def substitute(saved: SavedResults, copies: Mapping[Schedule, Schedule]) -> SavedResults:
    """The same results, with each of those schedules replaced by its copy."""

    def front(old: Front) -> Front:
        schedules = tuple(copies.get(schedule, schedule) for schedule in old)
        return Front(schedules[0].shop, old.axes, schedules) if schedules else old

    return replace(
        saved,
        runs=tuple(
            replace(run, result=replace(run.result, front=front(run.result.front)))
            for run in saved.runs
        ),
        shortlist=tuple(
            replace(entry, schedule=copies.get(entry.schedule, entry.schedule))
            for entry in saved.shortlist
        ),
        chosen=None if saved.chosen is None else copies.get(saved.chosen, saved.chosen),
        adopted=None if saved.adopted is None else copies.get(saved.adopted, saved.adopted),
    )


def likely_start(shop: Shop) -> datetime:
    """Monday morning in the week of the jobs' first date, unless that is past."""
    moments = (moment for job in shop.jobs for moment in (job.release, job.due))
    days = [(m - timedelta(seconds=1)).date() for m in moments if isinstance(m, datetime)]
    day = min(days, default=date.today() + timedelta(days=6))
    monday = datetime.combine(day - timedelta(days=day.weekday()), time(6))
    return max(monday, next_working_morning((datetime.now() - timedelta(hours=6)).date()))


def next_working_morning(today: date) -> datetime:
    """06:00 on the next day from Monday to Friday."""
    days = 1 if today.weekday() < 4 else 7 - today.weekday()
    return datetime.combine(today + timedelta(days=days), time(6))

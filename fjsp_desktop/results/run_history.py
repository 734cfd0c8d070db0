"""Changes to the list of runs, the limits and the priorities. Each gives a new `SavedResults`."""

import re
from collections.abc import Mapping
from dataclasses import replace

from fjsp_desktop.results.recommendation import keeps_limits
from fjsp_desktop.results.run_result import Result
from fjsp_desktop.results.saved_results import NamedRun, SavedResults, unique_name


def add_run(saved: SavedResults, result: Result) -> SavedResults:
    """Put a run at the end of the list, and show it."""
    numbered = (re.fullmatch(r"Run (\d{1,9})", run.name) for run in saved.runs)
    number = 1 + max([len(saved.runs), *(int(match[1]) for match in numbered if match)])
    runs = (*saved.runs, NamedRun(f"Run {number}", result))
    return show_run(replace(saved, runs=runs), len(runs) - 1)


def show_run(saved: SavedResults, index: int) -> SavedResults:
    """Show a run and choose its recommended schedule. Limits in another unit are dropped."""
    before = saved.shown_run
    units = {axis.name: axis.unit for axis in before.result.front.axes} if before else {}
    axes = saved.runs[index].result.front.axes
    dropped = {axis.name for axis in axes if units.get(axis.name, axis.unit) != axis.unit}
    limits = saved.limits_in(saved.runs[index].result.shop)
    limits = {name: most for name, most in limits.items() if name not in dropped}
    saved = replace(saved, shown=index, limits=limits)
    return replace(saved, chosen=saved.recommended)


def rename_run(saved: SavedResults, index: int, name: str) -> SavedResults:
    """Give a run a name of the user's own. A blank name changes nothing."""
    runs = list(saved.runs)
    others = (run.name for run in runs if run is not runs[index])
    runs[index] = replace(runs[index], name=unique_name(name.strip() or runs[index].name, others))
    return replace(saved, runs=tuple(runs))


def remove_run(saved: SavedResults, index: int) -> SavedResults:
    """Forget a run. Its starred schedules stay on the shortlist."""
    if saved.shown == index and len(saved.runs) > 1:
        saved = show_run(saved, max(i for i in range(len(saved.runs)) if i != index))
    shown = saved.shown - 1 if saved.shown is not None and saved.shown > index else saved.shown
    return replace(
        saved, runs=saved.runs[:index] + saved.runs[index + 1 :], shown=shown
    ).with_valid_choice()


def set_limits(saved: SavedResults, limits: Mapping[str, float]) -> SavedResults:
    """Set the limits. The choice follows the recommendation, unless it is another allowed one."""
    limited, front = replace(saved, limits=dict(limits)), saved.shown_front
    if front is None or saved.chosen is None or saved.chosen not in front.schedules:
        return limited
    follows = saved.chosen is saved.recommended or not keeps_limits(saved.chosen, limits)
    return replace(limited, chosen=limited.recommended) if follows else limited


def set_importance(saved: SavedResults, importance: Mapping[str, float]) -> SavedResults:
    """Set the objectives' weights, and choose the schedule that is balanced under them."""
    weighed = replace(saved, importance=dict(importance))
    front = weighed.shown_front
    chosen = front[weighed.picks(front).balanced] if front and importance else weighed.recommended
    return replace(weighed, chosen=chosen)

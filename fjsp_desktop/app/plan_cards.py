"""What the cards above the chart say of the schedules that are put forward."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.model import TOLERANCE, Shop
from fjsp_desktop.results import Axis, Front, Progress, Result, SavedResults
from fjsp_desktop.results.axes import CARBON, COST, MAKESPAN, MOVED, TARDINESS, TOTAL_LOAD
from fjsp_desktop.results.figure_format import FigureFormat, bill, lateness_text, latest_orders
from fjsp_desktop.results.recommendation import Picks, pick
from fjsp_desktop.results.saved_results import FIRST_PLAN
from fjsp_desktop.results.wording import capitalised
from fjsp_desktop.timing import Schedule

_HINTS = {
    "calm": "It moves the fewest operations, of the plans that are nearly as punctual as any.",
    "least late": "It keeps the due dates best, with each order counted by its priority.",
    "fastest": "It finishes first.",
    "balanced": "It is nearest to the best of every figure, as your priorities weigh them.",
    "greenest": "It emits the least carbon.",
}
_BOUNDED = {"fastest": MAKESPAN, "greenest": CARBON}


class CardText(NamedTuple):
    """A title and two lines. Of each line's parts, as many are shown as there is room for.

    `alert` leads the first line and can be clicked. `kind` is the pick whose icon the card has.
    The terse wordings stand in for the others where more of them fit.
    """

    title: str
    figures: Sequence[str] = ()
    notes: Sequence[str] = ()
    alert: str = ""
    badge: str = ""
    hint: str = ""
    kind: str = ""
    schedule: Schedule | None = None
    terse_figures: Sequence[str] = ()
    terse_notes: Sequence[str] = ()


def result_cards(saved: SavedResults, result: Result) -> list[CardText]:
    """A card for each schedule that is picked, the recommended one first."""
    front = result.front
    picks = saved.picks(front)
    words, cards = FigureFormat.of(front[picks.recommended]), []
    axes, values = _with_bills(front, picks)
    for row, card in _cards(axes, values, picks, words).items():
        schedule, late = front[row], lateness_text(front[row])
        bounds = _bounds(front.axes, front.values[row], picks, row, result.bounds, words)
        total = float(schedule.tardiness.sum())
        own = [f"{words.time.duration(total)} late in all"] * (total > 0)
        if late:
            own = [*_amounts(axes, values[row], words), *own]
        load = f"total load {words.amount(front.axes[TOTAL_LOAD], schedule.total_load)}"
        on_time = [late] * (bool(late) and not total)
        cards.append(
            card._replace(
                title=FIRST_PLAN if result.is_unsearched else card.title,
                figures=[*on_time, *card.figures],
                terse_figures=[*on_time, *card.terse_figures],
                notes=[*own, *bounds, load] if row == picks.recommended else [*card.notes, *bounds],
                alert=late * (total > 0),
                hint="\n".join(
                    [*own * (row != picks.recommended), card.hint, *latest_orders(schedule)]
                ),
                badge="Adopted" if schedule is saved.adopted else card.badge,
                schedule=schedule,
            )
        )
    return cards


def progress_cards(saved: SavedResults, progress: Progress, shop: Shop) -> list[CardText]:
    """The same for the best schedules so far, which cannot be chosen yet."""
    if not (progress.history and len(points := progress.history[-1].points)):
        is_first = saved.shown_run is not None and saved.shown_run.result.is_unsearched
        note = "Meanwhile, the chart shows a first plan by earliest due date."
        return [CardText("Preparing the search…", notes=[note] * is_first)]
    axes, words = progress.axes, FigureFormat.for_plan(shop, float(points[:, MAKESPAN].min()))
    picks = pick(axes, points, saved.limits, saved.importance, shop)
    late = [column for column, axis in enumerate(axes) if axis.name == TARDINESS]
    return [
        card._replace(
            figures=[*(_lateness(points[row, c], words) for c in late), *card.figures],
            notes=["So far; still searching"],
            terse_figures=(),
            terse_notes=(),
            badge="",
        )
        for row, card in _cards(axes, points, picks, words).items()
    ]


def _cards(
    axes: Sequence[Axis], values: NDArray[np.float64], picks: Picks, words: FigureFormat
) -> dict[int, CardText]:
    titles, cards = picks.titles(), {}
    for row in dict.fromkeys([picks.recommended, *titles]):
        kinds = [kind for kind, picked in picks.rows.items() if picked == row]
        figures = [words.finish(values[row, MAKESPAN])]
        if picks.least_late is None:
            figures += _amounts(axes, values[row], words)
        pair = values[[row, picks.recommended]].tolist()
        costs = words.costs(axes, *pair)
        against = f"The differences are against {titles[picks.recommended]}."
        cards[row] = CardText(
            titles[row],
            figures,
            costs,
            badge="Recommended" * (row == picks.recommended),
            hint="\n".join([*(_HINTS[kind] for kind in kinds), *[against] * bool(costs)]),
            kind=kinds[0],
            terse_figures=[words.finish(values[row, MAKESPAN], tersely=True), *figures[1:]],
            terse_notes=words.costs(axes, *pair, tersely=True),
        )
    return cards


def _amounts(axes: Sequence[Axis], values: NDArray[np.float64], words: FigureFormat) -> list[str]:
    """The operations moved, the carbon and the money, as far as the run has them."""
    shown = {
        a.name: words.amount(a, v) for a, v in zip(axes, values, strict=True) if words.shows(a)
    }
    moved = [f"{shown[MOVED]} moved"] if MOVED in shown else []
    return moved + [shown[name] for name in ("carbon", COST) if name in shown]


def _with_bills(front: Front, picks: Picks) -> tuple[Sequence[Axis], NDArray[np.float64]]:
    """The front's figures, and the picks' cost if the shop has a price that the run ignored."""
    price = front.shop.price
    if price is None or any(axis.name == COST for axis in front.axes):
        return front.axes, front.values
    bills = np.full(len(front), np.nan)
    for row in picks.rows.values():
        bills[row] = bill(front[row])
    return [*front.axes, Axis(COST, "Cost", price.unit)], np.column_stack([front.values, bills])


def _bounds(
    axes: Sequence[Axis],
    values: NDArray[np.float64],
    picks: Picks,
    row: int,
    bounds: Mapping[str, float],
    words: FigureFormat,
) -> list[str]:
    """How near the fastest and the greenest are to the best possible."""
    columns = (column for kind, column in _BOUNDED.items() if picks.rows.get(kind) == row)
    gaps = {axes[c].label: words.gap(axes[c], values[c], bounds.get(axes[c].name)) for c in columns}
    return [f"{label.lower()} {gap}" for label, gap in gaps.items() if gap]


def _lateness(total: float, words: FigureFormat) -> str:
    late = f"{words.time.duration(total)} late" + " (weighted)" * words.is_weighted
    return late if total > TOLERANCE else "All on time"


def line_of(parts: Sequence[str]) -> str:
    """Some parts as one line."""
    return capitalised(" · ".join(parts))

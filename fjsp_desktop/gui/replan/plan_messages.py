"""What a change of plan does, in plain words."""

from fjsp_desktop.app.plan_commands import ManualChange
from fjsp_desktop.gui.look import sentence
from fjsp_desktop.model import TOLERANCE
from fjsp_desktop.results.comparison import moves
from fjsp_desktop.results.figure_format import lateness_text
from fjsp_desktop.results.wording import TimeFormat, counted, format_figure, joined, percent
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.replanning import Replan


def move_effects(old: Schedule, new: Schedule, operation: int | None = None) -> str:
    """How many operations move besides the one that was moved, and what that costs."""
    count = sum(each != operation for each in moves(new, old).first.tolist())
    noun = "operation" if operation is None else "other operation"
    gain = old.makespan - new.makespan
    ending = f"{TimeFormat.of(new).duration(abs(gain))} {'sooner' if gain > 0 else 'later'}"
    sentences = [
        f"{counted(count, noun)} move{'s' * (count == 1)}" if count else "Nothing else moves",
        f"The plan ends {ending if abs(gain) > TOLERANCE else 'as before'}",
        lateness_text(new),
    ]
    return " ".join(f"{text}." for text in sentences if text)


def change_outcome(old: Schedule, change: ManualChange | None, operation: int | None) -> str:
    """What a change by hand has done, and under which name its schedule is kept."""
    if change is None:
        return "Nothing moved."
    kept = f"Kept as “{change.entry.name}”"
    if change.failures:
        labels, first = (
            [axis.label for axis in change.failures],
            next(iter(change.failures.values())),
        )
        return f"{kept}, without {joined(labels)}. {sentence(first)}"
    return f"{move_effects(old, change.entry.schedule, operation)} {kept}."


def replan_preview(replan: Replan) -> str:
    """What stays, what is interrupted and what is left to plan."""
    shop, staying, interrupted = replan
    left = len(shop.operations) - len(staying)
    text = f"Started and staying: {counted(len(staying), 'operation')}."
    text += f" To plan again: {format_figure(left)}."

    def name(operation: int) -> str:
        done = shop.operations[operation].share_done
        return shop.describe(operation)[:80] + f" ({percent(1 - done)} left)" * bool(done)

    more = f" and {format_figure(len(interrupted) - 3)} more" * (len(interrupted) > 3)
    return (
        f"{text}\nInterrupted: {'; '.join(map(name, interrupted[:3]))}{more}."
        if interrupted
        else text
    )

"""What a change of plan does, in plain words."""

from fjsp_desktop.gui.gantt.clock import Clock
from fjsp_desktop.gui.gantt.figures import lateness
from fjsp_desktop.gui.schedules.words import counted
from fjsp_desktop.results.choosing.comparing import moves
from fjsp_desktop.shop import TOLERANCE, Schedule
from fjsp_desktop.shop.pinning import started
from fjsp_desktop.shop.replanning import Replan


def effects(old: Schedule, new: Schedule, clock: Clock, operation: int | None = None) -> str:
    """How many operations move besides the one that was moved, and what that costs."""
    count = sum(each != operation for each in moves(new, old).first.tolist())
    noun = "operation" if operation is None else "other operation"
    gain = old.makespan - new.makespan
    ending = f"{clock.length(abs(gain))} {'sooner' if gain > 0 else 'later'}"
    sentences = [
        f"{counted(count, noun)} move{'s' * (count == 1)}" if count else "Nothing else moves",
        f"The plan ends {ending if abs(gain) > TOLERANCE else 'as before'}",
        lateness(new),
    ]
    return " ".join(f"{sentence}." for sentence in sentences if sentence)


def outlook(replan: Replan) -> str:
    """What stays, what is run again and what is left to plan."""
    shop, staying, repeated = replan
    left = len(shop.operations) - len(staying)
    text = f"Started and staying: {counted(len(staying), 'operation')}. To plan again: {left:,}."
    names = "; ".join(shop.describe(op)[:80] for op in repeated[:3])
    more = f" and {len(repeated) - 3:,} more" * (len(repeated) > 3)
    return f"{text}\nInterrupted and run again: {names}{more}." if repeated else text


def outcome(new: Schedule, old: Schedule | None, clock: Clock) -> str:
    """How a replanned schedule differs from the old plan, if that is still known."""
    shop = new.shop
    text, staying = f"Replanned from {clock.moment(shop.now)}", int(started(shop).sum())
    if old is None:
        return f"{text}. {counted(staying, 'operation')} had started by then."
    moved = moves(new, old)
    machines = f", {moved.other_machine.sum():,} of them to another machine" * bool(
        len(moved.first)
    )
    added = len(new.starts) - len(old.starts)
    others = f"; {moved.unmatched:,} {'new' if added == moved.unmatched else 'added or removed'}"
    others *= bool(moved.unmatched)
    counts = f"{counted(len(moved.first), 'operation')} moved{machines}{others}"
    return f"{text}: {counts}. {staying:,} had started."

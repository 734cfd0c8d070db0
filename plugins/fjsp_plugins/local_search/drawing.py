"""Random moves, for annealing."""

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Ints
from fjsp_plugins.local_search.chance import Seeded, below
from fjsp_plugins.local_search.paths import first_ending_after, job_ready
from fjsp_plugins.local_search.plan import Plan


@sdk.inline
def draw_machine(option_starts: Ints, options: Ints, state: Seeded, operation: int) -> int:
    """Any machine that can run the operation, its own included."""
    first = option_starts[operation]
    machine: int = options[first + below(state, option_starts[operation + 1] - first)] + 0
    return machine


@sdk.inline
def draw_place(plan: Plan, state: Seeded, operation: int, machine: int) -> int:
    """A step to go behind, mostly near the operation's time; -1 if that would change nothing."""
    line, step = plan.lines[machine], plan.steps[operation]
    kind, reach = below(state, 12), below(state, 3) * below(state, 2)
    if kind == 0:
        place = line.head + below(state, line.foot + 0 - line.head)
    elif machine == step.machine and kind < 10:
        place = step.place + 1 + reach if kind < 5 else step.place - 2 - reach
    else:
        place = first_ending_after(plan, machine, job_ready(plan, step)) - 1
        place += -1 if kind == 1 else reach + below(state, 2)
    behind = plan.queues[min(max(place, line.head + 0), line.foot - 1)] + 0
    return -1 if (behind == operation) | (behind == step.before) else behind

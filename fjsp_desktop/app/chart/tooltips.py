"""The chart's tooltips, as plain text."""

import math

from fjsp_desktop.app.chart.schedule_scene import Change, Rows, ScheduleScene
from fjsp_desktop.app.chart.view_state import ChartContent
from fjsp_desktop.model import SpanKind
from fjsp_desktop.results.answers.energy import switch_offs
from fjsp_desktop.results.answers.orders import lot_text
from fjsp_desktop.results.answers.work_lists import pauses
from fjsp_desktop.results.answers.workload import utilisation
from fjsp_desktop.results.figure_format import carbon_text
from fjsp_desktop.results.wording import joined, one_line


def describe_row(scene: ScheduleScene, row: int, time: float | None) -> str:
    """The tooltip for a span of downtime at a time, or else for the row."""
    owner = scene.row_owners[row]
    if scene.rows == Rows.JOBS:
        return _describe_job(scene, owner)
    for span in scene.shop.closed[owner]:
        if time is not None and span.start <= time <= span.end:
            state = "is down" if span.kind == SpanKind.DOWN else "has a break"
            return f"{scene.machine_names[owner]} {state}\n{_span(scene, span.start, span.end)}"
    for off, on in switch_offs(scene.schedule, owner):
        if time is not None and off <= time <= on:
            return f"{scene.machine_names[owner]} is switched off\n{_span(scene, off, on)}"
    return _describe_machine(scene, owner) + "\n\nClick for its work list" * (time is None)


def describe_operation(content: ChartContent, scene: ScheduleScene, operation: int) -> str:
    """Its place, times and carbon, and how a schedule that it is compared with differs."""
    schedule, shop, clock = scene.schedule, scene.shop, scene.clock
    job, start = int(shop.job_of[operation]), schedule.starts[operation]
    setup, paused = schedule.setups[operation], pauses(schedule)[operation]
    family, wait = shop.operations[operation].family, shop.waits[operation]
    pin = scene.pins.get(operation)
    lines = [
        one_line(shop.describe(operation)),
        one_line(lot_text(shop.jobs[job].part, shop.jobs[job].quantity)),
        f"Machine: {scene.machine_names[schedule.machines[operation]]}",
        family and f"Family: {one_line(family)}",
        setup
        and f"Set-up: {clock.hours(setup)}, from {clock.moment(schedule.setup_starts[operation])}",
        _span(scene, start, schedule.ends[operation]),
        f"Processing time: {clock.hours(schedule.durations[operation])}",
        paused and f"Paused for breaks: {clock.duration(paused)}",
        wait and f"Then waits {clock.duration(wait)}",
        shop.has_rates and f"Carbon: {_carbon(scene, schedule.emissions[operation])}",
        *_job_lines(scene, job),
        pin and f"Pinned to this machine{'' if pin.start is None else ' and time'}",
        not pin and start < shop.now and "Has started, so it stays",
        operation in scene.critical and "On the critical path",
        *(_difference(scene, other, operation) for other in content.scenes if other is not scene),
    ]
    return "\n".join(line for line in lines if line and isinstance(line, str))


def _job_lines(scene: ScheduleScene, job: int) -> list[str]:
    clock, release, due = scene.clock, scene.releases[job], scene.shop.dues[job]
    lines = [f"Job released at {clock.moment(release)}"] if release < math.inf else []
    if feeders := scene.shop.feeders[job]:
        lines.append(f"Job comes after {joined([scene.job_names[each] for each in feeders])}")
    if due < math.inf:
        late = scene.schedule.tardiness[job]
        verdict = f"late by {clock.duration(late)}" if late else "on time"
        lines.append(f"Job due {'' if clock.start else 'at '}{clock.due(due)}: {verdict}")
    return lines


def _carbon(scene: ScheduleScene, carbon: float) -> str:
    caveat = scene.shop.carbon_caveat
    return carbon_text(scene.shop, carbon) + f" ({caveat})" * bool(caveat)


def _span(scene: ScheduleScene, start: float, end: float) -> str:
    if end == math.inf:
        return f"From {scene.clock.moment(start)} on"
    return f"From {scene.clock.moment(start)} to {scene.clock.moment(end)}"


def _difference(scene: ScheduleScene, other: ScheduleScene, operation: int) -> str:
    shop = scene.shop
    match = other.find(shop.jobs[shop.job_of[operation]].name, shop.operations[operation].label)
    if scene.moves is not None and scene.moves[operation] == Change.NONE:
        return f"The same in {other.name}"
    if match is None:
        return f"Not in {other.name}"
    machine = other.machine_names[other.schedule.machines[match]]
    return f"In {other.name}: on {machine} from {other.clock.moment(other.schedule.starts[match])}"


def _describe_machine(scene: ScheduleScene, machine: int) -> str:
    schedule, clock, use = scene.schedule, scene.clock, scene.schedule.use
    centre = one_line(scene.shop.machines[machine].work_centre)
    name = scene.machine_names[machine] + f" ({centre})" * bool(centre)
    if not use.used[machine]:
        return f"{name}\nHas no work, so it stays off"
    setup = schedule.use.setup[machine]
    work = f"Processing: {clock.hours(use.busy[machine])}"
    idle = f"Standby: {clock.hours(use.standby[machine])}"
    if scene.shop.has_rates:
        work += f", {_carbon(scene, use.processing_carbon[machine])}"
        idle += f", {carbon_text(scene.shop, use.standby_carbon[machine])}"
    lines = [
        name,
        f"Switched on at {clock.moment(use.on[machine])}, off at {clock.moment(use.off[machine])}",
        f"Load: {utilisation(schedule)[machine]:.0%} of its open time "
        + ("from now on" if schedule.shop.now else "in the plan"),
        work,
        *([f"Set-up: {clock.hours(setup)}"] if setup else []),
        idle,
    ]
    return "\n".join(lines)


def _describe_job(scene: ScheduleScene, job: int) -> str:
    schedule, shop = scene.schedule, scene.shop
    own = slice(*shop.job_starts[job : job + 2])
    lines = [
        scene.job_names[job],
        one_line(lot_text(shop.jobs[job].part, shop.jobs[job].quantity)),
        _span(scene, schedule.starts[own][0], schedule.finishes[job]),
        *_job_lines(scene, job),
        f"In work: {scene.clock.hours(schedule.durations[own].sum())}",
        f"Processing carbon: {_carbon(scene, schedule.emissions[own].sum())}" * shop.has_rates,
        one_line(scene.delays.explain(job).sentence),
    ]
    return "\n".join(filter(None, lines))

"""The switch-on and switch-off times with the least standby, for given machine queues.

Machine k must stay on for at least `spans[i, k]` after machine i is switched on. The least
Σ rate × (off − on) under those limits is a linear program, whose dual is a transportation problem
in which each machine supplies and demands its rate. Shortest augmenting paths solve both at once.
"""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Index, Out, RealTable

_SPENT = 1e-12


class Switch:
    """A machine as a source (its switching on) and as a sink (its switching off)."""

    rate: float
    on: float
    off: float
    supply: float
    demand: float
    source_distance: float
    sink_distance: float
    source_from: Index
    sink_from: Index
    sink_reached: bool


class Transport(NamedTuple):
    """Machines × machines tables, sources down and sinks across."""

    switches: sdk.Records[Switch]
    spans: Out[RealTable]
    flows: Out[RealTable]


@sdk.inline
def _reach_from(problem: Transport, source: int, distance: float) -> None:
    switches = problem.switches
    switches[source].source_distance = distance
    for k in range(len(switches)):
        sink = switches[k]
        through = distance + sink.off - switches[source].on - problem.spans[source, k]
        if through < sink.sink_distance and not sink.sink_reached:
            sink.sink_distance, sink.sink_from = through, source


@sdk.inline
def _nearest_open_sink(problem: Transport, root: int) -> tuple[int, int]:
    """Dijkstra's search over the slacks. Gives a sink with demand, or -1, and the steps taken."""
    switches = problem.switches
    for k in range(len(switches)):
        switches[k].source_distance = switches[k].sink_distance = np.inf
        switches[k].sink_reached = switches[k].rate == 0
    _reach_from(problem, root, 0.0)
    for steps in range(len(switches)):
        nearest, distance = -1, np.inf
        for k in range(len(switches)):
            sink = switches[k]
            ahead = sink.sink_distance - (1e-10 if sink.demand > _SPENT else 0.0)
            if ahead < distance and not sink.sink_reached:
                nearest, distance = k, ahead
        if nearest < 0 or switches[nearest].demand > _SPENT:
            return nearest, steps
        switches[nearest].sink_reached = True
        for i in range(len(switches)):
            if problem.flows[i, nearest] > _SPENT and switches[i].source_distance == np.inf:
                switches[i].source_from = nearest
                _reach_from(problem, i, switches[nearest].sink_distance)
    return -1, len(switches)


@sdk.inline
def _augment(problem: Transport, root: int, target: int) -> None:
    switches, flows = problem.switches, problem.flows
    distance = switches[target].sink_distance
    for k in range(len(switches)):
        switches[k].on += max(distance - switches[k].source_distance, 0.0)
        switches[k].off += max(distance - switches[k].sink_distance, 0.0)
    amount = min(switches[root].supply, switches[target].demand)
    source = switches[target].sink_from
    while source != root:
        amount = min(amount, flows[source, switches[source].source_from])
        source = switches[switches[source].source_from].sink_from
    switches[root].supply -= amount
    switches[target].demand -= amount
    source = switches[target].sink_from
    flows[source, target] += amount
    while source != root:
        sink = switches[source].source_from
        flows[source, sink] -= amount
        source = switches[sink].sink_from
        flows[source, sink] += amount


@sdk.inline
def solve(problem: Transport) -> int:
    """Turn times that keep the limits into the best such times. Gives the work done."""
    switches, work = problem.switches, 0
    for i in range(len(switches)):
        switch = switches[i]
        is_tight = switch.off - switch.on - problem.spans[i, i] < 1e-10
        for k in range(len(switches)):
            problem.flows[i, k] = 0.0
        problem.flows[i, i] = switch.rate if is_tight else 0.0
        switch.supply = switch.demand = switch.rate - problem.flows[i, i]
    for root in range(len(switches)):
        while switches[root].supply > _SPENT:
            target, steps = _nearest_open_sink(problem, root)
            work += (steps + 2) * len(switches)
            if target < 0:
                break
            _augment(problem, root, target)
    return work

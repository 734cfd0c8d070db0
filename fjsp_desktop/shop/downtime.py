"""Spans in which a machine does not work."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from fjsp_desktop.shop.errors import InputError


class SpanKind(StrEnum):
    """No operation overlaps a `down` span. An operation pauses for a `break`."""

    DOWN = "down"
    BREAK = "break"


@dataclass(frozen=True, order=True)
class Span:
    """A stretch of time in which a machine neither works nor emits."""

    start: float
    end: float
    kind: SpanKind = SpanKind.DOWN

    def __post_init__(self) -> None:
        if not (math.isfinite(self.start) and math.isfinite(self.end)):
            raise InputError(f"a span needs finite times, not {self.start} to {self.end}")
        if self.end < self.start:
            raise InputError(f"a span ends at {self.end:g}, before it starts at {self.start:g}")


def merge(spans: Iterable[Span]) -> tuple[Span, ...]:
    """The same closed time as sorted, disjoint spans. Where the kinds overlap, `down` wins."""
    edges = sorted(
        (time, step, span.kind)
        for span in spans
        for time, step in ((span.start, 1), (span.end, -1))
    )
    depth = dict.fromkeys(SpanKind, 0)
    merged: list[Span] = []
    since = -math.inf
    for time, step, kind in edges:
        if time > since and any(depth.values()):
            closed = SpanKind.DOWN if depth[SpanKind.DOWN] else SpanKind.BREAK
            if merged and (merged[-1].end, merged[-1].kind) == (since, closed):
                since = merged.pop().start
            merged.append(Span(since, time, closed))
        depth[kind] += step
        since = time
    return tuple(merged)


def overlap(spans: Iterable[Span], start: float, end: float) -> float:
    """How much of start..end lies in disjoint spans."""
    return sum(max(0.0, min(end, span.end) - max(start, span.start)) for span in spans)


def finish(spans: Iterable[Span], start: float, time: float) -> float:
    """When work that begins at `start` ends, pausing for the breaks among merged spans."""
    end = start + time
    for span in spans:
        if span.kind == SpanKind.BREAK and span.end > start and span.start < end - 1e-9:
            end += span.end - max(span.start, start)
    return end

"""A metric. Edit it, then choose Plugins → Manage → Reload, and Check."""

import numpy as np

from fjsp_desktop import sdk


def measure(points: sdk.RealTable, reference: sdk.RealTable) -> float:
    """How near the front comes to being best in every objective at once."""
    # Both tables have a row for each schedule, scaled from 0 (best) to 1 (worst).
    return float(np.linalg.norm(points, axis=1).min())


@sdk.hookimpl
def fjsp_metrics() -> list[sdk.Metric]:
    return [sdk.Metric("my-metric", measure, higher_is_better=False)]

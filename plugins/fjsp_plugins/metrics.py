"""The built-in metrics. Each scores a front against a reference set on the same scale."""

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import RealTable

_EXACT_VOLUME_UP_TO = 6
_REFERENCE_POINT = sdk.Parameter(
    "reference_point", 1.1, "Where the volume ends; the worst value is 1", minimum=1, maximum=100
)


def hv(points: RealTable, reference: RealTable, reference_point: float = 1.1) -> float:
    """The volume that the front dominates. Beyond six objectives it is estimated."""
    import moocore

    corner = np.full(points.shape[1], reference_point)
    if points.shape[1] > _EXACT_VOLUME_UP_TO:
        return float(moocore.hv_approx(points, ref=corner))
    return float(moocore.hypervolume(points, ref=corner))


def gd(points: RealTable, reference: RealTable) -> float:
    """The root of the summed squared distances to the reference set, over the number of points."""
    from scipy.spatial import KDTree

    distances, _ = KDTree(reference).query(points)
    return float(np.linalg.norm(distances) / len(points))


def igd(points: RealTable, reference: RealTable) -> float:
    """The mean distance from a reference point to the front."""
    import moocore

    return float(moocore.igd(points, ref=reference))


def igd_plus(points: RealTable, reference: RealTable) -> float:
    """IGD with distances counted only where the front is worse."""
    import moocore

    return float(moocore.igd_plus(points, ref=reference))


def coverage(points: RealTable, reference: RealTable) -> float:
    """The share of the front that the reference set dominates."""
    return sdk.coverage(reference, points)


@sdk.hookimpl
def fjsp_metrics() -> list[sdk.Metric]:
    return [
        sdk.Metric(
            "hv", hv, label="Hypervolume", higher_is_better=True, parameters=(_REFERENCE_POINT,)
        ),
        sdk.Metric("gd", gd, label="GD"),
        sdk.Metric("igd", igd, label="IGD"),
        sdk.Metric("igd-plus", igd_plus, label="IGD+"),
        sdk.Metric("coverage", coverage, label="Set coverage"),
    ]

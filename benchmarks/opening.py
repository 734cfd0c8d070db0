"""How long a shop file takes to open, and how time and memory grow with its size.

Run as `python -m benchmarks.opening`. Every machine can run every operation, which is the worst
case. Each file is opened in a new process, so that its time includes the libraries' loading.
"""

import json
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

from fjsp_desktop.files.shops import read_shop
from fjsp_desktop.files.shops.writing.files import Layout, shop_bytes
from fjsp_desktop.shop import Job, Machine, Operation, Shop

TARGET_SECONDS = 2.0
MOST_GROWTH = 1.5
"""In step with size: the cost of an operation in the largest file, over that in the smallest."""
MACHINES = 100
SIZES = (1_250, 5_000)
FILES = {
    "long.csv": Layout.LONG,
    "wide.csv": Layout.WIDE,
    "wide.xlsx": Layout.WIDE,
    "shop.fjs": Layout.FJSPLIB,
}


def dense_shop(operations: int) -> Shop:
    """Jobs of ten operations with made-up times."""
    rng = np.random.default_rng(1)
    times = rng.uniform(1, 99, (operations // 10, 10, MACHINES)).round(1).tolist()
    jobs = (
        Job(f"J{job}", tuple(Operation(str(k), tuple(row)) for k, row in enumerate(rows, 1)))
        for job, rows in enumerate(times, 1)
    )
    machines = (Machine(f"M{m}", 2.0 + m % 7, 0.5) for m in range(1, MACHINES + 1))
    return Shop(tuple(jobs), tuple(machines))


def measure(path: Path) -> dict[str, float]:
    """The seconds of one opening, and the peak memory of another."""
    start = time.perf_counter()
    operations = len(read_shop(path).shop.operations)
    seconds = time.perf_counter() - start
    try:
        import resource
    except ImportError:
        tracemalloc.start()
        read_shop(path)
        peak = tracemalloc.get_traced_memory()[1]
    else:
        unit = 1 if sys.platform == "darwin" else 1024
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    return {"operations": operations, "seconds": seconds, "megabytes": peak / 2**20}


def opened(path: Path, operations: int) -> dict[str, float]:
    """Measure a file in a process of its own."""
    command = [sys.executable, "-m", "benchmarks.opening", str(path)]
    figures: dict[str, float] = json.loads(subprocess.check_output(command))
    if figures["operations"] != operations:
        sys.exit(f"{path.name} opened with {figures['operations']} operations")
    return figures


def main() -> int:
    """Print the figures; the status is 1 if one misses its target."""
    is_met = True
    print(f"{'file':10} {'operations':>10} {'file MB':>8} {'seconds':>8} {'peak MB':>8}")
    with tempfile.TemporaryDirectory() as folder:
        for name, layout in FILES.items():
            path, runs = Path(folder, name), []
            for size in SIZES:
                path.write_bytes(shop_bytes(dense_shop(size), layout, path.suffix))
                runs.append(run := opened(path, size))
                megabytes = path.stat().st_size / 2**20
                print(
                    f"{name:10} {size:10,} {megabytes:8.1f} {run['seconds']:8.2f} {run['megabytes']:8.0f}"
                )
            growth = [
                runs[-1][key] / runs[0][key] * SIZES[0] / SIZES[-1]
                for key in ("seconds", "megabytes")
            ]
            met = runs[-1]["seconds"] <= TARGET_SECONDS and max(growth) <= MOST_GROWTH
            is_met &= met
            print(
                f"  {'met' if met else 'MISSED'}: target {TARGET_SECONDS:g} s; cost per operation "
                f"×{growth[0]:.2f} in time, ×{growth[1]:.2f} in memory (at most ×{MOST_GROWTH:g})"
            )
    return 0 if is_met else 1


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(measure(Path(sys.argv[1]))))
    else:
        sys.exit(main())

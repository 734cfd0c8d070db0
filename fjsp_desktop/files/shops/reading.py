"""From a file to a shop."""

import csv
from dataclasses import replace
from pathlib import Path

from fjsp_desktop.files.cells import parse_cell
from fjsp_desktop.files.shops.fjsplib import looks_like_fjsplib, read_fjsplib
from fjsp_desktop.files.shops.options import Notes, Reading, ReadOptions
from fjsp_desktop.shop import InputError, Job, Machine, Operation, Shop, Span, SpanKind

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".fjs")


def read_shop(path: Path, options: ReadOptions | None = None) -> Reading:
    """The shop in a long CSV or FJSPLIB file."""
    try:
        reading = read_pasted(path.read_text("utf-8-sig"))
    except (OSError, ValueError, InputError) as error:
        raise InputError(f"{path}: {error}") from error
    return replace(reading, shop=replace(reading.shop, name=path.stem))


def read_pasted(text: str) -> Reading:
    """The shop in a long table with headers."""
    if looks_like_fjsplib(text):
        return Reading(read_fjsplib(text, Notes()))
    rows = list(csv.DictReader(text.splitlines(), delimiter="\t" if "\t" in text else ","))
    if not rows or not {"job", "operation", "machine", "time"} <= set(rows[0]):
        raise InputError("it needs the columns job, operation, machine and time")
    machines = {
        r["machine"]: Machine(
            r["machine"],
            parse_cell(r.get("carbon_rate", "")),
            parse_cell(r.get("standby_rate", "")),
        )
        for r in rows
    }
    routes: dict[str, dict[str, dict[str, dict[str, str]]]] = {}
    for row in rows:
        routes.setdefault(row["job"], {}).setdefault(row["operation"], {})[row["machine"]] = row

    def operation(label: str, able: dict[str, dict[str, str]]) -> Operation:
        times, rates = (
            tuple(parse_cell(able.get(m, {}).get(key, "")) for m in machines)
            for key in ("time", "carbon_rate")
        )
        return Operation(label, times, rates)

    releases = {row["job"]: parse_cell(row.get("release", "")) for row in rows}
    jobs = (Job(n, tuple(operation(*s) for s in r.items()), releases[n]) for n, r in routes.items())
    return Reading(Shop(tuple(jobs), tuple(machines.values())))


def read_downtime(path: Path, shop: Shop) -> Shop:
    """The shop with the file's spans added to its machines."""
    spans: dict[str, list[Span]] = {machine.name: [] for machine in shop.machines}
    for row in csv.DictReader(path.read_text("utf-8-sig").splitlines()):
        kind = SpanKind(row.get("kind") or "down")
        spans[row["machine"]].append(Span(float(row["start"]), float(row["end"]), kind))
    machines = (replace(m, downtime=(*m.downtime, *spans[m.name])) for m in shop.machines)
    return replace(shop, machines=tuple(machines))

"""Names for new jobs and machines, and the numbering of a job's operations."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count, islice, pairwise

from fjsp_desktop.model.entities import Operation


def fresh_names(prefix: str, taken: Sequence[str], wanted: int) -> list[str]:
    """Unused names that count on from the number taken: M4 and M5 after three machines."""
    used = set(taken)
    names = (f"{prefix}{number}" for number in count(len(taken) + 1))
    return list(islice((name for name in names if name not in used), wanted))


def copy_names(originals: Iterable[str], taken: Iterable[str]) -> list[str]:
    """An unused name for a copy of each original: "Shaft (2)", then "Shaft (3)"."""
    used, names = set(taken), []
    for original in originals:
        stem, _, tail = original.rpartition(" (")
        base = stem if stem and tail.endswith(")") and tail[:-1].isdecimal() else original
        name = next(name for number in count(2) if (name := f"{base} ({number})") not in used)
        used.add(name)
        names.append(name)
    return names


def rising_numbers(operations: Sequence[Operation]) -> list[int] | None:
    """The labels as numbers, if they are whole and rise as 1, 2, 3 or 10, 20, 30 do."""
    if not all(op.label.isdecimal() and len(op.label) < 10 for op in operations):
        return None
    numbers = [int(operation.label) for operation in operations]
    return numbers if all(a < b for a, b in pairwise(numbers)) else None


def is_counted(operations: Sequence[Operation]) -> bool:
    """Whether the labels only count the operations, and so should go on doing that."""
    return all(op.label == str(number) for number, op in enumerate(operations, 1))


def counted(operations: Sequence[Operation]) -> tuple[Operation, ...]:
    """The operations labelled 1, 2, 3 and so on."""
    return labelled(operations, map(str, range(1, len(operations) + 1)))


def labelled(operations: Sequence[Operation], labels: Iterable[str]) -> tuple[Operation, ...]:
    """The operations under these labels."""
    return tuple(
        operation if operation.label == label else replace(operation, label=label)
        for operation, label in zip(operations, labels, strict=True)
    )


def spliced(
    chain: Sequence[Operation], at: int, new: Sequence[Operation], *, keep_labels: bool = False
) -> tuple[Operation, ...]:
    """The chain with new operations at a position. Rising numbers go on rising.

    Where they leave no room, the later ones rise too; or to `keep_labels`, new ones get fractions.
    """
    labels, numbers = [operation.label for operation in chain], rising_numbers(chain)
    if numbers is not None:
        made = _make_room(numbers, at, len(new))
        if keep_labels and made[at + len(new) :] != numbers[at:]:
            shares = (rank / (len(new) + 1) for rank in range(len(new), 0, -1))
            labels[at:at] = (str(round(numbers[at] - share, 4)) for share in shares)
        else:
            width = min(map(len, labels), default=1) if any(x[0] == "0" for x in labels) else 1
            labels = [f"{number:0{width}}" for number in made]
    elif all(operation.label for operation in new):
        labels[at:at] = copy_names((operation.label for operation in new), labels)
    else:
        labels[at:at] = fresh_names("Step ", labels, len(new))
    return labelled([*chain[:at], *new, *chain[at:]], labels)


def _make_room(numbers: list[int], at: int, wanted: int) -> list[int]:
    last = numbers[at - 1] if at else 0
    if at < len(numbers):
        step = max((numbers[at] - last) // (wanted + 1), 1)
    else:
        step = 10 if last and all(number % 5 == 0 for number in numbers) else 1
    made = numbers[:at] + [last + step * k for k in range(1, wanted + 1)]
    for number in numbers[at:]:
        made.append(max(number, made[-1] + 1))
    return made

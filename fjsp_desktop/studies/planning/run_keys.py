"""The digests from which a run's key is made: of its shop, its settings and the code that it uses.

The program's own code counts without its comments, docstrings and layout.
"""

import ast
import hashlib
import importlib.metadata
import importlib.util
import json
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from dataclasses import asdict, fields, is_dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from fjsp_desktop.model import Shop
from fjsp_desktop.plugin_host import Entry, Registry
from fjsp_desktop.plugin_host.binding import Bound, bind_all
from fjsp_desktop.results import Settings
from fjsp_desktop.sdk.hooks import PROJECT

_HOST = Path(__file__).parents[2]
_SHARED_CODE = (
    *("model/*.py", "timing/**/*.py", "sdk/*.py", "plugin_host/binding.py"),
    "plugin_host/plugin_validation.py",
    *("results/dominance.py", "results/front.py", "studies/running/task_executor.py"),
)
"""The files that can change the outcome of any run, besides those of the run loop."""


def digest(*parts: object) -> str:
    """The digest of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]


def shop_digest(shop: Shop) -> str:
    """The digest of a shop's contents. Its name, its ids and its file's layout do not count."""
    old_plan = tuple(operation.planned for operation in shop.operations)
    parts = replace(shop, name=""), shop.closed, *[old_plan] * any(old_plan)
    return digest(*map(_content, parts))


def settings_digest(settings: Settings | None) -> str:
    """The digest of every setting but the seed and the threads.

    An empty list of rules or limits is left out, as in the keys from before these existed.
    """
    given = asdict(settings) if settings else {}
    unused = {"seed", "threads", *(key for key in ("rules", "limits") if not given.get(key))}
    return digest({key: value for key, value in given.items() if key not in unused})


def used_entries(registry: Registry, settings: Iterable[Settings | None]) -> list[Entry]:
    """The components that runs with these settings call."""
    used: list[Bound[Any]] = []
    for run in (bind_all(registry, each) for each in settings if each):
        used += [run.algorithm, run.mutation, *run.crossovers.values(), *run.objectives]
        used += run.rules.values()
    return [bound.entry for bound in used]


def code_digest(entries: Iterable[Entry]) -> str:
    """The digest of these components' code, the model, the timing rules and the run loop."""
    return digest(_host_digest(), sorted({_entry_digest(entry) for entry in entries}))


def _content(value: object) -> object:
    """A value as JSON. Fields at their default are left out, so a new field changes no digest."""
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, tuple):
        return [_content(each) for each in value]
    if is_dataclass(value):
        given = ((field, getattr(value, field.name)) for field in fields(value) if field.compare)
        return {field.name: _content(own) for field, own in given if own != field.default}
    return None if value is None else str(value)


def _entry_digest(entry: Entry) -> str:
    if entry.built_in and entry.component:
        function = getattr(entry.component.function, "func", entry.component.function)
        return _module_digest(function.__module__)
    own = _plugin_files(entry)
    hashes = {
        file: hashlib.sha256(file.read_bytes()).hexdigest()
        for file in _with_imported_user_code(own)
    }
    return digest([hashes[file] for file in own], sorted(set(hashes.values())))


@cache
def _host_digest() -> str:
    run_loop = _import_closure(_HOST / "solver/run_loop.py", _HOST.parent, f"{_HOST.name}.solver")
    return _files_digest(run_loop.union(*map(_HOST.glob, _SHARED_CODE)))


@cache
def _module_digest(name: str) -> str:
    """The digest of a built-in module, and of all that it imports from its own package."""
    top = name.partition(".")[0]
    file, package = (Path(sys.modules[each].__file__ or "") for each in (name, top))
    return _files_digest(_import_closure(file, package.parents[1], top))


def _files_digest(files: Iterable[Path]) -> str:
    return digest(sorted(_parse(file)[0] for file in files))


def _import_closure(first: Path, root: Path, package: str) -> set[Path]:
    """A file, and the files of a package under `root` that it imports, directly or not."""
    found, waiting = set[Path](), [first]
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            own = (names for names in _parse(file)[1] if f"{names[-1]}.".startswith(f"{package}."))
            waiting += [_module_file(root, names) for names in own]
    return found


def _module_file(root: Path, names: tuple[str, ...]) -> Path:
    places = (root.joinpath(*name.split(".")) for name in names)
    files = (file for place in places for file in (place.with_suffix(".py"), place / "__init__.py"))
    return next(file for file in files if file.is_file())


@cache
def _parse(file: Path) -> tuple[str, list[tuple[str, ...]]]:
    """The digest of a file's code, and for each import the modules that it may mean."""
    tree = ast.parse(file.read_bytes())
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = [line for line in node.body if not _is_docstring(line)]
    return digest(_outline(tree)), list(_imports(tree))


def _outline(node: object) -> object:
    """A syntax tree without the empty fields, in which versions of Python differ."""
    if isinstance(node, ast.AST):
        parts = {k: _outline(v) for k, v in ast.iter_fields(node) if v is not None and v != []}
        return type(node).__name__, parts
    return [_outline(each) for each in node] if isinstance(node, list) else repr(node)


def _is_docstring(line: ast.stmt) -> bool:
    return isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant)


_PACKAGE = "package "
_OURS = {"fjsp_desktop", "fjsp_plugins"}


def drop_in_files(entry: Entry) -> list[Path]:
    """A drop-in plugin's file, and the helpers beside it, whose names begin with `_`."""
    if entry.built_in or entry.source.startswith(_PACKAGE):
        return []
    return [Path(entry.source), *sorted(Path(entry.source).parent.glob("_*.py"))]


def _plugin_files(entry: Entry) -> list[Path]:
    """A drop-in's files, or those of the package that offers the component."""
    if files := drop_in_files(entry):
        return files
    package = importlib.metadata.distribution(entry.source.removeprefix(_PACKAGE))
    tops = {point.module.partition(".")[0] for point in package.entry_points.select(group=PROJECT)}
    return [
        file
        for top in sorted(tops)
        for place in _module_locations(top)
        for file in _files_at(place)
    ]


def _with_imported_user_code(files: list[Path]) -> set[Path]:
    """These, and the user's other code that they import, directly or not. No library counts."""
    found, waiting = set(files), list(files)
    while waiting:
        try:
            tree = ast.parse(waiting.pop().read_bytes())
        except (SyntaxError, ValueError):  # Compiled code, or a file that nothing can import.
            continue
        tops = {names[-1].partition(".")[0] for names in _imports(tree)} - _OURS
        places = (place for top in tops for place in _module_locations(top))
        own = (place for place in places if not any(map(place.is_relative_to, _libraries())))
        new = {file for place in own for file in _files_at(place)} - found
        waiting += new
        found |= new
    return found


def _imports(tree: ast.AST) -> Iterator[tuple[str, ...]]:
    """For each absolute import, the modules that it may mean."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((alias.name,) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield from ((f"{node.module}.{alias.name}", node.module) for alias in node.names)


def _module_locations(top: str) -> list[Path]:
    """The folders of a top-level package, or a module's file."""
    try:
        spec = importlib.util.find_spec(top)
    except (ImportError, ValueError):
        return []
    if spec is None:
        return []
    file = [spec.origin] if spec.has_location and spec.origin else []
    return [Path(place).resolve() for place in spec.submodule_search_locations or file]


def _files_at(place: Path) -> list[Path]:
    return sorted(place.rglob("*.py")) if place.is_dir() else [place]


@cache
def _libraries() -> list[Path]:
    folders = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    return [Path(folder).resolve() for folder in folders]

"""Finding plugins, and loading each one separately so that a broken one harms no other."""

import difflib
import hashlib
import importlib.metadata
import sys
import types
from collections.abc import Callable, Collection, Iterator
from functools import cache, partial
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

import pluggy

from fjsp_desktop.plugin_host.entries import BUILT_IN, Entry, Kind, State
from fjsp_desktop.plugin_host.error_messages import describe, location
from fjsp_desktop.sdk.hooks import PROJECT, Hooks


class Plugin(NamedTuple):
    """A plugin that is not imported yet."""

    name: str
    source: str
    load: Callable[[], object]
    file: Path | None = None


class _BrokenHookError(Exception):
    """The plugin imported, but does not use the hooks as it must."""


def installed_plugins() -> list[Plugin]:
    """The plugins with an entry point, the built-in ones first."""
    plugins, name_of = [], cache(attrgetter("name"))  # A package's name is slow to read.
    for point in importlib.metadata.entry_points(group=PROJECT):
        package = name_of(point.dist) if point.dist else point.module
        ours = package.replace("_", "-") == "fjsp-desktop"
        plugins.append(Plugin(point.name, BUILT_IN if ours else f"package {package}", point.load))
    return sorted(plugins, key=lambda plugin: (plugin.source != BUILT_IN, plugin[:2]))


def drop_in_plugins(folder: Path) -> list[Plugin]:
    """The `.py` files of a folder, except those whose names begin with `_` or `.`."""
    files = sorted(file for file in folder.resolve().glob("*.py") if file.name[0] not in "_.")
    return [Plugin(file.stem, str(file), partial(_import_file, file), file) for file in files]


def collect(plugin: Plugin, skip: Collection[str] = ()) -> list[tuple[Entry, str]]:
    """Import a plugin, and give an entry for each component, with the file and line of its hook.

    A plugin that fails, or whose source is in `skip`, gives one broken entry instead.
    """
    try:
        if plugin.source in skip:
            raise _BrokenHookError(f"{plugin.source}: it did not finish loading, so it was skipped")
        return list(_components(plugin))
    except _BrokenHookError as error:
        fault = str(error)
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        fault = describe(error, plugin.file)
    return [(Entry(None, plugin.name, plugin.source, State.BROKEN, fault), "")]


def _import_file(file: Path) -> types.ModuleType:
    """Run the file afresh. Cached bytecode could hide an edit made within the same second."""
    module = types.ModuleType(f"fjsp_drop_in_{hashlib.sha256(bytes(file)).hexdigest()[:12]}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    exec(compile(file.read_bytes(), file, "exec", dont_inherit=True), module.__dict__)
    return module


def _components(plugin: Plugin) -> Iterator[tuple[Entry, str]]:
    manager = pluggy.PluginManager(PROJECT)
    manager.add_hookspecs(Hooks)
    module = plugin.load()
    _check_hooks(manager, module, plugin)
    manager.register(module)
    for kind in Kind:
        hook = getattr(manager.hook, kind.hook)
        for implementation in hook.get_hookimpls():
            place = location(implementation.function)
            offered = implementation.function()
            offered = list(offered) if isinstance(offered, Iterator) else offered
            if not isinstance(offered, list | tuple) or not all(
                isinstance(component, kind.component_type) for component in offered
            ):
                wanted = f"a list of sdk.{kind.component_type.__name__}"
                raise _BrokenHookError(f"{place}: {kind.hook} must return {wanted}")
            for component in offered:
                yield Entry(kind, component.name, plugin.source, component=component), place


def _check_hooks(manager: pluggy.PluginManager, module: object, plugin: Plugin) -> None:
    known, marked = [kind.hook for kind in Kind], False
    for name in dir(module):
        options, function = manager.parse_hookimpl_opts(module, name), getattr(module, name)
        place = location(function)
        if options is None:
            if name in known:
                raise _BrokenHookError(f"{place}: {name} needs @sdk.hookimpl above it")
            continue
        marked = True
        hook = options.get("specname") or name
        if hook not in known and not options.get("optionalhook"):
            nearest = difflib.get_close_matches(hook, known, 1, 0)[0]
            raise _BrokenHookError(f"{place}: there is no hook {hook}; did you mean {nearest}?")
        if hook in known and function.__code__.co_argcount > isinstance(function, types.MethodType):
            raise _BrokenHookError(f"{place}: {hook} takes no arguments")
    if not marked:
        where = plugin.file or plugin.source
        raise _BrokenHookError(f"{where}: it has no function marked with @sdk.hookimpl")

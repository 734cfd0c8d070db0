"""Loads the plugins, and checks one, in a process that can be killed if a plugin hangs.

It is run as a script, so that it does not import Qt. Each line that it prints is a JSON pair.
"""

import faulthandler
import json
import os
import sys
from collections.abc import Callable

from fjsp_desktop.runs import Registry, check, plugin_folder
from fjsp_desktop.runs.loading import collect, dropped_plugins, installed_plugins

LOADING, LOADED, CHECKING, FINDINGS = "loading", "loaded", "checking", "findings"
_MOST_SECONDS = 600


def _try_out(wanted: list[str], tell: Callable[[str, object], None]) -> None:
    """`wanted` is empty, or the source, kind and name of the component to check."""
    for plugin in installed_plugins() + dropped_plugins(plugin_folder()):
        tell(LOADING, plugin.file.name if plugin.file else plugin.name)
        collect(plugin)
    tell(LOADED, None)
    if wanted:
        tell(CHECKING, wanted[-1])
        tell(FINDINGS, _findings(Registry.load(), *wanted))


def _findings(registry: Registry, source: str, kind: str, name: str) -> list[str]:
    """A file that was mended or renamed its component since is checked as it is now."""
    siblings = [entry for entry in registry.entries if entry.source == source]
    same = [entry for entry in siblings if (entry.kind or "", entry.name) == (kind, name)]
    if not siblings:
        return [f"{source} is gone, or offers no component any more."]
    return [finding for entry in same or siblings for finding in check(registry, entry)]


def _main() -> None:
    with open(os.dup(1), "w", encoding="ascii") as channel, open(os.devnull, "w") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), 1)  # What a plugin prints must not pass for an answer.
        # If the window dies first, nobody else will end a plugin that hangs.
        faulthandler.dump_traceback_later(_MOST_SECONDS, exit=True, file=nowhere)
        _try_out(sys.argv[1:], lambda *pair: print(json.dumps(pair), file=channel, flush=True))


if __name__ == "__main__":
    _main()

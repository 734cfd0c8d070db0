"""Declaring a flag."""

import typer


def option(metavar: str | None, text: str, *names: str, panel: str | None = None) -> object:
    """A flag with its help. Without `names`, it is called after its parameter."""
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel)

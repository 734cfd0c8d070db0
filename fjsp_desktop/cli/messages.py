"""What the commands say on standard error."""

import sys


def warn(text: str) -> None:
    """Something that the user should know, though the command goes on."""
    print(f"warning: {text}", file=sys.stderr)


def complain(text: str) -> None:
    """Why the command ends."""
    print(f"error: {text}", file=sys.stderr)

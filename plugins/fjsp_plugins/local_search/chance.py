"""Random numbers inside kernels. Each task has its own seed, so the threads change nothing."""

from typing import Protocol

from fjsp_desktop import sdk


class Seeded(Protocol):
    """A record that holds the state of a 64-bit linear congruential generator."""

    seed: int


@sdk.inline
def _bits(state: Seeded) -> int:
    state.seed = state.seed * 6364136223846793005 + 1442695040888963407
    return (state.seed >> 33) & 0x7FFFFFFF


@sdk.inline
def below(state: Seeded, count: int) -> int:
    """A whole number from 0 to `count - 1`."""
    return (_bits(state) * count) >> 31


@sdk.inline
def uniform(state: Seeded) -> float:
    """A number strictly between 0 and 1."""
    return (_bits(state) + 0.5) / 2.0**31

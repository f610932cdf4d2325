"""Testing a Python implementation against the oracle."""

from ridgevol.testing._strategies import instances

__all__ = ["instances"]

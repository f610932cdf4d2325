"""Judging any implementation against the oracle: cases, judges, and the adapter protocol."""

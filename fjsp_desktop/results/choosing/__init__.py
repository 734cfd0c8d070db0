"""Choosing among schedules: the advice, the shortlist, the list of runs and comparisons."""

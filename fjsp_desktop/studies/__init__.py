"""Shops × solvers × seeds: plans, their runs, and the report."""

"""Compiled searches on one schedule, from which the memetic solver is built."""

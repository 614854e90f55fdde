"""Benchmarks: each compares two ways of doing one job, side by side in one run."""

"""Means, errors, fits and verdicts."""

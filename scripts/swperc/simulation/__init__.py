"""Simulated rings. This package checks the theory, so it never imports it."""

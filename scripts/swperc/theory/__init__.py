"""Exact results at L → ∞: the paper's closed forms and a transfer matrix."""

"""Typeset tidy tables in LaTeX. Nothing here computes science."""

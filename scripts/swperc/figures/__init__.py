"""Draw tidy tables. Nothing here computes science."""

"""Read, check and expand the config. Every job parses it, so no Numba or matplotlib."""

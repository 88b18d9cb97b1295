"""How a script or command ends."""

import sys
from collections.abc import Callable

from swperc.model.limits import InputError


def run(main: Callable[..., None]) -> None:
    """Call ``main`` with the command line's words. Faults that a user can mend get no traceback."""
    try:
        main(*sys.argv[1:])
    except (InputError, OSError) as error:
        sys.exit(f"swperc: {error}")
    except KeyboardInterrupt:
        sys.exit(130)

"""Simulate the batch of runs that a path names."""

import gc

from swperc.entry import run
from swperc.model.limits import InputError
from swperc.model.sources import SIMULATION, source_hash
from swperc.start_up import quick_imports
from swperc.storage.batch import Batch, write_batch


def main(path: str) -> None:
    batch = Batch.from_path(path)
    if batch.code != source_hash(*SIMULATION):
        raise InputError("the kernels' source changed while the workflow ran; run it again")
    with quick_imports():
        from swperc.simulation.measurements import MEASUREMENTS

    write_batch(batch, MEASUREMENTS[batch.kind](batch.point, batch.runs))
    gc.freeze()  # no sweep of Numba's objects at exit


if __name__ == "__main__":
    run(main)

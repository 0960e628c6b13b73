"""Runs one job of the workflow: `python -m finetsp.experiments.step JOB_FILE`."""

import os
import pickle
import sys
from pathlib import Path

from finetsp.experiments.measuring.processes import die_with_parent

# Snakemake raises these to the number of cores that a timing job reserves. Every method runs on one thread.
_THREAD_VARIABLES = ("OMP", "OPENBLAS", "GOTO", "MKL", "NUMEXPR", "NUMBA")


def main(job_file: str) -> None:
    die_with_parent()
    os.environ.update({f"{name}_NUM_THREADS": "1" for name in _THREAD_VARIABLES}, VECLIB_MAXIMUM_THREADS="1")
    os.environ.pop("NUMBA_BOUNDSCHECK", None)  # Checked kernels must never be timed.
    from finetsp.experiments.planning.plugins import load

    reference, arguments = pickle.loads(Path(job_file).read_bytes())
    load(reference)(*arguments)


if __name__ == "__main__":
    main(sys.argv[1])

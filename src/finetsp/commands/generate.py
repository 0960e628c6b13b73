"""The command `generate`."""

import sys
from pathlib import Path

import click

from finetsp.commands.output import check_destinations


@click.command()
@click.argument("problem")
@click.argument("family")
@click.argument("n", type=int)
@click.option("-k", type=int, metavar="K", help="For the problems that have a k. Default: the smallest.")
@click.option("--seed", type=int, default=0, metavar="S", help="The workflow takes the seeds from 0 on.")
@click.option("--out", metavar="FILE", help="Write it as .tsp, .csv or .npy, and do not print it.")
@click.option("--plot", metavar="IMAGE", help="Draw it, as .png, .pdf, .svg or .jpg, and do not print it.")
def generate(problem: str, family: str, n: int, k: int | None, seed: int, out: str | None, plot: str | None) -> None:
    """Print the input of size N that the workflow times. `finetsp list` shows the problems and their families.

    The first line has N. Then comes a line for each point, or for each row of the matrix, in the order of the tour.

    \b
    Example:
      finetsp generate planar clustered 1000 --out clustered.tsp --plot clustered.png
    """
    from finetsp.experiments.problems import generating
    from finetsp.files.instances.writing import check_ending, write_instance, write_rows

    are_disks = problem == "disk_union"
    check_destinations([out], plot)
    if out:
        check_ending(Path(out), are_disks)
    array = generating.generate(problem, family, n, seed, k)
    if out:
        write_instance(Path(out), array, are_disks)
    if plot:
        from finetsp.experiments.figures.families import save_family

        save_family(Path(plot), problem, family, array)
    if not out and not plot:
        write_rows(array, sys.stdout)

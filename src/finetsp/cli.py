"""The command line. Commands import their work only when they run, so that help is instant."""

import gc
import os
import sys
from contextlib import suppress

import click

from finetsp import __version__
from finetsp.algorithms.runtime.errors import UPGRADING, InputError, is_disk_full
from finetsp.commands.check import check
from finetsp.commands.fit import fit
from finetsp.commands.generate import generate
from finetsp.commands.harness import compare, plot, table
from finetsp.commands.improve import improve
from finetsp.commands.listing import list_experiments
from finetsp.commands.output import DISK_FULL, listen_to_readers, say
from finetsp.commands.reproduce import reproduce
from finetsp.commands.solve import solve
from finetsp.commands.steps import step

BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 2, 130, 141
_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # With the default, collecting takes a tenth of importing and compiling.


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="finetsp")
def finetsp() -> None:
    """Exact bitonic tours and k-opt moves, and a harness that tests their complexity bounds.

    \b
    Examples:
      finetsp solve berlin52.tsp
      finetsp reproduce --preset smoke
    """


for command in (reproduce, list_experiments, generate, plot, table, compare, fit, solve, improve, check, step):
    finetsp.add_command(command)


def main() -> None:
    """Exit with 0 when done, 1 for a failed check, and 2, after one line, for bad input."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    listen_to_readers()
    try:
        status = finetsp.main(prog_name="finetsp", standalone_mode=False)
        sys.stdout.flush()
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        status = BAD_INPUT
    except (InputError, click.ClickException, MemoryError) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        message = f"{message} {UPGRADING}" if isinstance(error, click.NoSuchOption) else message
        message = f"out of memory. {message}" if isinstance(error, MemoryError) else message
        say(f"finetsp: {' '.join(message.splitlines())}", err=True)
        status = BAD_INPUT
    except click.Abort:
        status = INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = BROKEN_PIPE
    except OSError as error:
        if not is_disk_full(error):
            raise
        with suppress(OSError):  # The message may be bound for the same disk.
            say(DISK_FULL, err=True)
        status = BAD_INPUT
    sys.exit(status or 0)

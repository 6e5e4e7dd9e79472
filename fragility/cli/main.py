"""The ``fragility`` command: its subcommands, and how errors and warnings reach the user."""

import atexit
import gc
import io
import os
import sys
import warnings
from importlib import import_module
from typing import Annotated, Any

import typer

from fragility._installation import check_kernels
from fragility._version import __version__
from fragility.errors import InputError, InputWarning

INTERRUPTED = 130  # the status into which Typer turns Ctrl-C

# In the order of a user's work. Each is the function of that name in the module of that name.
COMMANDS = {
    "init": "Write an example study or inventory to start from.",
    "check": "Validate a study and print its periods and size.",
    "run": "Run a study and print its damage probability matrix.",
    "report": "Redo the tables and plots from stored samples.",
    "export": "Write a result for another program or a paper.",
    "risk": "Give annual rates and losses from a hazard curve.",
    "variants": "Weigh retrofits or ages against the bridge as built.",
    "compare": "Run the same analyses through two models.",
    "portfolio": "Screen, rank and analyse an inventory of bridges.",
    "record": "Describe an accelerogram.",
    "select": "Choose and scale records to match a target spectrum.",
    "modes": "Print periods and mode shapes, or fit the bearings.",
    "history": "Run one time history in full.",
    "section": "Print a pier's moment-curvature points.",
    "capacities": "Print the drifts at which piers reach each damage state.",
    "pushover": "Push the piers or the bridge to their limit states.",
    "cyclic": "Move a pier through a history of displacements.",
    "fit": "Fit curves to counts or field observations.",
    "abaqus": "Export the bridge as an ABAQUS beam model.",
}

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for name, summary in COMMANDS.items():
    app.command(short_help=summary)(getattr(import_module(f"fragility.cli.{name}"), name))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"fragility {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """How likely is a reinforced-concrete bridge to be damaged by an earthquake of a given size?

    Start with `fragility run warth`. Exit status: 0 on success, 2 for bad input, 1 for anything else.
    """


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:  # the process is ours. Imports make many objects and little garbage, and all goes at exit
        gc.set_threshold(500_000, 20, 100)
        atexit.register(gc.freeze)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and its idle threads spin
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    with warnings.catch_warnings():
        warnings.simplefilter("default", InputWarning)
        warnings.showwarning = _show_warning
        try:
            check_kernels()
            app(arguments, prog_name="fragility")
        except (KeyboardInterrupt, SystemExit) as stop:
            if getattr(stop, "code", INTERRUPTED) != INTERRUPTED:
                raise
            print(
                "\nInterrupted. A run keeps its finished work: repeat the command to resume.",
                file=sys.stderr,
                flush=True,
            )
            os._exit(1)  # without waiting for threads that are still inside a kernel
        except (InputError, ArithmeticError, OSError, ImportError, MemoryError) as error:
            print(f"Error: {str(error) or 'out of memory'}", file=sys.stderr)
            sys.exit(2 if isinstance(error, InputError) else 1)

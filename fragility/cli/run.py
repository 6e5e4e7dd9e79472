"""``fragility run``"""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from fragility.cli.common import JobsOption, OverwriteOption, SchedulerOption, StudyArgument, open_study, print_matrix


def run(
    study: StudyArgument,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="The result folder. [default: a new one]")] = None,
    samples: Annotated[
        int | None, typer.Option(metavar="N", help="Samples per level, in place of the study's.")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="S", help="The seed, in place of the study's.")] = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    overwrite: OverwriteOption = False,
) -> None:
    """Run a study and print its damage probability matrix. After an interruption, the same command resumes."""
    from fragility.compiling import compiling_meanwhile
    from fragility.study.bridge import model_of
    from fragility.study.run.runner import Run

    changes = {"analysis.samples": samples, "analysis.seed": seed}
    loaded = open_study(study).replace({key: value for key, value in changes.items() if value is not None})
    spare_core = scheduler is None and jobs != 1
    with compiling_meanwhile(model_of(loaded).compile) if spare_core else nullcontext():
        attempt = Run(loaded, jobs, progress=True, scheduler=scheduler)
        out = out or attempt.free_folder(f"{Path(study).stem}-results")
        print_matrix(attempt.into(out, overwrite))
    print(f"Results are in {out}", file=sys.stderr)

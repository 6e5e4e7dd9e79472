"""Cutting a plan into chunks of samples, and analysing them on several cores while showing progress."""

import math
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

import joblib
import numpy as np
import pyarrow as pa
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from fragility.errors import InputError
from fragility.models.protocol import STATUSES, outcomes
from fragility.structure.batch import Bridges
from fragility.study.plan import Plan
from fragility.study.size import samples_at_once

SECONDS_PER_CHUNK = 0.5  # roughly: the most work that an interruption loses per core
COMPILING = "Compiling the kernels. This happens once and can take half a minute."

Value = TypeVar("Value")


def check_cores(jobs: int | None, scheduler: object) -> None:
    if jobs is not None and jobs < 1 and jobs != -1:
        raise InputError(f"jobs: {jobs} is not a number of cores. Give 1 or more, or none to use all.")
    if jobs is not None and scheduler is not None:
        raise InputError("jobs: has no effect with a scheduler, whose workers set the cores. Leave one out.")


def local_cores(jobs: int | None) -> int:
    return int(joblib.effective_n_jobs(jobs or -1))


def chunks(plan: Plan, cores: int, done: Sequence[range] = ()) -> list[range]:
    """The samples not ``done``, in runs. All levels of a sample stay together, so results do not depend on these."""
    count = plan.bridges.size
    steps = np.mean([record.npts for record in plan.suite.records]) * plan.bridges.bases * plan.levels.shape[1]
    most = samples_at_once(plan.bridges.bases, plan.levels.shape[1])
    timely = SECONDS_PER_CHUNK / (steps * plan.seconds_per_step)
    # Lanes idle at the end of a chunk, so it is worth a longer one to fill them.
    longest = max(1, min(int(max(timely, min(4 * plan.lanes, 4 * timely) * (plan.lanes > 1))), most))
    rounds = math.ceil(count / (cores * longest))  # each chunk has a fixed cost, so they are as few as share out evenly
    size = math.ceil(count / (cores * rounds))
    gaps = zip([0, *(samples.stop for samples in done)], [*(samples.start for samples in done), count], strict=True)
    return [range(first, min(first + size, stop)) for start, stop in gaps for first in range(start, stop, size)]


def analyse_chunk(plan: Plan, samples: range) -> tuple[range, pa.Table]:
    """The rows of ``samples.parquet`` for some samples, with their capacities, which ``set_apart`` takes out."""
    rows = slice(samples.start, samples.stop)
    bridges, scales, names = plan.bridges.rows(rows), plan.scales[rows], plan.names(rows)
    responses = _responses(plan, bridges, rows)
    status, cause = outcomes(responses)
    sample = np.repeat(np.arange(bridges.size), scales.shape[1])
    columns = {
        "sample": samples.start + sample,
        "level": plan.levels[rows].ravel(),
        "record": pa.array(names.ravel(), pa.string()).take(np.arange(sample.size) if plan.by_level else sample),
        "scale": scales.ravel(),
        "status": pa.array(STATUSES).take(status.ravel()),
        "cause": pa.array(cause.ravel(), pa.string()),
        **{key: values[sample] for key, values in plan.design.table(bridges).items()},
        **{name: values.ravel() for name, values in responses.items()},
    }
    table = pa.table(columns)
    return samples, plan.capacities.added(table, bridges, samples.start) if plan.capacities else table


def _responses(plan: Plan, bridges: Bridges, rows: slice) -> dict[str, np.ndarray]:
    """By sample and level. A model scales one motion to all the levels that it is given."""
    scales = plan.scales[rows]
    if not plan.by_level:
        return plan.model.analyse(bridges, plan.suite.shaking(plan.chosen[rows], scales))
    each = [
        plan.model.analyse(bridges, plan.suite.shaking(plan.chosen_at(k, rows), scales[:, k : k + 1].copy()))
        for k in range(scales.shape[1])
    ]
    return {name: np.concatenate([found[name] for found in each], axis=1) for name in each[0]}


def analyse_locally(plan: Plan, pending: Sequence[range], jobs: int | None) -> Iterator[tuple[range, pa.Table]]:
    """The chunks' tables, as they finish."""
    return on_threads((partial(analyse_chunk, plan, samples) for samples in pending), jobs)


def on_threads(calls: Iterable[Callable[[], Value]], jobs: int | None) -> Iterator[Value]:
    """What the calls return, as they finish on ``jobs`` cores."""
    if local_cores(jobs) == 1:
        return (interruptible(call) for call in calls)
    parallel = joblib.Parallel(n_jobs=jobs or -1, prefer="threads", batch_size=1, return_as="generator_unordered")
    return parallel(joblib.delayed(call)() for call in calls)


def interruptible(call: Callable[[], Value]) -> Value:
    """Call compiled code on another thread, so that this one can answer Ctrl-C."""
    future: Future[Value] = Future()

    def work() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(0.2)
    return future.result()


def say(message: str, shown: bool = True) -> None:
    if shown:
        Console(stderr=True, soft_wrap=True).print(message, markup=False, highlight=False)


@contextmanager
def progress_bar(total: int, done: int, shown: bool) -> Iterator[Callable[[int], None]]:
    """Yields a function to call with each count of newly finished analyses."""
    columns = ("Analyses", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), "left")
    with Progress(*columns, console=Console(stderr=True), disable=not shown, redirect_stdout=False) as bar:
        task = bar.add_task("", total=total, completed=done)
        yield lambda count: bar.advance(task, count)

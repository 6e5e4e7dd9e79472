"""Running a study: in memory, or into a result folder that survives any interruption."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

import pyarrow as pa

from fragility.errors import InputError, notify
from fragility.files import checksum, claimed, free_folder, remove_set, require_unlocked
from fragility.models.protocol import STATUSES
from fragility.study.plan import MotionCache, Plan, checked_plan
from fragility.study.report.folder import REPORT_FILES, RESULT_FILES, write_report
from fragility.study.result import Result
from fragility.study.run.blas import one_blas_thread
from fragility.study.run.chunks import ChunkStore
from fragility.study.run.cluster.connection import Cluster, connected
from fragility.study.run.description import describe_run, earlier_run, fingerprint
from fragility.study.run.execution import (
    COMPILING,
    analyse_locally,
    check_cores,
    chunks,
    interruptible,
    local_cores,
    progress_bar,
    say,
)
from fragility.study.run.pilot import with_levels
from fragility.study.size import require_room_for_results
from fragility.study.store import DESCRIPTION, SAMPLES, Samples, checksums, read_description, write_description
from fragility.study.tables.collection import Tables

CLUSTER_CORES = 8  # assumed in cutting a small study into chunks
CURVES_PLOT = "fragility.output.plots.curves"  # matplotlib loads while the kernels work


@dataclass
class Run:
    """One attempt at a study."""

    study: Tables
    jobs: int | None = None
    progress: bool = False
    scheduler: Any = None  # an address or a distributed.Client
    motions: MotionCache | None = None  # of other runs that meet the same motions
    timings: dict[str, float] = field(default_factory=dict)
    pilot: dict[str, Any] = field(default_factory=dict)  # what run.json says of one that has placed the levels already
    plan: Plan = field(init=False)
    info: dict[str, Any] = field(init=False)

    def __post_init__(self) -> None:
        check_cores(self.jobs, self.scheduler)
        with self._timing("prepare"), one_blas_thread():
            motions = self.motions or MotionCache()
            ((self.study, pilot),) = with_levels([self.study], motions, pilot_analyser(self.jobs, self.progress))
            self.plan = checked_plan(self.study, motions)
            self.info = describe_run(self.study, self.plan) | self.pilot | pilot
        if pilot:
            levels = ", ".join(f"{level:g}" for level in self.plan.asked or ())
            say(f"The pilot placed the levels at {levels} {self.plan.intensity.unit}.", self.progress)

    def in_memory(self) -> Result:
        require_room_for_results(self.study)
        tables: dict[int, pa.Table] = {}
        with self._cluster() as cluster:
            self._analyse(cluster, (), lambda samples, table: tables.__setitem__(samples.start, table))
        samples = Samples.of_chunks(pa.concat_tables([tables[start] for start in sorted(tables)]))
        return Result(samples, self._finished(samples))

    def into(self, folder: Path, overwrite: bool) -> Result:
        """Write the folder, going on from whatever part of this same run it holds."""
        with claimed(folder, lambda _: overwrite or earlier_run(folder, self.info)):
            store = ChunkStore(folder, fingerprint(self.info))
            earlier = None if overwrite else earlier_run(folder, self.info)
            if earlier and earlier["complete"] and _intact(folder, earlier):
                say(f"{folder} already holds this run's samples.", self.progress)
                if (retold := _retold(earlier, self.info)) != {"caveats": []} | earlier:
                    write_description(folder, retold)
            else:
                require_unlocked(folder / name for name in RESULT_FILES)
                with self._cluster() as cluster:  # first, so that a wrong address discards nothing
                    if overwrite:
                        _discard_run(folder, store)
                    write_description(folder, self.info)
                    threading.Thread(target=import_module, args=[CURVES_PLOT], daemon=True).start()
                    self._analyse(cluster, store.recover(), store.add)
                with self._timing("store"):
                    digests = checksums(folder, capacities=store.join(folder))
                write_description(folder, self._finished(Samples(folder / SAMPLES)) | digests)
            store.clear()
            info = read_description(folder)
            result = Result(Samples.of_folder(folder, info), info, folder)
            write_report(result._statistics(), folder, own=True)
        return result

    def free_folder(self, name: str) -> Path:
        """NAME, NAME-2 …: the first that holds this run unfinished and idle, or else the first that is vacant."""

        def check(folder: Path) -> None:
            if _reported(folder, earlier_run(folder, self.info)):
                raise InputError(f"{folder} holds this run, finished.")

        return free_folder(name, check)

    def _cluster(self) -> AbstractContextManager[Cluster | None]:
        return nullcontext() if self.scheduler is None else connected(self.scheduler)

    def _analyse(self, cluster: Cluster | None, done: Sequence[range], keep: Callable[[range, pa.Table], None]) -> None:
        plan = self.plan
        finished = sum(map(len, done)) * plan.levels.shape[1]
        if finished:
            say(f"Resuming: {finished:,} of {plan.analyses:,} analyses are done.", self.progress)
        with self._timing("compile"):
            if cluster is None:
                interruptible(lambda: plan.model.compile(lambda: say(COMPILING, self.progress)))
        pending = chunks(plan, CLUSTER_CORES if cluster else local_cores(self.jobs), done)
        with (
            self._timing("analyse"),
            one_blas_thread(),
            progress_bar(plan.analyses, finished, self.progress) as advance,
            closing(cluster.analyse(plan, pending))
            if cluster
            else nullcontext(analyse_locally(plan, pending, self.jobs)) as tables,
        ):
            for samples, table in tables:
                keep(samples, table)
                advance(table.num_rows)

    def _finished(self, samples: Samples) -> dict[str, Any]:
        counts = Counter(samples.select(["status"])["status"].value_counts().to_dict())
        if counts["failed"]:
            notify(f"The solver gave up on {counts['failed']:,} analyses. They are kept, and counted as collapsed.")
        return self.info | {"complete": True, "counts": {s: int(counts[s]) for s in STATUSES}, "timings": self.timings}

    @contextmanager
    def _timing(self, name: str) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self.timings[name] = round(time.perf_counter() - started, 4)


def pilot_analyser(jobs: int | None, progress: bool) -> Callable[[Plan], pa.Table]:
    """A pilot is small, so it runs on this machine, even if the run goes to a cluster."""

    def analyse(plan: Plan) -> pa.Table:
        say(f"Pilot: {', '.join(f'{level:.3g}' for level in plan.asked or ())} {plan.intensity.unit}", progress)
        interruptible(lambda: plan.model.compile(lambda: say(COMPILING, progress)))
        tables = sorted(analyse_locally(plan, chunks(plan, local_cores(jobs)), jobs), key=lambda chunk: chunk[0].start)
        return pa.concat_tables(table for _, table in tables)

    return analyse


def _retold(earlier: dict[str, Any], current: dict[str, Any]) -> dict[str, Any]:
    """The description of the same run, with what may differ as it changes no sample: caveats and ``[report]``."""
    study = {name: table for name, table in earlier["study"].items() if name != "report"}
    if "report" in current["study"]:
        study["report"] = current["study"]["report"]
    return earlier | {"study": study, "caveats": current["caveats"]}


def _intact(folder: Path, description: dict[str, Any]) -> bool:
    path = folder / SAMPLES
    if path.is_file() and checksum(path) == description.get("samples_sha256"):
        return True
    notify(f"{path} is missing or damaged. The samples are analysed again.")
    return False


def _reported(folder: Path, description: dict[str, Any] | None) -> bool:
    return bool(description and description["complete"]) and (folder / REPORT_FILES[-1]).exists()


def _discard_run(folder: Path, store: ChunkStore) -> None:
    """Remove what an earlier run wrote, and nothing else."""
    with suppress(InputError):
        read_description(folder)
        remove_set(folder, [name for name in RESULT_FILES if name != DESCRIPTION])
    store.clear()

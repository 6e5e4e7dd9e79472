"""A study for each chosen bridge, on this machine's cores or on a cluster. Only the curves stay in memory."""

import hashlib
import json
import re
import threading
from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import asdict, dataclass, field, replace
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from fragility.analyses.risk.risk import count_states
from fragility.errors import Problems
from fragility.files import make_folder, replacing
from fragility.motions.record import Record
from fragility.motions.settings import Motion
from fragility.motions.suite import Suite
from fragility.portfolio.inventory.inventory import Inventory
from fragility.portfolio.notices import BridgeWarnings, cause_of
from fragility.stats.curves.curve_set import CurveSet
from fragility.stats.risk.convolution import Counted
from fragility.study.bridge import nominal_bridge
from fragility.study.carried import carrying, set_apart
from fragility.study.caveats import run_caveats
from fragility.study.levels import settled
from fragility.study.plan import KEPT, MotionCache, Plan, checked_plan
from fragility.study.result import Result
from fragility.study.run.blas import one_blas_thread
from fragility.study.run.cluster.connection import Cluster
from fragility.study.run.description import (
    describe_capacities,
    describe_motions,
    describe_spectra,
    fingerprint,
    package_versions,
)
from fragility.study.run.execution import COMPILING, analyse_chunk, on_threads, progress_bar, say
from fragility.study.run.pilot import with_levels
from fragility.study.size import samples_at_once
from fragility.study.store import Samples
from fragility.study.study import Study
from fragility.study.tables.analysis import AUTO

FACTS = b"fragility"  # the key in a table's metadata: its inputs, its intensity measure, its warnings and its caveats

Task = tuple[str, Study]  # under its digest
Outcome = tuple[str, pa.Table | str]  # the samples, or why there are none
Planned = tuple[Plan, list[str]]  # with its warnings

_planning = threading.Lock()  # on a worker, whose threads would otherwise catch each other's warnings
_STORED = re.compile(r"(\.partial-)?[0-9a-f]{32}\.parquet")


@dataclass(frozen=True)
class SampleStore:
    """A folder with the samples of each bridge, under the digest of all that decides them.

    Their capacities are in a file of the same name in the folder ``capacities`` beside it.
    """

    path: Path

    def load(self, digest: str) -> pa.Table | None:
        """None if there are no samples, or the file is damaged. Lost capacities are worked out again when needed."""
        samples, capacities = (_read(folder / f"{digest}.parquet") for folder in self._folders)
        return samples if samples is None or capacities is None else carrying(samples, capacities)

    def save(self, digest: str, table: pa.Table) -> None:
        for folder, part in zip(self._folders, set_apart(table), strict=True):
            if part is not None:
                make_folder(folder)
                with replacing(folder / f"{digest}.parquet", durable=True) as path:
                    pq.write_table(part, path, compression="zstd", use_dictionary=False, write_page_checksum=True)

    def clear(self) -> None:
        """Remove the samples, and no other file."""
        for folder in self._folders:
            for path in folder.glob("*.parquet"):
                if _STORED.fullmatch(path.name):
                    path.unlink()

    @property
    def _folders(self) -> tuple[Path, Path]:
        return self.path, self.path.with_name("capacities")


def _read(path: Path) -> pa.Table | None:
    with suppress(OSError, pa.ArrowException), pq.ParquetFile(path, page_checksum_verification=True) as file:
        return file.read(use_threads=False)
    return None


def _analyse_here(
    tasks: Iterable[Task], motions: MotionCache, notices: BridgeWarnings, jobs: int | None, announce: Callable[[], None]
) -> Generator[Outcome, None, None]:
    """The outcomes as they finish. ``notices`` is gathering, and ``announce`` tells of compiling."""
    analyse = partial(_analyse, partial(_plan, motions, notices), announce)
    yield from on_threads((partial(analyse, *task) for task in tasks), jobs)


def _analyse_on_cluster(cluster: Cluster, tasks: list[Task], motions: MotionCache) -> Generator[Outcome, None, None]:
    """Workers read no files. Each fetches the first bridge's records once, and other records come with their task."""
    suites = [_suite_of(study, motions) for _, study in tasks]
    common = suites[0].records
    suites = [replace(suite, records=()) if suite.records == common else suite for suite in suites]
    return cluster.map(_on_worker, common, zip(tasks, suites, strict=True))


def _suite_of(study: Study, motions: MotionCache) -> Suite:
    assert study.motion is not None
    return motions.suite(study.motion, nominal_bridge(study, Problems()).bases, study._folder, study.analysis.seed)


class _SentMotions(MotionCache):
    """Gives a worker the suite that came with its task."""

    def __init__(self, suite: Suite) -> None:
        super().__init__()
        self._suite = suite

    def suite(self, motion: Motion, piers: int, folder: Path, seed: int) -> Suite:
        return self._suite


def _on_worker(common: tuple[Record, ...], item: tuple[Task, Suite]) -> Outcome:
    task, suite = item

    def plan(study: Study) -> Planned:
        with _planning, (notices := BridgeWarnings()).gathering():
            return _plan(_SentMotions(replace(suite, records=suite.records or common)), notices, study)

    return _analyse(plan, lambda: None, *task)


def _plan(motions: MotionCache, notices: BridgeWarnings, study: Study) -> Planned:
    with notices.caught() as warned:
        ((placed, pilot),) = with_levels([study], motions, _table_of)
        plan = checked_plan(placed, motions)
        remarks = pilot["pilot"]["remarks"] if pilot else []
        return plan, [text.removeprefix(study._origin) for text in dict.fromkeys([*warned, *remarks])]


def _table_of(plan: Plan) -> pa.Table:
    samples, most = range(plan.bridges.size), samples_at_once(plan.bridges.bases, plan.levels.shape[1])
    return pa.concat_tables(analyse_chunk(plan, samples[k : k + most])[1] for k in samples[::most])


def _analyse(planner: Callable[[Study], Planned], announce: Callable[[], None], digest: str, study: Study) -> Outcome:
    try:
        plan, warned = planner(study)
        caveats = run_caveats(study, plan)
        plan.model.compile(announce)
        table = _table_of(plan)
    except Exception as error:
        return digest, cause_of(error, study._origin)
    inputs = list(plan.design.table(plan.bridges.rows(slice(1))))
    facts = {"inputs": inputs, "intensity": asdict(plan.intensity), "warnings": warned, "caveats": caveats}
    facts |= describe_capacities(plan) | describe_motions(plan.suite)
    return digest, table.replace_schema_metadata({FACTS: json.dumps(facts)})


class Fragility(NamedTuple):
    """What is kept of a bridge's study: its curves, its counted probabilities and the number of analyses."""

    curves: CurveSet
    counted: Counted
    analyses: int


@dataclass(eq=False)
class MonteCarlo:
    """``found`` and ``failed`` are by position in the inventory. Bridges with one digest share their analyses."""

    inventory: Inventory
    notices: BridgeWarnings
    progress: bool = False
    store: SampleStore | None = None
    motions: MotionCache = field(default_factory=MotionCache)
    found: dict[int, Fragility] = field(default_factory=dict)
    failed: dict[int, str] = field(default_factory=dict)
    reused: int = 0
    _versions: dict[str, str] = field(default_factory=package_versions)
    _spectra: Callable[[tuple[Record, ...]], dict] = field(default_factory=lambda: lru_cache(KEPT)(describe_spectra))
    _pending: dict[str, dict[int, Study]] = field(default_factory=lambda: defaultdict(dict))

    def run(self, positions: Iterable[int], jobs: int | None, cluster: Cluster | None) -> None:
        for position in positions:
            with self._attempt(position):
                self._reuse_or_queue(position)
        if self.reused:
            say(f"The stored analyses of {self.reused:,} bridges are used again.", self.progress)
        tasks = [(digest, next(iter(studies.values()))) for digest, studies in self._pending.items()]
        if not tasks:
            return
        sizes = {digest: _size(study) for digest, study in tasks}
        if cluster:
            outcomes = _analyse_on_cluster(cluster, tasks, self.motions)
        else:
            announce_once = cache(lambda: say(COMPILING, self.progress))
            outcomes = _analyse_here(tasks, self.motions, self.notices, jobs, announce_once)
        with progress_bar(sum(sizes.values()), 0, self.progress) as advance, one_blas_thread(), closing(outcomes):
            for digest, table in outcomes:
                advance(sizes[digest])
                if isinstance(table, str):
                    self.failed |= dict.fromkeys(self._pending[digest], table)
                    continue
                if self.store:
                    self.store.save(digest, table)
                for position, study in self._pending[digest].items():
                    with self._attempt(position):
                        self._fit(position, study, table)

    def _reuse_or_queue(self, position: int) -> None:
        """Fit the stored analyses of a bridge, or else queue it."""
        study = self.inventory.study(position)
        digest = self._digest(study)
        if self.store and (table := self.store.load(digest)) is not None:
            self._fit(position, study, table)
            self.reused += 1
        else:
            self._pending[digest][position] = study

    def _digest(self, study: Study) -> str:
        """Records count by their contents. The name changes no sample, nor do the states unless they place levels."""
        suite = _suite_of(study, self.motions)
        idle = ("name",) if study.analysis.levels == AUTO else ("name", "damage")
        deciding = {key: table for key, table in study._as_run().items() if key not in idle}
        deciding["motion"] |= {key: "given" for key in ("records", "pairs", "supports") if key in deciding["motion"]}
        run = {"study": deciding, "versions": self._versions, "records": self.motions.checksums(suite.records)}
        return hashlib.sha256(fingerprint(run | describe_motions(suite))).hexdigest()[:32]

    def _fit(self, position: int, study: Study, table: pa.Table) -> None:
        facts, samples = json.loads(table.schema.metadata[FACTS]), Samples.of_chunks(table)
        info = facts | {"study": settled(study)._as_run(), "seed": study.analysis.seed}
        records = _suite_of(study, self.motions).records
        info |= {"records": self.motions.checksums(records), "spectra": self._spectra(records)}
        result = Result(samples, info)
        curves, statuses = result.curves(), samples.column("status")
        self.found[position] = Fragility(curves, count_states(result, curves), len(statuses))
        self.notices.add(self._id(position), *facts["warnings"])
        if gave_up := int((statuses == "failed").sum()):
            self.notices.add(self._id(position), f"The solver gave up on {gave_up:,} analyses, counted as collapsed.")

    def _id(self, position: int) -> str:
        return self.inventory.table["id"].iloc[position]

    @contextmanager
    def _attempt(self, position: int) -> Iterator[None]:
        """Whatever goes wrong in the block is the fault of this bridge only."""
        with self.notices.caught() as warned:
            try:
                yield
            except Exception as error:
                self.failed[position] = cause_of(error)
        self.notices.add(self._id(position), *warned)


def _size(study: Study) -> int:
    return study.analysis.samples * settled(study).analysis._per_sample

"""The motions of a study, read or generated, and ready to be dealt out to its samples."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fragility.errors import InputError, Problems, notify
from fragility.motions.lists import Listed, listed_motions, lists_of
from fragility.motions.pairing import paired
from fragility.motions.record import Record, check_points
from fragility.motions.selection.library import Library
from fragility.motions.settings import Family, Motion, RecordList, Sine, Source, Synthetic
from fragility.motions.synthesis.sine import sine_record
from fragility.motions.synthesis.size import check_size
from fragility.motions.synthesis.synthetic import check_arguments, check_room, records_for
from fragility.motions.targets.site import site_spectrum


class Shaking(NamedTuple):
    """What a model needs to shake a batch of bridges."""

    ground: np.ndarray  # all records end to end, m/s²
    start: np.ndarray  # where each pier's record starts, by sample and pier; then those of second components
    points: np.ndarray  # by sample
    dt: np.ndarray  # s, by sample
    scales: np.ndarray  # by sample and level


@dataclass(frozen=True, eq=False)
class Suite:
    """``members[k, i]`` is the index in ``records`` of motion k at pier i. A motion has one step and length.

    Each run of ``family_size`` motions is one set of supports, within which every pier draws its own member.
    With two components, ``members`` has a second block of columns for the second.

    With ``levels``, each motion belongs to one level, and a sample meets another motion at each: see ``by_level``.
    ``factors`` are scale factors that came with the motions. A cloud applies them, and so does a motion's own level.
    """

    records: tuple[Record, ...]
    members: np.ndarray
    family_size: int = 1
    components: int = 1
    not_made: int = 0  # how many more motions the study has
    levels: np.ndarray | None = None  # by motion, in the unit of the study's levels
    factors: np.ndarray | None = None  # by motion; NaN where none is given

    @classmethod
    def by_level(cls, sets: Mapping[float, "Suite"]) -> "Suite":
        """One suite from an ordinary one for each level, as multiple-stripe analysis needs.

        The sets may differ in size and share records, but have the same piers and components, and no families of
        supports. A motion is scaled to its level exactly, unless its set has ``factors``: those are applied as they
        are. Statistics take records of one name as the same, and those of different names as independent.
        """
        ordered = [sets[level] for level in sorted(sets)]
        if any(each.family_size > 1 or each.components != ordered[0].components for each in ordered):
            raise InputError("The levels' motions are of different kinds. Give single records at all, or pairs.")
        records = tuple(dict.fromkeys(record for each in ordered for record in each.records))
        place = {record: k for k, record in enumerate(records)}
        members = [np.array([place[r] for r in each.records], dtype=np.int32)[each.members] for each in ordered]
        return cls(
            records,
            np.concatenate(members),
            components=ordered[0].components,
            not_made=sum(each.not_made for each in ordered),
            levels=np.repeat(sorted(sets), [len(each) for each in members]),
            factors=np.concatenate([each.given_factors for each in ordered]),
        )

    @property
    def given_factors(self) -> np.ndarray:
        return np.full(len(self.members), np.nan) if self.factors is None else self.factors

    def distinct(self) -> list[tuple[int, ...]]:
        """The record of each component at the first pier, for each motion that differs in those."""
        firsts = self.members[:, :: self.members.shape[1] // self.components]
        return list(dict.fromkeys(map(tuple, firsts.tolist())))

    def assignments(self) -> dict[str, list]:
        """The records, level and factor of each motion, for JSON. Empty if the motions have no levels or factors."""
        given = {"levels": self.levels, "factors": self.factors}
        found: dict[str, list] = {
            key: [None if math.isnan(value) else value for value in values.tolist()]
            for key, values in given.items()
            if values is not None
        }
        return found and {"names": self.names(self.members), **found}

    def set_at(self, level: float | None) -> np.ndarray:
        """The motions that serve a level: those of the nearest that has any. All, if they belong to none."""
        if self.levels is None or level is None:
            return np.arange(len(self.members))
        return np.flatnonzero(self.levels == self.levels[np.abs(np.log(self.levels / level)).argmin()])

    def deal(self, u: np.ndarray, level: float | None) -> np.ndarray:
        """Each sample's motion at a level, from its numbers in (0, 1). Not for families of supports."""
        motions = self.set_at(level)
        return motions[_index_drawn(u[:, -1], len(motions))]

    @property
    def columns(self) -> int:
        """How many random numbers choose a sample's motion."""
        if self.family_size == 1:
            return 1
        piers = self.members.shape[1]
        return piers + 1 if len(self.members) > self.family_size else piers  # one more chooses the set of supports

    def choose(self, u: np.ndarray) -> np.ndarray:
        """Each sample's record at each pier, from its numbers in (0, 1)."""
        motion = _index_drawn(u[:, -1:], len(self.members) // self.family_size) * self.family_size
        if self.family_size > 1:
            motion = motion + _index_drawn(u[:, : self.members.shape[1]], self.family_size)
        return np.take_along_axis(self.members, motion, axis=0)

    def names(self, chosen: np.ndarray) -> list[str]:
        """A name for each sample's motion."""
        return [" + ".join(self.records[k].name for k in dict.fromkeys(row)) for row in chosen.tolist()]

    def shaking(self, chosen: np.ndarray, scales: np.ndarray) -> Shaking:
        """The ``chosen`` records, by sample and pier, with their ``scales`` by sample and level."""
        ground, points, dt = self._packed
        starts, first = np.cumsum(points) - points, chosen[:, 0]
        return Shaking(ground=ground, start=starts[chosen], points=points[first], dt=dt[first], scales=scales)

    @cached_property
    def _packed(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return (
            np.concatenate([record.acceleration for record in self.records]),
            np.array([record.npts for record in self.records]),
            np.array([record.dt for record in self.records]),
        )


def build_suite(motion: Motion, piers: int, folder: Path, seed: int, budget: float = math.inf) -> Suite:
    """Read or generate the motions. Paths are relative to ``folder``.

    Artificial records of more than ``budget`` points are only checked: the first synthetic motions stand for all, and
    the given records for their families. With a budget of 0 nothing is generated.
    """
    if lists := lists_of(motion, folder):
        listed, problems = [], Problems()
        with problems.collect(f"`motion.{'pairs' if motion.pairs else 'records'}`"):
            listed = listed_motions(lists, motion, folder)
        problems.raise_if_any()
        return _listed_suite(listed, piers)
    not_made = motion.synthetic.count - _within(motion.synthetic, budget) if motion.synthetic else 0
    if motion.pairs or (motion.synthetic and motion.synthetic.components == 2):
        records = [record for pair in _aligned(_pairs(motion, folder, seed, budget), "A pair's") for record in pair]
        members = np.arange(len(records), dtype=np.int32).reshape(-1, 2).repeat(piers, axis=1)
        return Suite(tuple(records), members, components=2, not_made=not_made)
    per_pier = _records_per_pier(motion, piers, folder, seed, budget)
    motions = _aligned(zip(*per_pier, strict=False), "The supports'")
    family_size = 1
    if motion.family and motion.family.count and not motion.synthetic:  # a refused study gets here too
        problems, count = Problems(), motion.family.count
        points = [record.npts for together in motions for record in together]
        with problems.collect("`motion.family`"):
            check_size(count, max(1, sum(points)), max(points, default=0))
            if count * sum(points) > budget:
                not_made = len(motions) * (count - 1)
            else:
                motions, family_size = _families(motions, motion.family, seed), count if motion.supports else 1
        problems.raise_if_any()
    records = [record for together in motions for record in together]
    members = np.arange(len(records), dtype=np.int32).reshape(-1, max(1, len(per_pier)))
    members = np.broadcast_to(members[:, :piers], (len(members), piers))
    return Suite(tuple(records), members, family_size, not_made=not_made)


def _listed_suite(listed: list[Listed], piers: int) -> Suite:
    together = _aligned((motion.records for motion in listed), "A pair's")
    place = {record: k for k, record in enumerate(dict.fromkeys(record for each in together for record in each))}
    members = np.array([[place[record] for record in each] for each in together], dtype=np.int32).repeat(piers, axis=1)
    suite = Suite(tuple(place), members, components=len(together[0]), factors=np.array([m.scale for m in listed]))
    return suite if math.isnan(listed[0].level) else replace(suite, levels=np.array([m.level for m in listed]))


def _records_per_pier(motion: Motion, piers: int, folder: Path, seed: int, budget: float) -> list[list[Record]]:
    """The records of each pier, or a single list of those that shake all piers alike."""
    problems = Problems()
    per_pier: list[list[Record]] = []
    if motion.synthetic:
        with problems.collect("`motion.synthetic`"):
            per_pier.append(_synthetic(motion.synthetic, folder, seed, budget))
    if motion.records:
        with problems.collect("`motion.records`"):
            per_pier.append(_gather(motion.records, motion, folder))
    for number, sources in enumerate(motion.supports or (), 1):
        with problems.collect(f"`motion.supports`: pier {number}"):
            per_pier.append(_gather(sources, motion, folder))
    if motion.supports and len(motion.supports) != piers:
        problems.add(
            f"`motion.supports`: has {len(motion.supports)} entries for {piers} piers."
            " Give one per pier. A model in which the abutments move also takes one per support."
        )
    problems.raise_if_any()
    if motion.supports and len({len(records) for records in per_pier}) > 1:
        counts = ", ".join(str(len(records)) for records in per_pier)
        raise InputError(f"`motion.supports`: the piers have {counts} records. Give each the same number.")
    return per_pier


def _pairs(motion: Motion, folder: Path, seed: int, budget: float) -> list[list[Record]]:
    """The two components of each motion."""
    problems, entries = Problems(), motion.pairs or ()
    pairs: list[list[Record]] = []
    if motion.synthetic:
        with problems.collect("`motion.synthetic`"):
            made = _synthetic(motion.synthetic, folder, seed, budget)
            pairs += map(list, zip(made[::2], made[1::2], strict=True))
    for number, entry in enumerate(entries, 1):
        with problems.collect(f"`motion.pairs`: item {number}"):
            if len(entry) == 2:
                pairs.append(_gather(entry, motion, folder))
                if len(pairs[-1]) != 2:
                    raise InputError(f'holds {len(pairs[-1])} records. Name two, picking channels like "FILE#1".')
    if loose := [entry[0] for entry in entries if len(entry) == 1]:
        with problems.collect("`motion.pairs`"):
            pairs += paired(_gather(loose, motion, folder))
    problems.raise_if_any()
    return pairs


def library_of(motion: Motion, folder: Path) -> Library:
    """The ``records`` or ``pairs``, to select from."""
    if lists_of(motion, folder):
        suite = build_suite(motion, 1, folder, 0)
        return Library([[suite.records[k] for k in row] for row in suite.distinct()])
    if motion.pairs:
        return Library(_pairs(motion, folder, 0, 0))
    return Library([[record] for record in _records_per_pier(motion, 1, folder, 0, 0)[0]])


def _index_drawn(u: np.ndarray, count: int) -> np.ndarray:
    """One of ``count`` equally likely indices for each number in (0, 1)."""
    return np.minimum((u * count).astype(np.int32), count - 1)


def _families(motions: list[list[Record]], settings: Family, seed: int) -> list[list[Record]]:
    """Each motion replaced by ``count`` others, with phases of their own for every motion and pier."""
    from fragility.motions.synthesis.family import numbered_family  # loads SciPy

    seed = seed if settings.seed is None else settings.seed
    members: list[list[Record]] = []
    for k, together in enumerate(motions):
        piers = len(together)
        families = [
            numbered_family(record, settings.count, seed, k * piers + i, f"pier{i + 1}-" if piers > 1 else "")
            for i, record in enumerate(together)
        ]
        members += map(list, zip(*families, strict=True))
    return members


def _gather(sources: Sequence[Source], motion: Motion, folder: Path) -> list[Record]:
    from fragility.motions.reading import find_records

    if any(isinstance(source, RecordList) for source in sources):
        raise InputError("a list of records cannot be used here. Name the records' files.")
    records: list[Record] = []
    made = [sine_record(**dict(source)) if isinstance(source, Sine) else source for source in sources]
    for in_memory, group in groupby(made, lambda source: isinstance(source, Record)):
        adjacent: list = list(group)  # paths are read together, so that their records get distinct names
        if in_memory:
            records += adjacent
        else:
            records += find_records(adjacent, folder, units=motion.units, dt=motion.dt, channel=motion.channel)
    return records


def _within(settings: Synthetic, budget: float) -> int:
    """How many synthetic motions to make from a budget of points. Of conditional ones, one stands in for all."""
    if settings.conditional:
        return 1 if budget else 0
    points = settings.components * (round((settings.duration or 20) / settings.dt) + 1)
    return int(min(settings.count, max(1, budget / points))) if budget else 0


def _synthetic(settings: Synthetic, folder: Path, seed: int, budget: float) -> list[Record]:
    count, components, duration, dt = settings.count, settings.components, settings.duration, settings.dt
    seed = seed if settings.seed is None else settings.seed
    problems = Problems()
    with problems.collect():
        check_arguments(count, duration, dt, seed, components)
    with problems.collect():
        site = site_spectrum(settings, folder)
    problems.raise_if_any()
    check_room([site], count, duration, dt, components)
    return records_for(site, count, components, duration, dt, seed, made=_within(settings, budget))


def _aligned(motions: Iterable[Sequence[Record]], whose: str) -> list[list[Record]]:
    """Each motion's records on the finest of their steps, and padded with zeros to the longest."""
    aligned, changed = [], []
    for records in motions:
        if len({(record.dt, record.npts) for record in records}) == 1:
            aligned.append(list(records))
            continue
        dt = min(record.dt for record in records)
        check_points(max(record.duration for record in records) / dt, f"{whose} records, at {dt:g} s")
        resampled = [record if record.dt == dt else record.resampled(dt) for record in records]
        points = max(record.npts for record in resampled)
        aligned.append([Record(r.name, dt, np.pad(r.acceleration, (0, points - r.npts))) for r in resampled])
        if any(record.dt != dt or record.npts < 0.95 * points for record in records):
            changed.append(aligned[-1][0])
    if changed:
        first, *others = changed
        likewise = f" So are those of {len(others):,} more of the motions." if others else ""
        notify(
            f"{whose} records ({first.name}, …) differ in step or length. They are taken to start"
            f" together, interpolated to {first.dt:g} s and padded with zeros to {first.duration:g} s.{likewise}"
        )
    return aligned

"""A result's severity under one [damage] table, from its stored demands and capacities."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from fragility.capacity.components.choices import ERAS, JOINT
from fragility.capacity.components.component import PIER, Component, by_name, component_table
from fragility.capacity.components.severity import COMPLETE, Analyses, Draws, Worst
from fragility.errors import Problems, listed
from fragility.models.responses import SEVERITY
from fragility.stats.curves.components import ANY, BRIDGE
from fragility.stats.curves.demand import Demand
from fragility.stats.states import COMPONENT_STATES
from fragility.structure.batch import Bridges
from fragility.study.bridge import nominal_bridge
from fragility.study.capacities import Deriver, MeanCapacities, severity_columns
from fragility.study.carried import NUMBERS, sampled_components
from fragility.study.store import Samples
from fragility.study.tables.collection import Tables
from fragility.study.tables.damage import Damage

FAILED = "failed analysis"  # governs where the solver gave up


@dataclass(eq=False)
class StoredCapacities:
    """Those of a run. If it stored none, they are worked out from its study and its drawn inputs."""

    samples: Samples
    info: dict[str, Any]

    @property
    def _stored(self) -> bool:
        return self.samples.capacities is not None and "capacities" in self.info

    @cached_property
    def mean(self) -> MeanCapacities:
        if self._stored:
            return MeanCapacities.from_plain(self.info["capacities"])
        return Deriver.of(self._study).mean(self._nominal())

    @cached_property
    def components(self) -> list[Component]:
        """By sample."""
        if not self._stored:
            return Deriver.of(self._study).components(self._bridges())
        assert self.samples.capacities is not None
        table = self.samples.capacities.select(NUMBERS)
        return sampled_components(self.mean.components, {name: table[name].to_numpy() for name in NUMBERS})

    @cached_property
    def _study(self) -> Tables:
        return Tables(**self.info["study"])

    def _nominal(self) -> Bridges:
        return self._study._spec.completed(nominal_bridge(self._study, Problems()))

    def _bridges(self) -> Bridges:
        inputs, nominal = self.info["inputs"], self._nominal()
        table = self.samples.select(["sample", *inputs]).drop_duplicates("sample").sort_values("sample")
        drawn = {}
        for key in set(self._study._random.variables) & set(inputs):
            width = nominal.width(key)
            names = [f"{key}_{k + 1}" for k in range(width)] if f"{key}_1" in inputs else [key] * width
            drawn[key] = table[names].to_numpy(dtype=float)
        return nominal.varied(len(table), drawn)


@dataclass(eq=False)
class Severity:
    capacities: StoredCapacities
    damage: Damage

    @cached_property
    def mean(self) -> list[Component]:
        """In force, at the mean properties. Raises InputError if the choices in ``[damage]`` do not suit the bridge."""
        return self.damage._checked_choice(self.capacities.mean.components)

    @cached_property
    def draws(self) -> Draws:
        samples = len(self.capacities.components[0].scale)
        return Draws(samples, self.capacities.info["seed"], self.damage.capacity_correlation)

    @cached_property
    def analyses(self) -> Analyses:
        samples = self.capacities.samples
        table = samples.select([name for name in ("sample", "status", "cause") if name in samples.columns])
        lost = (table["status"] != "ok").to_numpy()
        return Analyses(
            self.damage._chosen(self.capacities.components),
            normal=self.draws.of,
            column=partial(_response, samples),
            bridge=table["sample"].to_numpy(),
            lost=lost,
            cause=table["cause"][lost].to_numpy() if "cause" in table else None,
        )

    @cached_property
    def worst(self) -> Worst:
        return self.analyses.worst()

    @property
    def columns(self) -> dict[str, np.ndarray]:
        return severity_columns(self.worst)

    @cached_property
    def names(self) -> list[str]:
        """Of the ``columns``."""
        return [SEVERITY.name, *(f"{SEVERITY.name}_{part.number}" for part in self._kinds.get(PIER, ()))]

    def table(self) -> pd.DataFrame:
        return component_table(self.mean)

    def systems(self) -> Iterator[tuple[str, np.ndarray]]:
        """Demand over capacity by analysis and state: of each part, each kind after its parts, and last the bridge.

        A lost analysis has passed every state of every part.
        """
        lost, bridge = self.analyses.lost, np.zeros((len(self.analyses.lost), COMPLETE))
        for kind, parts in groupby(self.analyses.parts(), lambda part: part.kind):
            worst, states = np.zeros_like(bridge), 0
            for part in parts:
                ratios = np.where(lost[:, None], np.inf, part.ratios)
                own, states = worst[:, : ratios.shape[1]], max(states, ratios.shape[1])
                np.maximum(own, ratios, out=own)
                yield part.name, ratios
            yield ANY + kind, worst[:, :states]
            np.maximum(bridge, worst, out=bridge)
        bridge[lost] = np.inf
        yield BRIDGE, bridge

    def demands(self) -> Iterator[Demand]:
        """The bridge's worst ratio of demand to capacity in each state, then each part's demand in each direction."""
        *_, (_, ratios) = self.systems()
        for state, values in zip(COMPONENT_STATES, ratios.T, strict=True):
            yield Demand(BRIDGE, f"demand / {state} capacity", values)
        analyses = self.analyses
        for part in self.capacities.components:
            values = analyses.column(part.column) / part.scale[analyses.bridge]
            name = f"{part.demand} {part.direction}".strip() + (f" ({part.unit})" if part.unit else "")
            yield Demand(part.name, name, np.where(analyses.lost, np.inf, values))

    def governing(self) -> pd.Categorical:
        """The name of the worst part in each analysis."""
        names = [*by_name(self.mean), FAILED]
        failed = self.capacities.samples.select(["status"])["status"] == "failed"
        return pd.Categorical.from_codes(np.where(failed, len(names) - 1, self.worst.governing), pd.Index(names))

    def inputs(self) -> dict[str, np.ndarray]:
        """The draws by analysis, named like the inputs: the mean of each kind, then each of its parts."""
        columns: dict[str, np.ndarray] = {}
        for kind, parts in self._kinds.items():
            own = {f"capacity.{kind}_{part.number}": self.draws.of(part)[self.analyses.bridge] for part in parts}
            columns |= {f"capacity.{kind}": np.mean(list(own.values()), axis=0), **own}
        return columns

    def statement(self) -> str:
        """Where the capacities come from, and how they are correlated."""
        damage = self.damage
        source = "derived from each sample"
        if damage.era:
            source = f"for piers from the California table, era {damage.era} ({ERAS[damage.era]})"
        if damage.capacities:
            source += ", but for those in `damage.capacities`"
        like = [kind for kind, parts in self._kinds.items() if len(parts) > 1]
        values = ", ".join(f"{self.draws.correlation_of(kind):g} between {kind}s" for kind in like)
        basis = "" if damage.capacity_correlation is not None else " (the default)"
        correlation = f" Their correlation is {values}{basis}; unlike kinds are independent." if like else ""
        return f"Capacities are lognormal, {source}. One draw serves all states and directions of a part.{correlation}"

    def caveats(self) -> list[str]:
        derived = any(set(part.states) - set(part.overridden) for part in self.mean if part.kind == PIER)
        found = list(self.capacities.mean.notices) if derived else []
        if not any(part.dispersion.any() for part in self.mean):
            found.append("Every capacity is given a dispersion of 0, so the curves are too steep.")
        return [*found, *self._out_of_reach(), *self._joint_basis()]

    def _out_of_reach(self) -> list[str]:
        """Piers have every state. Without them, or where abutments hold the deck, the worst damage may have none."""
        able = list(dict.fromkeys(f"{part.kind}s" for part in self.mean if len(part.states) == COMPLETE))
        unable = list(dict.fromkeys(f"{part.kind}s" for part in self.mean if len(part.states) < COMPLETE))
        if not able:
            return [
                f"Nothing in this bridge can reach extensive or complete damage, or collapse: its {listed(unable)} stop"
                " at moderate, however far they move. A probability of 0 for those states is not a finding, and losses"
                " leave them out. Judge the movements themselves."
            ]
        if unable and (PIER not in self._kinds or JOINT not in self._kinds):
            return [
                f"Only the {listed(able)} can reach extensive or complete damage. The {listed(unable)} stop at"
                " moderate, however far they move, so judge their movements too."
            ]
        return []

    def _joint_basis(self) -> list[str]:
        joints = self._kinds.get(JOINT, ())
        if self.damage.era or all({"slight", "moderate"} <= set(part.overridden) for part in joints):
            return []
        return [
            "A joint's slight and moderate openings are those of Californian joints of the era that its seat suggests,"
            " so a longer seat raises them too. For a joint built to move further, as on an isolated deck, give"
            " `damage.capacities`."
        ]

    @property
    def _kinds(self) -> dict[str, list[Component]]:
        """One direction of each part, by kind."""
        kinds: dict[str, list[Component]] = {}
        for first, *_ in by_name(self.mean).values():
            kinds.setdefault(first.kind, []).append(first)
        return kinds


def _response(samples: Samples, name: str) -> np.ndarray:
    return samples.column(name).to_numpy(dtype=float)

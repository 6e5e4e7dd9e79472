"""The capacities of a study's components: at its mean properties, and in each sample as a run stores them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from fragility.capacity.components.component import Component
from fragility.capacity.components.severity import Analyses, Draws, Worst
from fragility.errors import InputError
from fragility.models.responses import SEVERITY
from fragility.structure.batch import Bridges
from fragility.study.tables.collection import Tables
from fragility.study.tables.damage import Damage

if TYPE_CHECKING:
    import pyarrow as pa


class MeanCapacities(NamedTuple):
    """Of the bridge at its mean properties, before any choice in ``[damage]``."""

    components: list[Component]
    notices: list[str]

    def to_plain(self) -> dict[str, Any]:
        return {"components": [part.to_plain() for part in self.components], "notices": self.notices}

    @classmethod
    def from_plain(cls, stored: Mapping[str, Any]) -> "MeanCapacities":
        return cls([Component.from_plain(part) for part in stored["components"]], stored["notices"])


@dataclass(frozen=True)
class Deriver:
    """Works out the components of a model's bridges. It needs a section analysis, and so loads the kernels."""

    directions: tuple[str, ...]
    further: Callable[[Bridges], list[Component]]

    @classmethod
    def of(cls, study: Tables) -> "Deriver":
        return cls(study._spec.directions, study._spec.further_components)

    def components(self, bridges: Bridges) -> list[Component]:
        from fragility.capacity.components.piers import drifts_in, pier_components

        with np.errstate(all="ignore"):  # a sample that cannot bend collapses, and needs no capacity
            return [*pier_components(bridges, drifts_in(bridges, self.directions)), *self.further(bridges)]

    def mean(self, bridge: Bridges, origin: str = "") -> MeanCapacities:
        from fragility.capacity.components.piers import drifts_in, pier_components
        from fragility.capacity.drifts import drift_notices

        with np.errstate(all="ignore"):
            drifts = drifts_in(bridge, self.directions)
            components = [*pier_components(bridge, drifts), *self.further(bridge)]
        for part in components:
            if not (np.isfinite(part.median) & (part.median > 0)).all():
                raise InputError(
                    f"{origin}`damage.states`: {part.name} has no capacity {part.direction}. Check its section and its"
                    " axial load with `fragility capacities`, or choose other states."
                )
        return MeanCapacities(components, drift_notices(bridge, drifts) if drifts else [])


@dataclass(frozen=True, eq=False)
class PlannedCapacities:
    """What a run needs in order to add capacities, and any severity, to its analyses."""

    deriver: Deriver
    mean: MeanCapacities
    damage: Damage
    draws: Draws

    def added(self, table: "pa.Table", bridges: Bridges, first: int) -> "pa.Table":
        """The ``table`` of the analyses of some ``bridges``, of which the first is sample ``first``."""
        import pyarrow.compute as pc

        from fragility.study.carried import carrying, sample_table

        components = self.deriver.components(bridges)
        if self.damage._by_components:
            lost = pc.not_equal(table["status"], "ok")
            analyses = Analyses(
                self.damage._chosen(components),
                normal=lambda part: self.draws.of(part)[first : first + bridges.size],
                column=lambda name: table[name].to_numpy(),
                bridge=table["sample"].to_numpy() - first,
                lost=lost.to_numpy(),
                cause=table["cause"].filter(lost).to_numpy(),
            )
            for name, values in severity_columns(analyses.worst()).items():
                table = table.append_column(name, [values])
        return carrying(table, sample_table(components, first))


def planned_capacities(study: Tables, bridge: Bridges) -> PlannedCapacities | None:
    """None if the model has no components, or if the study does not use them and they cannot be worked out."""
    if not study._spec.component_states:
        return None
    deriver, damage = Deriver.of(study), study.damage
    try:
        mean = deriver.mean(bridge, study._origin)
    except InputError:
        if damage._by_components:
            raise
        return None
    if damage._by_components:
        damage._checked_choice(mean.components, study._origin)
    draws = Draws(study.analysis.samples, study.analysis.seed, damage.capacity_correlation)
    return PlannedCapacities(deriver, mean, damage, draws)


def severity_columns(worst: Worst) -> dict[str, np.ndarray]:
    return {SEVERITY.name: worst.severity} | {f"{SEVERITY.name}_{n}": values for n, values in worst.piers.items()}

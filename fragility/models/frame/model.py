"""Time histories, modes and cyclic tests by the frame model."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from fragility.errors import InputError, notify
from fragility.models.dynamics import ground_series
from fragility.models.frame.axial import axial_remarks
from fragility.models.frame.bridge import BridgeAnalysis
from fragility.models.frame.size import mesh_problems
from fragility.models.frame.spec import SCALES, STRUCTURE_DAMAGE
from fragility.models.frame.statics import push_column
from fragility.models.frame.stepping import (
    ASSESSMENTS,
    compile_frame,
)
from fragility.models.protocol import ModeShapes, PierResponse, Trace
from fragility.models.responses import LONGITUDINAL, TRANSVERSE, common_columns, pier_causes
from fragility.motions.suite import Shaking
from fragility.structure.batch import Bridges
from fragility.structure.checks import lacks_steel
from kernels.core.layout import OK

MODE_KINDS = np.array(["along", "across", "vertical", "twist"])  # x, y, z and rx
HEAVY = 0.05  # a further mode is listed if it has this share of the mass along X or Y


@dataclass(frozen=True)
class FrameModel:
    points: int
    # Single bridges, analysed: a plan asks several times, and a long frame takes seconds.
    checked: list[BridgeAnalysis] = field(default_factory=list, init=False, repr=False, compare=False)

    def problems(self, bridges: Bridges, dt: float) -> list[str]:
        problems = lacks_steel(bridges) + mesh_problems(bridges, shaken=dt > 0)
        try:
            if not problems and bridges.size == 1:
                self.checked.append(self._analysis(bridges))
        except InputError as error:
            problems += error.problems
        return problems

    def _analysis(self, bridge: Bridges) -> BridgeAnalysis:
        """Of a single bridge. A study without random properties has only the one that was checked."""
        checked = (analysis for analysis in self.checked if _alike(analysis.bridge, bridge))
        return next(checked, None) or BridgeAnalysis(bridge, self.points)

    def __reduce__(self) -> tuple[type, tuple[int]]:
        """Workers get the model without the matrices that it has checked."""
        return type(self), (self.points,)

    def periods(self, bridges: Bridges) -> np.ndarray:
        return np.array([self._analysis(bridges.rows(slice(k, k + 1))).periods for k in range(bridges.size)])

    def modes(self, bridge: Bridges) -> ModeShapes:
        """Each mode is shown in the direction that has most of its kinetic energy."""
        analysis = self._analysis(bridge)
        system = analysis.system
        periods, vectors = analysis.modes
        heavy = np.flatnonzero(system.mass_ratios(vectors)[:, :2].max(axis=1) >= HEAVY)
        count = max(analysis.mode_count, heavy.max(initial=0) + 1)
        periods, vectors = periods[:count], vectors[:, :count]
        nodal, ratios = system.at_nodes(vectors), system.mass_ratios(vectors)
        ends, each = nodal[:, system.ends].reshape(len(periods), -1, 12), np.arange(len(periods))
        energy = np.einsum("mea,eab,meb->ma", ends, system.mass, ends).reshape(-1, 2, 6).sum(axis=1)
        main = energy[:, : len(MODE_KINDS)].argmax(axis=1)
        shapes = nodal[each, :, main]
        shapes /= shapes[each, np.abs(shapes).argmax(axis=1), None]
        deck = np.concatenate(analysis.layout.frame.members[: bridge.piers + 1])
        places, line = system.places[deck, 0], shapes[:, deck] + 0.0
        return ModeShapes(
            periods=periods,
            shapes=line[:, np.abs(places - bridge.supports()[:, None]).argmin(axis=1)],
            mass_ratios=ratios[each, np.where(MODE_KINDS[main] == "twist", 1, main)],
            directions=MODE_KINDS[main],
            damping=analysis.dampers().ratios_of(system, periods, vectors),
            deck=(places, line),
        )

    def cyclic(self, bridge: Bridges, pier: int, path: np.ndarray, sections: int) -> PierResponse:
        return push_column(bridge, pier, path, self.points)

    def compile(self, announce: Callable[[], None]) -> None:
        compile_frame(announce)

    def analyse(self, bridges: Bridges, shaking: Shaking) -> dict[str, np.ndarray]:
        rows, periods = [], []
        for k in range(bridges.size):
            analysis = self._analysis(bridges.rows(slice(k, k + 1)))
            stepper, own = (
                analysis.stepper(),
                analysis.refined(Shaking(shaking.ground, *(values[k : k + 1] for values in shaking[1:]))),
            )
            rows.append([analysis.responses(analysis.shake(stepper, own, scale, 1)) for scale in shaking.scales[k]])
            periods.append(analysis.periods)
        return _columns(bridges, np.array(periods), rows)

    def trace(self, bridge: Bridges, shaking: Shaking) -> Trace:
        analysis = self._analysis(bridge)
        for sentence in axial_remarks(bridge):
            notify(sentence)
        shaking = analysis.refined(shaking)
        gauged, dt = np.append(analysis.feet, analysis.heads), shaking.dt[0]
        outcome = analysis.shake(analysis.stepper(), shaking, shaking.scales[0, 0], ASSESSMENTS, gauged)
        feet, heads = np.split(outcome.sections, 2, axis=1)
        first = np.searchsorted(analysis.feet, analysis.bases)  # each pier's first column
        shear = np.add.reduceat((feet - heads)[:, :, 1], first, axis=1) / bridge["piers.height"][..., None]
        steps = np.arange(len(outcome.displacements))
        moved = (outcome.displacements - outcome.displacements[0]).reshape(len(steps), -1, 2)
        ground, loss = ground_series(bridge, shaking)[steps], outcome.damage["loss"][:, analysis.bases]
        series = {"damage": loss[np.searchsorted(outcome.assessed, steps)]}
        # A pier's y is the bridge's Y, and its z is −X. Moving towards +y stretches the face at −y.
        for d, suffix, component, sign in ((1, "", 1, -1), (0, "_along", 2, 1)):
            velocity = np.gradient(moved[..., d], dt, axis=0)
            series |= {
                f"ground{suffix}": ground[..., d],
                f"displacement{suffix}": moved[..., d],
                f"velocity{suffix}": velocity,
                f"acceleration{suffix}": np.gradient(velocity, dt, axis=0),
                f"force{suffix}": sign * shear[..., component],
                f"curvature{suffix}": sign * feet[:, first, 0, component],
            }
        responses = _columns(bridge, analysis.periods[None], [[analysis.responses(outcome)]])
        return Trace(steps * dt, series, responses, elements=(analysis, outcome))


def _alike(one: Bridges, other: Bridges) -> bool:
    return (
        replace(one, numbers={}) == replace(other, numbers={})
        and one.numbers.keys() == other.numbers.keys()
        and all(np.array_equal(values, other.numbers[key]) for key, values in one.numbers.items())
    )


def _columns(bridges: Bridges, periods: np.ndarray, rows: list[list[dict[str, np.ndarray]]]) -> dict[str, np.ndarray]:
    """From what ``BridgeAnalysis.responses`` gave for each bridge and level."""
    found = {}
    for name in rows[0][0]:
        found[name] = np.array([[level[name] for level in row] for row in rows])
    survived = found["status"] == OK
    columns = {
        "status": found["status"].astype(np.int8),
        "cause": pier_causes(found["reasons"]),
        **common_columns(
            survived=survived,
            damage=found["D"],
            displacement=found["displacement"],
            height=bridges["piers.height"],
            inertia_ratio=1 - found["D"],
            initial_periods=periods,
            final_periods=found["period"],
        ),
        **LONGITUDINAL.columns(found["longitudinal"]),
        **TRANSVERSE.columns(found["transverse"]),
    }
    for scale in SCALES:
        each = found[scale.name]
        whole = found["whole"] if scale is STRUCTURE_DAMAGE else each.max(-1)
        columns |= scale.columns(each, np.where(survived, whole, 1.0))
    return columns

"""Time histories, modes and pushovers by the force analogy method."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from fragility.capacity.hinge import fallback_notice
from fragility.errors import notify
from fragility.inputs.limits import MAX_SUBSTEPS
from fragility.models.bents import TRACED, WATCHED, bent_causes, bent_columns, bent_damage, bent_series, checked_samples
from fragility.models.dynamics import ground_series, mass_scaled, mode_shapes, subdivided
from fragility.models.force_analogy.pushover import PushedBridge, push_column
from fragility.models.force_analogy.structure import STEPS_PER_PERIOD, TRACED_MODES, Structure, pack, velocities
from fragility.models.lanes import Watched, compile_lanes, run_lanes
from fragility.models.protocol import DIRECTIONS, ModeShapes, PierResponse, Trace
from fragility.models.responses import common_columns
from fragility.motions.suite import Shaking
from fragility.structure.batch import Bridges
from fragility.structure.checks import describe, lacks_steel
from kernels.core.layout import COLLAPSED, OK
from kernels.core.wide import VALUE
from kernels.elements.bent import BENT, PEAKS
from kernels.elements.plastic_hinge import HINGE
from kernels.force_analogy import history as kernel


@dataclass(frozen=True)
class ForceAnalogy:
    points: int  # unused: the backbones come from a section analysis of its own
    told: list[str] = field(default_factory=list, init=False, repr=False, compare=False)  # a plan checks twice

    def problems(self, bridges: Bridges, dt: float) -> list[str]:
        """Beyond the first few, samples are checked only as they are analysed: each needs a section analysis."""
        if problems := lacks_steel(bridges):
            return problems
        if not self.told and (notice := fallback_notice(bridges)):
            self.told.append(notice)
            notify(notice)
        structure = Structure.of(checked_samples(bridges.first_few()))
        buckled, own = np.isinf(structure.periods[:, :1]), structure.own_periods
        if (stiff := dt * STEPS_PER_PERIOD > MAX_SUBSTEPS * own).any():
            advice = "is too stiff to follow at the records' step. Check its size, its rigidity and its mass."
            return [describe("piers.height", stiff, lambda at: f"a pier with a period of {own[at]:.2g} s {advice}")]
        cause = "the bridge buckles under its axial loads alone, or nothing holds it. Stiffen its piers or abutments."
        return [describe("piers.p_delta", buckled, lambda _: cause)] if buckled.any() else []

    def periods(self, bridges: Bridges) -> np.ndarray:
        return Structure.of(bridges).periods

    def modes(self, bridge: Bridges) -> ModeShapes:
        structure, systems = Structure.of(bridge), []
        view, matrix = structure.view, structure.view.stiffness(structure.stiffness)[0]
        for d, direction in enumerate(DIRECTIONS):
            own = np.flatnonzero(view.direction == d)
            at_supports = np.pad(view.dofs[:, d, None] == own, ((1, 1), (0, 0))).astype(float)
            if len(own) > bridge.piers or (direction == "along" and bridge.settings["deck.continuous"]):
                at_supports[[0, -1], [0, -1]] = 1
            mass = view.mass[0, own]
            systems.append((direction, mass_scaled(matrix[np.ix_(own, own)], mass), mass, at_supports))
        return mode_shapes(bridge, systems, fitted=len(np.unique(view.dofs)))

    def pushed(self, bridge: Bridges, direction: str) -> PushedBridge:
        return PushedBridge(bridge, DIRECTIONS.index(direction))

    def cyclic(self, bridge: Bridges, pier: int, path: np.ndarray, sections: int) -> PierResponse:
        return push_column(bridge, pier, path)

    def compile(self, announce: Callable[[], None]) -> None:
        layouts = {"modes": kernel.MODE, "bents": BENT, "peaks": PEAKS, "shapes": VALUE}
        tables = {"participation": VALUE, "hinges": HINGE}
        records = {name: np.zeros((1, 1), layout) for name, layout in layouts.items()}
        records |= {name: np.zeros((1, 1, 1), layout) for name, layout in tables.items()}
        compile_lanes(kernel.analyse, partial(kernel.Members, np.zeros(0, kernel.EXTENT)), records, announce)

    def analyse(self, bridges: Bridges, shaking: Shaking) -> dict[str, np.ndarray]:
        structure = Structure.of(bridges)
        watched = run_lanes(pack(bridges, structure, shaking), shaking.ground, shaking.scales, WATCHED)
        return _columns(bridges, structure, watched)

    def trace(self, bridge: Bridges, shaking: Shaking) -> Trace:
        structure = Structure.of(bridge)
        packed = pack(bridge, structure, shaking)
        watched = run_lanes(packed, shaking.ground, shaking.scales, TRACED | TRACED_MODES, traced=True)
        fine = subdivided(shaking, int(packed.schedules["substeps"][0]))
        time, ground = watched.steps * fine.dt[0], ground_series(bridge, fine)[watched.steps]
        series = bent_series(bridge, structure.bents, watched.trace, time, ground, velocities(structure, watched.trace))
        return Trace(time, series, _columns(bridge, structure, watched))


def _columns(bridges: Bridges, structure: Structure, watched: Watched) -> dict[str, np.ndarray]:
    peaks = watched.shaken["peaks"]
    damage, cause = bent_damage(peaks), bent_causes(structure.bents, peaks)
    left = (1 - damage).swapaxes(0, 1)
    common = common_columns(
        survived=cause == "",
        damage=damage,
        displacement=peaks["displacement"],
        height=bridges["piers.height"],
        inertia_ratio=1 - damage,
        initial_periods=np.nan_to_num(structure.periods),  # finite even for a sample that buckles
        final_periods=np.stack([structure.view.periods(structure.stiffness * share[..., None]) for share in left], 1),
    )
    status = np.where(cause == "", OK, COLLAPSED).astype(np.int8)
    return {"status": status, "cause": cause, **common, **bent_columns(bridges, structure.bents, watched)}

"""A frame under its weight and imposed displacements, and one column of a study pushed in that way."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from fragility.errors import InputError, notify
from fragility.models.frame.columns import FrameColumns
from fragility.models.frame.description import DOFS, FrameDescription
from fragility.models.frame.spec import SPRINGS
from fragility.models.frame.stepping import ASSESSMENTS, Outcome, Stepper
from fragility.models.frame.system import System
from fragility.models.protocol import PierResponse
from fragility.structure.batch import Bridges
from kernels.core.layout import FAILED, OK

PENALTY = 1e5  # the spring that moves a node, over the frame's own diagonal stiffness there
STEPS_PER_LENGTH = 4000  # of the shortest reinforced member
MOST_VALUES = 2e8


class Pulled(NamedTuple):
    outcome: Outcome
    kept: np.ndarray  # the steps at the rows of the path that were reached
    forces: np.ndarray  # N, at those rows and by direction
    reached: np.ndarray  # the step at rest, and at every row of the path


def settle(system: System) -> Outcome:
    return _load(Stepper(system), np.zeros((0, system.size)), np.zeros((1, 0)), ASSESSMENTS)


def pull(
    system: System,
    node: int,
    dofs: list[int],
    rows: np.ndarray,
    step: float | None = None,
    assessments: int = ASSESSMENTS,
) -> Pulled:
    """A stiff spring pulls the node along the path, at most ``step`` m at a time, and its stretch gives the force."""
    equations = system.equation[node, dofs]
    if (equations < 0).any():
        raise InputError(f"Node {node} is fixed in a direction of the path. Move another node, or free this one.")
    if step is None:
        fibred = [part.section.kind is not None for part in system.parts]
        lengths = np.bincount([part.member for part in system.parts], system.elements.length * fibred)
        step = lengths[lengths > 0].min(initial=np.inf) / STEPS_PER_LENGTH
    corners = np.vstack([0 * rows[0], rows])
    parts = np.maximum(np.ceil(np.linalg.norm(np.diff(corners, axis=0), axis=1) / step), 1)
    check_size(system, parts.sum(), "Check that the path is in m, or give a longer `step`.")
    reached = np.append(0, parts.cumsum()).astype(int)
    steps = np.arange(reached[-1] + 1)
    targets = np.column_stack([np.interp(steps, reached, column) for column in corners.T])

    penalty = PENALTY * system.matrix(system.material()).diagonal()[equations]
    patterns = np.where(equations[:, None] == np.arange(system.size), penalty[:, None], 0)
    rest = settle(system).displacements[0, equations]
    stepper = Stepper(system, held=dict(zip(equations, penalty, strict=True)))
    stepper.frame = stepper.frame._replace(weight=system.pattern.by_slot(system.weight + rest @ patterns))
    outcome = _load(stepper, patterns, targets, assessments)
    balanced = len(outcome.displacements) - (1 if outcome.status == FAILED else 0)
    kept = reached[1:][reached[1:] < balanced]
    if outcome.status != OK:
        notify(f"No equilibrium was found on the way to row {len(kept)} of the path, so the results end before it.")
    forces = penalty * (targets[kept] + rest - outcome.displacements[kept][:, equations])
    return Pulled(outcome, kept, forces, reached)


def _load(stepper: Stepper, patterns: np.ndarray, factors: np.ndarray, assessments: int) -> Outcome:
    watched, gauged = np.arange(stepper.system.size), np.arange(stepper.system.fibred.sum())
    return standing(stepper.run(patterns, factors, None, watched, gauged=gauged, assessments=assessments))


def standing(outcome: Outcome) -> Outcome:
    """Refuses the outcome of a frame that fell under gravity alone."""
    if outcome.status != OK and len(outcome.displacements) == 1:
        raise InputError("The frame cannot carry its weight and loads. Check their units, or strengthen it.")
    return outcome


def check_size(system: System, steps: float, remedy: str) -> None:
    if steps * (system.size + 6 * system.fibred.sum()) > MOST_VALUES:
        raise InputError(f"{steps:,.0f} steps of this frame are too many to keep. {remedy}")


def push_column(bridge: Bridges, pier: int, path: np.ndarray, points: int) -> PierResponse:
    """Impose the top displacements ``path`` (m, by row and direction), with all the axial load at the top.

    Rows past a loss of equilibrium are NaN.
    """
    settings, frame = bridge.settings, FrameDescription()
    base, top = frame.node(0, 0, 0), frame.node(0, 0, bridge["piers.height"][0, pier])
    columns = FrameColumns.of(bridge, fixed=np.zeros((bridge.piers, 2), bool))
    section = columns.section(pier, points, unit_weight=0)
    frame.member(base, top, section, elements=settings["frame.pier_elements"], stations=settings["frame.stations"])
    frame.load(top, (0, 0, -bridge.axial_load()[0, pier]))
    springs: list[float | None] = []
    for dof, name in zip(DOFS, SPRINGS, strict=True):
        keys = [f"foundations.{name}_stiffness"]
        if dof in ("rx", "ry"):
            keys.append("piers.base_stiffness")
        springs.append(next((bridge[key][0, pier] / bridge.columns[pier] for key in keys if key in bridge), None))
    for dof, stiffness in zip(DOFS, columns.footing(pier, springs), strict=True):
        if stiffness is None:
            frame.fix(base, dof)
        else:
            frame.spring(base, [stiffness if each == dof else 0.0 for each in DOFS])

    directions = path.shape[1]
    rows = np.pad(path, ((0, 0), (0, 2 - directions))) * [1, -1]  # the section's y and z are Y and −X
    system = System(frame, bridge.p_delta)
    outcome, kept, forces, _ = pull(system, top, [1, 0], rows, assessments=2**62)
    positions = system.position

    def whole(values: np.ndarray) -> np.ndarray:
        return pd.DataFrame(values).reindex(range(len(path))).to_numpy()

    def by_height(values: np.ndarray) -> np.ndarray:
        """The mean of the two sections where elements meet."""
        return whole(pd.DataFrame(values[kept].T).groupby(positions).mean().to_numpy().T)

    return PierResponse(
        whole(forces * [1, -1])[:, :directions],
        np.unique(positions),
        np.stack([by_height(-outcome.sections[:, :, 0, 1 + k]) for k in range(directions)], axis=-1),
        by_height(outcome.damage["loss"]),
    )

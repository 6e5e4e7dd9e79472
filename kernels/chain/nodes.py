"""One step of Newmark's rule for a chain of masses.

Each node's force is linear in its displacement u, so a step is one tridiagonal solve.
"""

import numpy as np

from kernels.core.jit import inlined, inner
from kernels.core.layout import Record, layout
from kernels.core.newmark import next_terms, predicted_velocity, rescaled_terms
from kernels.core.vectors import Truth, Value, bits, larger, where

# What the piers of one sampled bridge share: the record's step and the damping C = a·M + b·K0.
# With modal damping C is given instead, by the main diagonal and those above it; ``diagonals`` counts them.
CASE = layout(floats="dt mass_damping stiffness_damping", integers="points substeps diagonals")

# A degree of freedom, shaken by ``scale`` times the ground. ``damping_term`` and ``inertia_term`` are Newmark's.
# ``pivot`` and ``upper`` are 1/D and Lᵀ of the factored matrix, and ``forward`` is the load after elimination.
# Its pier's force is offset + stiffness·u, exactly so from ``low`` to ``high``.
# Within the narrower ``quiet`` interval the pier needs no attention either. Its bending is u − rocking·force.
NODE = layout(
    floats="displacement damping_term inertia_term neighbour_load predicted trial load forward pivot upper"
    " stiffness offset low high quiet_low quiet_high rocking peak_displacement peak_bending"
    " scale mass spring support_stiffness damping damping_to_next",
    integers="ground_start",
)

DAMPER = layout(floats="damping")  # an entry C[i, i + k] beyond the tridiagonal part, by k and then i


@inner
def reset_nodes(nodes: np.ndarray, bridge: np.ndarray, case: Record, ground: np.ndarray, scale: float) -> None:
    """A chain at rest, in equilibrium with the first value of the ground acceleration."""
    for i in range(len(nodes)):
        node, given = nodes[i], bridge[i]
        node.mass, node.spring, node.support_stiffness = given.mass, given.spring, given.support_stiffness
        stiffness = given.initial_stiffness + given.support_stiffness
        node.damping = case.mass_damping * given.mass + case.stiffness_damping * stiffness
        node.damping_to_next = -case.stiffness_damping * given.spring
        node.ground_start, node.scale = given.ground_start, scale
        node.displacement = node.damping_term = node.neighbour_load = 0.0
        node.inertia_term = -scale * ground[given.ground_start]


@inner
def set_dampers(nodes: np.ndarray, distant: np.ndarray, dampers: np.ndarray, diagonals: int) -> None:
    """Share out ``dampers``, which holds C[i, i + k] by i and k: the tridiagonal part, and the ``distant`` rest."""
    for i in range(len(nodes)):
        nodes[i].damping = dampers[i, 0]
        nodes[i].damping_to_next = dampers[i, 1] if diagonals > 1 else 0.0
        for k in range(2, diagonals):
            distant[(k - 2) * len(nodes) + i].damping = dampers[i, k]


@inner
def stop_nodes(nodes: np.ndarray) -> None:
    """Keep a lane that has no analysis at zero, where its arithmetic can neither overflow nor slow down."""
    for i in range(len(nodes)):
        node = nodes[i]
        node.displacement = node.damping_term = node.inertia_term = node.neighbour_load = 0.0
        node.trial = node.offset = node.scale = node.stiffness = 0.0
        node.mass = 1.0  # so that a lane that was never used has pivots


@inlined
def two_over_dt_of(case: Record) -> float:
    """2/Δt for the case's substeps, 1/s."""
    return 2.0 * case.substeps / case.dt


@inlined
def motion(node: Record, two_over_dt: float) -> tuple[float, float]:
    """The node's velocity and acceleration."""
    return rescaled_terms(node.damping_term, node.inertia_term, node.displacement, two_over_dt, 0.0)


@inner
def change_step(nodes: np.ndarray, old: float, new: float) -> None:
    """Prepare the nodes' terms for steps of another length."""
    for i in range(len(nodes)):
        node = nodes[i]
        node.damping_term, node.inertia_term = rescaled_terms(
            node.damping_term, node.inertia_term, node.displacement, old, new
        )


@inlined
def factorise(nodes: np.ndarray, two_over_dt: float) -> None:
    """Factor the effective stiffness 4M/dt² + 2C/dt + K as L·D·Lᵀ."""
    pivot = squared = 0.0
    for i in range(len(nodes)):
        node = nodes[i]
        diagonal = two_over_dt * (two_over_dt * node.mass + node.damping) + node.support_stiffness + node.stiffness
        beside = two_over_dt * node.damping_to_next - node.spring
        pivot = 1.0 / (diagonal - squared * pivot)
        node.pivot, node.upper = pivot, beside * pivot
        squared = beside * beside


@inlined
def couple(nodes: np.ndarray) -> None:
    """The load that each node takes from its neighbours through the tridiagonal part of C."""
    behind = 0.0
    for i in range(len(nodes) - 1):
        node = nodes[i]
        node.neighbour_load = behind + node.damping_to_next * nodes[i + 1].damping_term
        behind = node.damping_to_next * node.damping_term
    nodes[len(nodes) - 1].neighbour_load = behind


@inlined
def couple_distant(nodes: np.ndarray, distant: np.ndarray, diagonals: int, two_over_dt: float) -> None:
    """After ``couple``, add the load from the rest of C, on the velocities predicted for the step's end.

    That keeps the solve tridiagonal. It is stable while the rest of C is below M/Δt, and at 20 steps a period the whole
    of C is at most 0.63·ζ of that.
    """
    for i in range(len(nodes)):
        node = nodes[i]
        node.predicted = predicted_velocity(node.damping_term, node.inertia_term, node.displacement, two_over_dt)
    for k in range(2, diagonals):
        for i in range(len(nodes) - k):
            near, far = nodes[i], nodes[np.uint64(i + k)]
            damper = distant[np.uint64((k - 2) * len(nodes) + i)].damping
            near.neighbour_load = near.neighbour_load - damper * far.predicted
            far.neighbour_load = far.neighbour_load - damper * near.predicted


@inlined
def start_step(nodes: np.ndarray, ground: np.ndarray, point: int, fraction: float) -> int:
    """Load and solve a step that ends ``fraction`` of the way from record point ``point`` to the next.

    Returns a bit for each lane in which all trial displacements lie in their quiet intervals.
    """
    reduced = upper = trial = 0.0
    for i in range(len(nodes)):
        node = nodes[i]
        at = np.uint64(node.ground_start + point)
        shaking = node.scale * ((1.0 - fraction) * ground[at] + fraction * ground[at + np.uint64(1)])
        inertia_load = node.mass * (node.inertia_term - shaking)
        node.load = inertia_load + (node.damping * node.damping_term + node.neighbour_load)
        reduced, upper = _eliminate(node, reduced, upper)
    quiet = -1
    for i in range(len(nodes) - 1, -1, -1):
        node = nodes[np.uint64(i)]
        node.trial = trial = node.forward - node.upper * trial
        quiet &= quiet_lanes(node)
    return quiet


@inlined
def solve(nodes: np.ndarray, wanted: Truth) -> None:
    """Solve the step again in the ``wanted`` lanes, after a node's linearisation has changed."""
    reduced = upper = trial = 0.0
    for i in range(len(nodes)):
        reduced, upper = _eliminate(nodes[i], reduced, upper)
    for i in range(len(nodes) - 1, -1, -1):
        node = nodes[np.uint64(i)]
        trial = node.forward - node.upper * trial
        node.trial = where(wanted, trial, node.trial)


@inlined
def quiet_lanes(node: Record) -> int:
    return bits((node.quiet_low <= node.trial) & (node.trial <= node.quiet_high))


@inlined
def linear_lanes(node: Record) -> int:
    return bits((node.low <= node.trial) & (node.trial <= node.high))


@inlined
def accept(nodes: np.ndarray, two_over_dt: float) -> None:
    """End the step at the trial displacements."""
    for i in range(len(nodes)):
        node = nodes[i]
        node.damping_term, node.inertia_term = next_terms(node.damping_term, node.inertia_term, node.trial, two_over_dt)
        node.displacement = node.trial


@inlined
def bending_of(node: Record) -> Value:
    """The part of the trial displacement that the pier's section gives."""
    return node.trial - node.rocking * (node.offset + node.stiffness * node.trial)


@inlined
def note_peaks(nodes: np.ndarray) -> None:
    """Call this when the trial displacements are in equilibrium."""
    for i in range(len(nodes)):
        node = nodes[i]
        node.peak_displacement = larger(abs(node.trial), node.peak_displacement)
        node.peak_bending = larger(abs(bending_of(node)), node.peak_bending)


@inlined
def _eliminate(node: Record, reduced: float, upper: float) -> tuple[float, float]:
    reduced = (node.load - node.offset) - upper * reduced
    node.forward = reduced * node.pivot
    return reduced, node.upper

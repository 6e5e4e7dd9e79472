"""The displacement-based beam element: Hermitian shape functions over sections along its length.

Its five deformations are the stretch and, in each plane, the two end slopes relative to the chord. Torsion, the
geometric stiffness and the mass are linear, and belong to the frame's constant matrices.
"""

import numpy as np

from kernels.core.jit import inlined, inner
from kernels.core.layout import Record, layout
from kernels.sections.biaxial import integrate_station

# ``basic`` takes the twelve displacements to the five deformations. The element's end forces are offset + tangent·u.
# ``places`` says where the frame's matrix keeps each entry of the tangent; like ``dofs``, it is −1 for nowhere.
BEAM = layout(
    floats="length",
    integers="first count",
    dofs=np.dtype(("i8", (12,))),
    places=np.dtype(("i4", (12, 12))),
    basic=np.dtype(("f8", (5, 12))),
    tangent=np.dtype(("f8", (12, 12))),
    offset=np.dtype(("f8", (12,))),
    scratch=np.dtype(("f8", (5, 18))),
)
_FORCE = (0, 1, 1, 2, 2)  # the section's force that each deformation works against
UNCRACKED_TOLERANCE = 5.0  # times the usual: the tangent of uncracked concrete changes by a tenth at most


@inlined
def _shape(station: Record, length: float) -> tuple[float, float, float, float, float]:
    """What each of the element's deformations adds to the section's strain or curvature."""
    near, far = (4.0 - 6.0 * station.place) / length, (2.0 - 6.0 * station.place) / length
    return 1.0 / length, near, far, near, far


@inlined
def _deformation(beam: Record, k: int, displacements: np.ndarray) -> float:
    total = 0.0
    for a in range(12):
        if beam.dofs[a] >= 0:
            total += beam.basic[k, a] * displacements[np.uint64(beam.dofs[a])]
    return total


@inner
def update_beam(
    beam: Record,
    stations: np.ndarray,
    states: np.ndarray,
    displacements: np.ndarray,
    tolerance: float,
    initial_share: float,
) -> bool:
    """Integrate again each section in which a strain has moved by more than ``tolerance``. Returns whether any had."""
    q0 = _deformation(beam, 0, displacements)
    q1 = _deformation(beam, 1, displacements)
    q2 = _deformation(beam, 2, displacements)
    q3 = _deformation(beam, 3, displacements)
    q4 = _deformation(beam, 4, displacements)
    changed = False
    for s in range(beam.first, beam.first + beam.count):
        station = stations[s]
        shape = _shape(station, beam.length)
        deformation = q0 * shape[0], q1 * shape[1] + q2 * shape[2], q3 * shape[3] + q4 * shape[4]
        moved = 0.0
        for a in range(3):
            station.deformation[a] = deformation[a]
            moved += abs(deformation[a] - station.integrated_at[a]) * station.extent[a]
        if not moved <= max(tolerance, min(station.margin, UNCRACKED_TOLERANCE * tolerance)):
            integrate_station(station, states[s], deformation, initial_share)
            changed = True
    if changed:
        linearise_beam(beam, stations)
    return changed


@inner
def linearise_beam(beam: Record, stations: np.ndarray) -> None:
    """The tangent ∫Bᵀ·H·B (Biondini 2004, eq. 1) and the offset, from those of the sections."""
    scratch = beam.scratch  # 5 × 5 stiffness, a column of forces, then the stiffness times ``basic``
    for k in range(5):
        for m in range(18):
            scratch[k, m] = 0.0
    for s in range(beam.first, beam.first + beam.count):
        station = stations[s]
        shape = _shape(station, beam.length)
        for k in range(5):
            weight = shape[k] * station.length
            scratch[k, 5] += weight * station.offset[_FORCE[k]]
            for m in range(5):
                scratch[k, m] += weight * station.stiffness[_FORCE[k], _FORCE[m]] * shape[m]
    for k in range(5):
        for b in range(12):
            total = 0.0
            for m in range(5):
                total += scratch[k, m] * beam.basic[m, b]
            scratch[k, 6 + b] = total
    for a in range(12):
        total = 0.0
        for k in range(5):
            total += beam.basic[k, a] * scratch[k, 5]
        beam.offset[a] = total
        for b in range(a + 1):
            total = 0.0
            for k in range(5):
                total += beam.basic[k, a] * scratch[k, 6 + b]
            beam.tangent[a, b] = beam.tangent[b, a] = total

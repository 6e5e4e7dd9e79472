"""A fibre section under axial force and bending about both axes, of Mander's concrete and cyclic bars.

Its deformation is (ε0, χ1, χ2), the strain is ε0 + χ1·y + χ2·z, and its forces are (N, M1, M2).
"""

import numpy as np

from kernels.core.elementary import dot3
from kernels.core.jit import inlined, inner
from kernels.core.layout import Record, layout
from kernels.core.vectors import larger
from kernels.materials.mander import (
    CONCRETE,
    commit_concrete,
    concrete_points,
    concrete_stresses,
    reset_concrete,
)
from kernels.materials.rebar import STEEL, bars_failed, commit_steel, reset_steel, steel_points, steel_stresses
from kernels.sections.fibres import BAR, CORE

MOST_CONCRETE, MOST_BARS = 392, 136
LINEAR_STEEL = 0.6  # of the yield strain: until then the bars' law is linear to six digits, and is skipped
MOST_CRACKING = 0.99  # the largest loss of stiffness that counts as cracking
KEEP_TANGENT = -1.0  # in place of an ``initial_share``

# The materials of one kind of section, and the weight β and the limits Φ of their damage index (damage_index.py).
KIND = layout(floats="energy_weight cover_work core_work yield_work steel_work", concrete=CONCRETE, steel=STEEL)


def _places(capacity: int) -> np.dtype:
    return layout(per_point="y z area work stress strain damage", capacity=capacity)


CRUSHED, BROKEN = 1, 2  # how a section has ``failed``: it has shortened by the bars' ultimate strain; its bars have
FIBRE_STATE = layout(
    integers="failed",
    concrete=concrete_points(MOST_CONCRETE),
    bars=steel_points(MOST_BARS),
    in_concrete=_places(MOST_CONCRETE),
    in_bars=_places(MOST_BARS),
)

# A section along an element. Near the deformation at which it was last integrated, its forces are
# offset + stiffness·deformation. ``loss`` is its loss of bending stiffness, as in the simplified model.
# ``margin`` is the strain left before it first cracks. It is ``fresh`` if integrated since it was last committed.
# ``cracked_flexibility`` is 1/(1 − loss) until a bar has ``yielded``, and then stays.
_VECTOR, _MATRIX = np.dtype(("f8", (3,))), np.dtype(("f8", (3, 3)))
STATION = layout(
    floats="place length peak loss margin cracked_flexibility",
    integers="kind fresh cracked yielding yielded",
    extent=_VECTOR,
    deformation=_VECTOR,
    integrated_at=_VECTOR,
    committed_at=_VECTOR,
    offset=_VECTOR,
    forces=_VECTOR,
    stiffness=_MATRIX,
    initial=_MATRIX,
    bar_stiffness=_MATRIX,
)


@inner
def reset_station(station: Record, state: Record, kind: Record, fibres: np.ndarray) -> None:
    """An unloaded section of the given fibres (BIAXIAL_FIBRE), at its initial stiffness."""
    state.concrete.count = state.bars.count = state.failed = 0
    for fibre in fibres:
        if fibre.area > 0.0 and fibre.kind == BAR:
            _place(state.in_bars, state.bars.count, fibre)
            reset_steel(state.bars, state.bars.count, kind.steel)
        elif fibre.area > 0.0:
            _place(state.in_concrete, state.concrete.count, fibre)
            reset_concrete(state.concrete, state.concrete.count, kind.concrete, fibre.kind == CORE)
    station.peak = station.loss = station.margin = 0.0
    station.fresh = station.cracked = station.yielding = station.yielded = 0
    station.cracked_flexibility = 1.0
    for j in range(state.bars.count):
        state.bars.tangent[j] = kind.steel.modulus
    elastic = _sums(state.bars, state.in_bars)[1]
    for a in range(3):
        station.integrated_at[a] = station.committed_at[a] = station.offset[a] = station.forces[a] = 0.0
        station.deformation[a] = 0.0
        for b in range(3):
            station.stiffness[a, b], station.bar_stiffness[a, b] = station.initial[a, b], elastic[a][b]


@inlined
def _place(places: Record, j: int, fibre: Record) -> None:
    places.y[j], places.z[j], places.area[j] = fibre.y, fibre.z, fibre.area
    places.work[j] = places.stress[j] = places.strain[j] = 0.0


@inner
def integrate_station(
    station: Record, state: Record, deformation: tuple[float, float, float], initial_share: float
) -> None:
    """Linearise the section about a deformation.

    Its stiffness becomes (1 − s)·tangent + s·initial, with s = ``initial_share``. KEEP_TANGENT leaves it as it was.
    """
    largest_strain = 0.0
    for a in range(3):
        station.deformation[a] = station.integrated_at[a] = deformation[a]
        largest_strain += abs(deformation[a]) * station.extent[a]
    _strain(state.concrete, state.in_concrete, deformation)
    concrete_stresses(state.concrete)
    forces, stiffness = _sums(state.concrete, state.in_concrete)
    steel = state.bars.material
    if not station.yielding and largest_strain * steel.modulus > LINEAR_STEEL * steel.yield_strength:
        station.yielding = 1
        state.in_bars.work[: state.bars.count] = 0.0  # the law starts from rest, and so does its work
    if station.yielding:
        _strain(state.bars, state.in_bars, deformation)
        steel_stresses(state.bars)
        bar_forces, bar_stiffness = _sums(state.bars, state.in_bars)
    else:
        k = station.bar_stiffness
        bar_stiffness = (k[0, 0], k[0, 1], k[0, 2]), (k[1, 0], k[1, 1], k[1, 2]), (k[2, 0], k[2, 1], k[2, 2])
        bar_forces = (
            dot3(bar_stiffness[0], deformation),
            dot3(bar_stiffness[1], deformation),
            dot3(bar_stiffness[2], deformation),
        )
    for a in range(3):
        station.forces[a] = station.offset[a] = forces[a] + bar_forces[a]
        for b in range(3):
            if initial_share != KEEP_TANGENT:
                tangent = stiffness[a][b] + bar_stiffness[a][b]
                station.stiffness[a, b] = tangent + initial_share * (station.initial[a, b] - tangent)
            station.offset[a] -= station.stiffness[a, b] * deformation[b]
    tension = largest_strain - abs(deformation[0]) + deformation[0]
    station.margin = 0.0 if station.cracked else state.concrete.cracking_strain - tension
    station.fresh = 1


@inlined
def _strain(points: Record, places: Record, deformation: tuple[float, float, float]) -> None:
    for j in range(points.count):
        points.strain[j] = deformation[0] + deformation[1] * places.y[j] + deformation[2] * places.z[j]


@inlined
def _sums(points: Record, places: Record) -> tuple:
    """Forces and tangent. Softening points get no stiffness, so that the frame's matrix stays positive definite."""
    n = m1 = m2 = k = ky = kz = kyy = kyz = kzz = 0.0
    for j in range(points.count):
        y, z = places.y[j], places.z[j]
        force, stiffness = points.stress[j] * places.area[j], larger(points.tangent[j], 0.0) * places.area[j]
        n, m1, m2 = n + force, m1 + force * y, m2 + force * z
        k, ky, kz = k + stiffness, ky + stiffness * y, kz + stiffness * z
        kyy, kyz, kzz = kyy + stiffness * y * y, kyz + stiffness * y * z, kzz + stiffness * z * z
    return (n, m1, m2), ((k, ky, kz), (ky, kyy, kyz), (kz, kyz, kzz))


@inner
def commit_station(station: Record, state: Record) -> bool:
    """Make the last integration part of the section's past. Returns whether the section has failed."""
    station.fresh = 0
    station.cracked |= commit_concrete(state.concrete) > 0
    _work(state.concrete, state.in_concrete)
    at, elastic, carried = station.integrated_at, 0.0, 0.0
    for a in range(3):
        station.committed_at[a] = at[a]
    for a in range(1, 3):
        elastic += at[a] * (station.initial[a, 1] * at[1] + station.initial[a, 2] * at[2])
        carried += at[a] * station.forces[a]
    if elastic > station.peak:
        station.peak = elastic
        if station.cracked:
            station.loss = min(max(station.loss, 1.0 - carried / elastic), 1.0)
            if not station.yielded:
                station.cracked_flexibility = 1.0 / (1.0 - min(station.loss, MOST_CRACKING))
    if not station.yielding:
        return False
    commit_steel(state.bars)
    _work(state.bars, state.in_bars)
    steel, yielded = state.bars.material, 0
    for j in range(state.bars.count):
        yielded += abs(state.bars.strain[j]) * steel.modulus > steel.yield_strength
    station.yielded |= yielded > 0
    if bars_failed(state.bars, state.in_bars.area):
        state.failed = BROKEN
    elif -at[0] > steel.ultimate_strain:
        state.failed = max(state.failed, CRUSHED)
    return state.failed > 0


@inlined
def _work(points: Record, places: Record) -> None:
    for j in range(points.count):
        places.work[j] += 0.5 * (points.stress[j] + places.stress[j]) * (points.strain[j] - places.strain[j])
        places.stress[j], places.strain[j] = points.stress[j], points.strain[j]

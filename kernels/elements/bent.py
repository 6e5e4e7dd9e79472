"""A bent: like columns, each with a rotation hinge at either end and a slide hinge (Li et al.).

In each direction the hinge forces are f = K′ᵀ·x − K″·Λ (their eq. 2.3). The slide hinge's force is the column's shear,
so its row of K″ also gives the force K′·Λ that stands for the plastic deformations in their eq. 2.6. The same code
serves one analysis, or a vector of them.
"""

import numpy as np

from kernels.core.jit import inlined, inner
from kernels.core.layout import PAIR, Record, layout
from kernels.core.vectors import Truth, Value, clipped, larger, smaller, some, sqrt, where
from kernels.elements.plastic_hinge import TINY, commit_hinge, is_restless, try_hinge, yields

BASE, TOP, SLIDE = range(3)
ALONG, ACROSS = range(2)
DRIFT = 3  # after the hinges, among the causes of a collapse
TOLERANCE = 1e-6  # of a hinge's strength
MOST_PASSES = 200

# ``coupling`` is K′ and ``plastic_stiffness`` K″, by hinge and direction. ``locked`` is K″·Λ, and ``now`` the top's
# displacement, which was ``before`` at the last commit. The ``concrete_share`` of the shear strength starts to fall at
# the ductility ``fading_from``. Passing ``reach`` (m) is a collapse. ``has_top`` is 0 if the top hinge carries nothing.
BENT = layout(
    floats="columns has_top reach concrete_share fading_from",
    coupling=np.dtype(("f8", (3, 2))),
    plastic_stiffness=np.dtype(("f8", (3, 3, 2))),
    locked=np.dtype(("f8", (3, 2))),
    per_yield_displacement=PAIR,
    now=PAIR,
    before=PAIR,
)

# What a bent has been through. ``rotation`` and ``slide`` are shares of the ultimate ones, each with its hinge's
# dissipated work. ``cause`` is 0 while the bent stands, and then 1 + the hinge that broke, or 1 + DRIFT.
PEAKS = layout(floats="damage displacement ductility rotation rotation_work slide slide_work cause", extent=PAIR)


@inlined
def _hinge_force(bent: Record, hinge: int, d: int, displacement: np.ndarray) -> Value:
    """What a hinge carries with the committed plastic deformations."""
    return bent.coupling[hinge, d] * displacement[d] - bent.locked[hinge, d]


@inlined
def deform(bent: Record, hinges: np.ndarray) -> int:
    """Find the hinges' flows at the displacement ``now``, by letting each flow in turn against the others.

    The flows of the last step are the first guess. Of two hinges in series, each pass moves their difference in
    strength to the weaker. So if they are within about 0.1% of each other the passes run out: the force is right to
    that much, but they share the deformation.

    Returns a bit for each hinge that was tried. The others are rigid in every lane.
    """
    trying, tried = bent.columns > 0.0, 0
    for a in range(3):
        tried |= some(is_restless(hinges[a])) << a
    for _ in range(MOST_PASSES):
        moved = 0.0
        for a in range(3):
            if a == TOP and not some(bent.has_top > 0.0):
                continue
            hinge = hinges[a]
            x, z = _hinge_force(bent, a, ALONG, bent.now), _hinge_force(bent, a, ACROSS, bent.now)
            for b in range(3):
                if b != a and tried >> b & 1:
                    x -= bent.plastic_stiffness[a, b, ALONG] * hinges[b].flow[ALONG]
                    z -= bent.plastic_stiffness[a, b, ACROSS] * hinges[b].flow[ACROSS]
            if tried >> a & 1 or some(yields(hinge, x, z)):
                tried |= 1 << a
                before_x, before_z = hinge.flow[ALONG], hinge.flow[ACROSS]
                for d in range(2):
                    hinge.force[d] = _hinge_force(bent, a, d, bent.before)
                try_hinge(hinge, x, z, trying)
                if a > 0:  # a change in the first hinge has been seen by the others already
                    change = abs(hinge.flow[ALONG] - before_x) * hinge.stiffness[ALONG] * hinge.per_strength[ALONG]
                    change += abs(hinge.flow[ACROSS] - before_z) * hinge.stiffness[ACROSS] * hinge.per_strength[ACROSS]
                    moved = larger(moved, change)
        if tried <= 1 << BASE:
            break
        trying &= moved > TOLERANCE
        if not some(trying):
            break
    return tried


@inlined
def plastic_force(bent: Record, hinges: np.ndarray, d: int) -> Value:
    """K′·Λ of the whole bent, with the flows being tried."""
    force = bent.locked[SLIDE, d]
    for b in range(3):
        force += bent.plastic_stiffness[SLIDE, b, d] * hinges[b].flow[d]
    return bent.columns * force


@inner
def move_bent(bent: Record, hinges: np.ndarray, peaks: Record) -> Truth:
    """Take the bent to the displacement ``now`` for good. Returns whether it has collapsed."""
    tried = deform(bent, hinges)
    for b in range(3):
        if tried >> b & 1:
            for a in range(3):
                for d in range(2):
                    bent.locked[a, d] += bent.plastic_stiffness[a, b, d] * hinges[b].flow[d]
    for b in range(3):
        if tried >> b & 1:
            hinge = hinges[b]
            for d in range(2):
                hinge.trial[d] = _hinge_force(bent, b, d, bent.now)
            peaks.cause = where(commit_hinge(hinge) & (peaks.cause <= 0.0), 1.0 + b, peaks.cause)
            if b == SLIDE:
                peaks.slide, peaks.slide_work = hinge.largest, hinge.dissipated
            else:
                peaks.rotation = larger(peaks.rotation, hinge.largest)
                peaks.rotation_work = larger(peaks.rotation_work, hinge.dissipated)
    bent.before[ALONG], bent.before[ACROSS] = bent.now[ALONG], bent.now[ACROSS]
    _note_peaks(bent, hinges[SLIDE], peaks)
    return peaks.cause > 0.0


@inlined
def _note_peaks(bent: Record, slide: Record, peaks: Record) -> None:
    """Update the peaks, the loss of secant stiffness and the shear strength."""
    along, across = bent.now[ALONG], bent.now[ACROSS]
    peaks.extent[ALONG] = larger(peaks.extent[ALONG], abs(along))
    peaks.extent[ACROSS] = larger(peaks.extent[ACROSS], abs(across))
    x, z = along * bent.per_yield_displacement[ALONG], across * bent.per_yield_displacement[ACROSS]
    further = x * x + z * z > peaks.ductility * peaks.ductility
    if some(further):
        peaks.ductility = where(further, sqrt(x * x + z * z), peaks.ductility)
        elastic = bent.coupling[SLIDE, ALONG] * along * along + bent.coupling[SLIDE, ACROSS] * across * across
        lost = bent.locked[SLIDE, ALONG] * along + bent.locked[SLIDE, ACROSS] * across
        peaks.damage = where(further, clipped(lost / (elastic + TINY), peaks.damage, 1.0), peaks.damage)
        # Kowalsky and Priestley's γ falls from 0.29 by 0.04 for each unit of ductility, down to 0.05.
        faded = clipped(0.04 * (peaks.ductility - bent.fading_from), 0.0, 0.24) * (1 / 0.29)
        slide.capacity = where(further, smaller(slide.capacity, 1.0 - bent.concrete_share * faded), slide.capacity)
    further = along * along + across * across > peaks.displacement * peaks.displacement
    if some(further):
        peaks.displacement = where(further, sqrt(along * along + across * across), peaks.displacement)
    peaks.cause = where((peaks.displacement > bent.reach) & (peaks.cause <= 0.0), 1.0 + DRIFT, peaks.cause)


@inner
def has_yielded(wide_peaks: np.ndarray, lane: int) -> bool:
    """Whether any of a lane's bents has."""
    found = False
    for i in range(len(wide_peaks)):
        found |= wide_peaks[i].rotation[lane] + wide_peaks[i].slide[lane] > 0.0
    return found

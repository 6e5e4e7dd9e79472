"""Confined concrete under cycles: Mander's envelope with Biondini's rules for unloading, reloading and cracks.

The caller sets ``strain``, and reads ``stress`` and ``tangent`` (Pa), with tension positive. In the state and in the
equations, compression is positive. The law runs over all points of a record, a block at a time, and evaluates only the
branches that some point of the block is on.

With Popovics' curve P(x, r) = r·x/(r − 1 + x^r), and the last reversal called U on unloading and R on reloading::

    envelope    σ  = fcc·P(ε/εcc, r)                       r  = E/(E − fcc/εcc)
    unloading   σ  = σU·(1 − P((εU − ε)/(εU − εp), rU))    rU = EU/(EU − σU/(εU − εp))
                EU = E·max(σU/fc, 1)·min(√(εcc/εU), 1)
    reloading   σ  = σR + ER·(ε − εR)                      ER = min(0.92·(σ1 − σR)/(ε1 − εR), E)
    plastic     εp = ε1 − (ε1 + εa)·σ1/(σ1 + E·εa)         εa = max(εcc/(εcc + ε1), 0.09·ε1/εcc)·√(ε1·εcc)
    tension    −σ  = φ·ft·((1 − α)·exp(−λ·(w − ft/E)) + α)  for an opening w = εp − ε past ft/E
                φ  = 1/(1 + 0.3·(ε1/εcc)⁴)                 λ  = min(270/√α, 1000)

Cover has the unconfined fc and its strain for fcc and εcc. From a strain of 0.004 it falls linearly to zero at
spalling, and then carries no tension either.

==========================================  =======  =========================================================
state                                       symbol   meaning
==========================================  =======  =========================================================
``last_strain``, ``last_stress``                     The committed point
``loading``                                          1 if compression was growing there, else 0
``reversal_strain``, ``reversal_stress``    U or R   Where the present branch began
``furthest``, ``furthest_stress``           ε1, σ1   The largest compression so far, and the envelope there
``plastic_strain``                          εp       Where unloading ends and a crack opens
``opening``                                 w        The widest opening so far, and at least ft/E
``crack_secant``                                     The secant modulus to that opening, before φ
``tensile_share``                           φ        The share of the tensile strength that crushing has left
==========================================  =======  =========================================================

1. Compare the strain with the committed one. If its direction has changed, a branch begins at the committed point,
   or at εp if a crack is open there (``_branch``).
2. Below εp the point is in tension. It follows the secant to its widest opening, and past that the tension envelope.
3. Otherwise, if compression is falling, it follows the unloading curve.
4. Otherwise it follows the reloading line to ε1, and then the modulus E until it meets the envelope.
5. When the step has converged (``commit_concrete``), a strain past ε1 renews ε1, σ1, εp and φ, and a wider crack
   renews w and its secant.

Source: Biondini (2004), eqs. 6 and 7 and Tables 1 and 2, who takes the confinement from Mander et al., the curve from
Popovics (1973) and the tension branch from Stevens et al. (1987). Two rules differ from his: cracks close at εp, and
the return to the envelope is straight. docs/fibre.md says why.
"""

import math

import numpy as np

from kernels.core.blocks import blocks, in_blocks, rest_of_block
from kernels.core.elementary import decay, power
from kernels.core.jit import inlined, inner
from kernels.core.layout import Record, layout
from kernels.core.vectors import Truth, Value, larger, smaller, some, sqrt, where

TINY, NEVER = 1e-30, 1e6  # as strains
CRUSHING_STRAIN = 0.004  # where cover leaves Mander's curve, to fall linearly to zero at spalling

# ``stiffening`` is the share α of the tensile strength that a cracked point keeps.
CONCRETE = layout(
    floats="modulus tensile_strength stiffening strength peak_strain spalling_strain"
    " core_strength core_peak_strain core_ultimate_strain"
)


def concrete_points(capacity: int) -> np.dtype:
    """The layout of up to ``capacity`` points of one concrete."""
    return layout(
        floats="modulus cracking_strain stiffening per_strength spalling_rate",
        integers="count",
        per_point="strain stress tangent envelope"
        " strength per_peak_strain exponent intact_strain"
        " last_strain last_stress loading reversal_strain reversal_stress"
        " furthest furthest_stress plastic_strain opening crack_secant tensile_share",
        capacity=capacity,
    )


@inner
def reset_concrete(points: Record, j: int, material: Record, confined: bool) -> None:
    """Make point ``j`` unloaded core or cover, and the last one in use."""
    points.count = j + 1
    points.modulus, points.stiffening = material.modulus, material.stiffening
    points.cracking_strain = material.tensile_strength / material.modulus
    strength = material.core_strength if confined else material.strength
    peak_strain = material.core_peak_strain if confined else material.peak_strain
    points.per_strength = 1.0 / material.strength
    points.spalling_rate = 1.0 / max(material.spalling_strain - CRUSHING_STRAIN, 1e-6)
    for k in rest_of_block(j):
        points.strength[k], points.per_peak_strain[k] = strength, 1.0 / peak_strain
        points.exponent[k] = material.modulus / (material.modulus - strength / peak_strain)
        points.intact_strain[k] = NEVER if confined else CRUSHING_STRAIN
        points.last_strain[k] = points.last_stress[k] = points.reversal_strain[k] = points.reversal_stress[k] = 0.0
        points.strain[k] = points.furthest[k] = points.furthest_stress[k] = points.plastic_strain[k] = 0.0
        points.loading[k] = points.tensile_share[k] = 1.0
        points.opening[k], points.crack_secant[k] = points.cracking_strain, material.modulus


@inlined
def popovics(x: Value, exponent: Value) -> tuple[Value, Value]:
    """r·x/(r − 1 + x^r), which peaks at (1, 1), and its slope."""
    raised = power(x, exponent)
    share = 1.0 / (exponent - 1.0 + raised)
    return exponent * x * share, exponent * (exponent - 1.0) * (1.0 - raised) * share * share


@inlined
def cracked(opening: Value, cracking_strain: float, stiffening: float) -> tuple[Value, Value]:
    """The tension envelope over the tensile strength, and its slope, past cracking (Biondini's eq. 7)."""
    rate = smaller(270.0 / math.sqrt(stiffening + TINY), 1000.0)
    decaying = (1.0 - stiffening) * decay(rate * larger(opening - cracking_strain, 0.0))
    return decaying + stiffening, -rate * decaying


@inner
def concrete_stresses(concrete: Record) -> None:
    """Stress and tangent at the trial strains, from the committed state."""
    points = in_blocks(concrete)
    for j in range(blocks(points.count)):
        # A crack opens and closes along the secant to its widest opening.
        opening = points.plastic_strain[j] + points.strain[j]
        tangent = points.tensile_share[j] * points.crack_secant[j]
        stress, closed, wider = tangent * opening, opening <= 0.0, opening > points.opening[j]
        if some(closed):
            compression, slope = _compressed(points, j, closed)
            stress, tangent = where(closed, -compression, stress), where(closed, slope, tangent)
        if some(wider):
            kept, slope = cracked(opening, points.cracking_strain, points.stiffening)
            strength = points.tensile_share[j] * points.modulus * points.cracking_strain
            stress, tangent = where(wider, strength * kept, stress), where(wider, strength * slope, tangent)
            points.envelope[j] = where(wider, kept, points.envelope[j])
        points.stress[j], points.tangent[j] = stress, tangent


@inlined
def _compressed(points: Record, j: int, wanted: Truth) -> tuple[Value, Value]:
    """The compression and the tangent of the ``wanted`` points of block ``j`` (steps 3 and 4)."""
    modulus, strain, furthest = points.modulus, -points.strain[j], points.furthest[j]
    loading, reversal, reversal_stress = _branch(points, j, strain)
    stress = tangent = 0.0
    if some(wanted & loading):  # towards a stress 8% short of the furthest one, then at the modulus to the envelope
        regained = 0.92 * larger(points.furthest_stress[j] - reversal_stress, 0.0)
        line = smaller(regained / larger(furthest - reversal, TINY), modulus)
        stress = reversal_stress + line * (smaller(strain, furthest) - reversal)
        tangent = where(strain < furthest, line, modulus)
        if some(strain > furthest):
            points.envelope[j], slope = _envelope(points, j, strain)
            stress += modulus * larger(strain - furthest, 0.0)
            capped = (strain > furthest) & (points.envelope[j] < stress)
            stress, tangent = where(capped, points.envelope[j], stress), where(capped, slope, tangent)
    if some(wanted ^ (wanted & loading)):
        per_span = 1.0 / larger(reversal - points.plastic_strain[j], TINY)
        stiffness = larger(reversal_stress * points.per_strength, 1.0) * modulus
        secant = reversal_stress * per_span * sqrt(larger(reversal * points.per_peak_strain[j], 1.0))
        exponent = larger(stiffness / larger(stiffness - secant, 1e-3 * stiffness), 1.001)
        curve, slope = popovics(larger((reversal - strain) * per_span, 0.0), exponent)
        stress = where(loading, stress, reversal_stress * (1.0 - curve))
        tangent = where(loading, tangent, reversal_stress * per_span * slope)
    return stress, tangent


@inlined
def _envelope(points: Record, j: int, strain: Value) -> tuple[Value, Value]:
    per_peak, intact, fall = points.per_peak_strain[j], points.intact_strain[j], points.spalling_rate
    curve, slope = popovics(larger(smaller(strain, intact) * per_peak, 0.0), points.exponent[j])
    left = larger(1.0 - larger(strain - intact, 0.0) * fall, 0.0)
    slope = where(strain < intact, slope * per_peak, where(left > 0.0, -curve * fall, 0.0))
    return points.strength[j] * curve * left, points.strength[j] * slope


@inner
def commit_concrete(concrete: Record) -> bool:
    """Make the trial strains part of the points' past. Returns whether any has ever cracked."""
    points, ever = in_blocks(concrete), False
    modulus, cracking = points.modulus, points.cracking_strain
    for j in range(blocks(points.count)):
        strain, stress, envelope = -points.strain[j], -points.stress[j], points.envelope[j]
        loading, reversal, reversal_stress = _branch(points, j, strain)
        further, opening = strain > points.furthest[j], points.plastic_strain[j] - strain
        points.last_strain[j], points.last_stress[j] = strain, stress
        points.loading[j] = where(loading, 1.0, 0.0)
        points.reversal_strain[j] = where(further, strain, reversal)
        points.reversal_stress[j] = where(further, stress, reversal_stress)
        wider = opening > points.opening[j]
        if some(wider):
            points.opening[j] = where(wider, opening, points.opening[j])
            points.crack_secant[j] = where(wider, modulus * cracking * envelope / opening, points.crack_secant[j])
        if some(further):
            x = strain * points.per_peak_strain[j]
            shift = larger(1.0 / (1.0 + x), 0.09 * x) * sqrt(x) / points.per_peak_strain[j]
            plastic = strain - (strain + shift) * envelope / (envelope + modulus * shift)
            share = where(envelope > 0.0, 1.0 / (1.0 + 0.3 * (x * x) * (x * x)), 0.0)
            points.furthest[j] = where(further, strain, points.furthest[j])
            points.furthest_stress[j] = where(further, envelope, points.furthest_stress[j])
            points.plastic_strain[j] = where(further, plastic, points.plastic_strain[j])
            points.tensile_share[j] = where(further, share, points.tensile_share[j])
        ever |= some(points.opening[j] > cracking)
    return ever


@inlined
def _branch(points: Record, j: int, strain: Value) -> tuple[Truth, Value, Value]:
    """Whether compression is growing, and where that branch began: at a reversal, or where the crack closed."""
    last, was_loading = points.last_strain[j], points.loading[j] > 0.0
    loading = (strain > last) | ((strain == last) & was_loading)
    reverses = loading ^ was_loading
    reversal = where(reverses, last, points.reversal_strain[j])
    stress = where(reverses, points.last_stress[j], points.reversal_stress[j])
    return loading, larger(reversal, points.plastic_strain[j]), larger(stress, 0.0)

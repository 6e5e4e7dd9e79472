"""Bars under cycles: Menegotto and Pinto's curve, with isotropic hardening and Monti and Nuti's buckling.

The caller sets ``strain``, and reads ``stress`` and ``tangent`` (Pa). A branch runs from the last reversal (εr, σr)
towards the meeting point (ε0, σ0) of its two asymptotes, whose slopes have the ratio b::

    (σ − σr)/(σ0 − σr) = b·x + (1 − b)·x/(1 + |x|^R)^(1/R)       x = (ε − εr)/(ε0 − εr)
    R = 20·(1 − (0.925 − s)·ξ/(0.15 + ξ))                        ξ = |εm − ε0|/εy

εm is the furthest earlier strain in the direction now loaded. After first yield, isotropic hardening a multiplies fy
by 1 + a·((εmax − εmin)/(2·εy))^0.8. Hardening stops at the stress reached at the ultimate strain. The squareness s
is 0 in the published law; more makes the knee of a large loop sharper, and the loop fuller.

A bar buckles if its slenderness λ exceeds 5; one above 11 is taken as 11. With ξ′ the strain between the last two
reversals, and ξ″ that from the older one to the new meeting point::

    slope ratio in compression   bc = 0.006·(5 − λ)·exp(min(|ξ′|·b·E/(fy − σ∞), 3)),  down to σ∞ = 4·fy/λ
    shift of the next asymptote  −g·b·E·(b − bc)/(1 − bc)          g  = (11 − λ)/(10·(exp(0.5·λ) − 1))
    modulus on reloading         E·(a5 + (1 − a5)·exp(−620·ξ″²))   a5 = 1 + (5 − λ)/7.5

==========================================  ==========  ======================================================
state                                       symbol      meaning
==========================================  ==========  ======================================================
``intact_stress``                           σ̄           The last trial's stress before fatigue lowers it
``last_strain``, ``last_stress``                        The committed point, with the intact stress
``last_direction``                                      1 if the bar was lengthening there, −1 if shortening
``reversal_strain``                                     The strain of the last committed reversal
``highest``, ``lowest``                     εmax, εmin  The extreme strains so far, and at least ±εy
``branch``, ``direction``                               The terms and the direction of the last trial's branch
``latest``                                              The terms of the last committed branch each way
``plastic_strain``                                      A BILINEAR bar's whole state; fatigue counts it in any
==========================================  ==========  ======================================================

1. Find the bars whose strain has turned against their branch. They are few, so this pass is scalar.
2. If such a bar has moved less than 2·εy since its last reversal, and the branch that it left there still lies ahead,
   it returns to that branch along an elastic line. A new branch would overshoot (``_reverse``).
3. Otherwise it starts a branch at the committed point (``_new_branch``).
4. Evaluate every bar's branch, a block at a time (``_on_branch``), and bound it by the elastic line.
5. Lower the stress and tangent of a bar that has buckled or torn (fatigue.py).
6. When the step has converged, keep the point, the extremes, any reversal and the fatigue (``commit_steel``).

Source: Menegotto and Pinto (1973) and Monti and Nuti (1992), the laws that Biondini (2004) names. The formulas follow
public implementations, OpenSees' ``Steel02`` among them, and not the original papers. The constants of buckling
agree with Code_Aster's. Step 2 is an addition.
"""

import math

import numpy as np

from kernels.core.blocks import blocks, in_blocks, rest_of_block
from kernels.core.elementary import exp2, log2, power
from kernels.core.jit import inlined, inner
from kernels.core.layout import BLOCK, Record, layout
from kernels.core.vectors import Value, bits, clipped, first_lane, larger, smaller, some, where
from kernels.materials.bilinear import bilinear_steel, within_yield
from kernels.materials.fatigue import FATIGUE_STATE, reset_fatigue, weakened, wear

# ``slenderness`` is tie spacing over bar diameter.
STEEL = layout(
    floats="modulus yield_strength ultimate_strength hardening isotropic slenderness ultimate_strain"
    " squareness per_fatigue_strain",
    integers="law",
)
BILINEAR, MENEGOTTO_PINTO, PLATEAU = range(3)  # the last is for first loading only

R0, R_DROP, R_KNEE = 20.0, 0.925, 0.15  # of the exponent R
MOST_LOST = 2 / 3  # of the bars' area: a section that has lost this much to fatigue has failed
STOCKY, SLENDER = 5.0, 11.0  # the range of slenderness that the buckling rules were fitted to
PLATEAU_END, STRENGTH_PEAK = 10.0, 30.0  # in yield strains

# A branch runs from its origin towards the meeting point of its asymptotes, 1/PER_SPAN and RISE away. FLOOR and
# CEILING bound its softening and hardening. The elastic line through (0, INTERCEPT) bounds it where it is resumed.
ORIGIN, ORIGIN_STRESS, PER_SPAN, RISE, SLOPE_RATIO, EXPONENT, FLOOR, CEILING, INTERCEPT = range(9)
TERMS = 9


def steel_points(capacity: int) -> np.dtype:
    """The layout of up to ``capacity`` bars of one steel. ``latest`` is the last branch down, then the last up."""
    return layout(
        integers="count",
        material=STEEL,
        branch=np.dtype(("f8", (TERMS, capacity))),
        latest=np.dtype(("f8", (capacity, 2, TERMS))),
        per_point="strain stress tangent intact_stress direction last_strain last_stress last_direction"
        f" reversal_strain highest lowest plastic_strain {FATIGUE_STATE}",
        capacity=capacity,
    )


@inner
def reset_steel(points: Record, j: int, material: Record) -> None:
    """Make bar ``j`` unloaded, and the last one in use."""
    points.count, points.material = j + 1, material
    yield_strain = material.yield_strength / material.modulus
    for k in rest_of_block(j):
        points.strain[k] = points.last_strain[k] = points.last_stress[k] = 0.0
        points.plastic_strain[k] = points.reversal_strain[k] = 0.0
        reset_fatigue(points, k)
        points.highest[k], points.lowest[k] = yield_strain, -yield_strain
        for direction in (1.0, -1.0):
            _new_branch(points, k, direction)
            _remember(points, k)
        points.last_direction[k] = -1.0


@inlined
def monotonic_steel(strain: Value, steel: Record) -> tuple[Value, Value]:
    """Stress and tangent (Pa) on first loading. There is no state, and the law is alike in tension and compression.

    1. BILINEAR is the bilinear law with no plastic strain.
    2. MENEGOTTO_PINTO is a branch from the origin with R = R0, without buckling.
    3. PLATEAU, after Gentile et al. (2018), is elastic up to fy and flat to 10·εy. From there to 50·εy it is the
       parabola σ = fu − (fu − fy)·((30·εy − ε)/(20·εy))², and then fy again.
    """
    yield_strain, size = steel.yield_strength / steel.modulus, abs(strain)
    if steel.law == PLATEAU:
        per_length = 1.0 / ((STRENGTH_PEAK - PLATEAU_END) * yield_strain)
        short = (STRENGTH_PEAK * yield_strain - size) * per_length
        gain = steel.ultimate_strength - steel.yield_strength
        stress = smaller(steel.modulus * size, steel.yield_strength) + gain * larger(1.0 - short * short, 0.0)
        slope = where(size < yield_strain, steel.modulus, where(abs(short) < 1.0, 2.0 * gain * short * per_length, 0.0))
        return where(strain < 0.0, -stress, stress), slope
    if steel.law == BILINEAR:
        stress, slope = bilinear_steel(strain, 0.0, yield_strain, steel.hardening)
    else:
        base = 1.0 + _twentieth_power(smaller(size * (1.0 / yield_strain), 1e7))
        shrink = (1.0 - steel.hardening) * power(base, -1.0 / R0)
        stress, slope = strain * (steel.hardening + shrink), steel.hardening + shrink / base
    return steel.modulus * stress, steel.modulus * slope


@inlined
def _twentieth_power(x: Value) -> Value:
    """x^R0."""
    fifth = (x * x) * (x * x) * x
    return (fifth * fifth) * (fifth * fifth)


@inlined
def _along(points: Record, j: int, strain: Value) -> Value:
    """x on the present branch of bar or block ``j``."""
    return (strain - points.branch[ORIGIN, j]) * points.branch[PER_SPAN, j]


@inlined
def _on_branch(points: Record, j: int, x: Value, base: Value, shrink: Value) -> tuple[Value, Value]:
    """Stress and tangent of Menegotto and Pinto's curve, given ``base`` = 1 + |x|^R and ``shrink`` = base^(−1/R)."""
    branch = points.branch
    ratio, rise = branch[SLOPE_RATIO, j], branch[RISE, j]
    hardened = clipped(ratio * x, branch[FLOOR, j], branch[CEILING, j])
    stress = branch[ORIGIN_STRESS, j] + rise * (hardened + (1.0 - ratio) * x * shrink)
    slope = where(ratio * x == hardened, ratio, 0.0) + (1.0 - ratio) / base * shrink
    return stress, rise * branch[PER_SPAN, j] * slope


@inlined
def _branch_stress(points: Record, j: int, strain: float) -> float:
    x, exponent = _along(points, j, strain), points.branch[EXPONENT, j]
    base = 1.0 + power(abs(x), exponent)
    return _on_branch(points, j, x, base, power(base, -1.0 / exponent))[0]


@inner
def steel_stresses(bars: Record) -> None:
    """Stress and tangent at the trial strains, from the committed state."""
    material, points, count = bars.material, in_blocks(bars), blocks(bars.count)
    modulus, hardening, yield_strain = material.modulus, material.hardening, material.yield_strength / material.modulus
    if material.law == BILINEAR:
        for j in range(count):
            stress, slope = bilinear_steel(points.strain[j], points.plastic_strain[j], yield_strain, hardening)
            _carry(points, j, modulus * stress, modulus * slope)
        return
    for j in range(count):
        turned = bits((points.strain[j] - points.last_strain[j]) * points.direction[j] < 0.0)
        while turned:
            _reverse(bars, BLOCK * j + first_lane(turned))
            turned &= turned - 1
    base, shrink = points.stress, points.tangent
    _powers(points, base, shrink)
    for j in range(count):
        strain = points.strain[j]
        stress, slope = _on_branch(points, j, _along(points, j, strain), base[j], shrink[j])
        elastic = points.branch[INTERCEPT, j] + modulus * strain
        bounded = (elastic - stress) * points.direction[j] < 0.0
        _carry(points, j, where(bounded, elastic, stress), where(bounded, modulus, slope))


@inlined
def _powers(points: Record, base: np.ndarray, shrink: np.ndarray) -> None:
    """Fill in what ``_on_branch`` needs. In loops this short the processor can overlap the blocks."""
    count, branch = blocks(points.count), points.branch
    for j in range(count):
        base[j] = branch[EXPONENT, j] * log2(abs(_along(points, j, points.strain[j])))
    for j in range(count):
        base[j] = 1.0 + exp2(clipped(base[j], -300.0, 500.0))
    for j in range(count):
        shrink[j] = (-1.0 / branch[EXPONENT, j]) * log2(base[j])
    for j in range(count):
        shrink[j] = exp2(shrink[j])


@inlined
def _carry(points: Record, j: int, stress: Value, tangent: Value) -> None:
    share = weakened(points, j, stress)
    points.intact_stress[j], points.stress[j], points.tangent[j] = stress, share * stress, share * tangent


@inner
def commit_steel(bars: Record) -> None:
    """Make the trial strains part of the bars' past."""
    material, points = bars.material, in_blocks(bars)
    yield_strain, per_fatigue_strain = material.yield_strength / material.modulus, material.per_fatigue_strain
    for j in range(blocks(bars.count)):
        turned = points.direction[j] != points.last_direction[j]
        if some(turned):
            points.last_direction[j] = points.direction[j]
            points.reversal_strain[j] = where(turned, points.last_strain[j], points.reversal_strain[j])
            waiting = bits(turned)
            while waiting:
                _remember(bars, BLOCK * j + first_lane(waiting))
                waiting &= waiting - 1
        strain = points.strain[j]
        points.last_strain[j], points.last_stress[j] = strain, points.intact_stress[j]
        stretch = strain - points.plastic_strain[j]
        points.highest[j], points.lowest[j] = larger(points.highest[j], strain), smaller(points.lowest[j], strain)
        if some(abs(stretch) > yield_strain):
            flow = stretch - within_yield(stretch, yield_strain)
            points.plastic_strain[j] += flow
            wear(points, j, flow * per_fatigue_strain)


@inlined
def bars_failed(points: Record, areas: np.ndarray) -> bool:
    """Whether most of a section's bars have torn; or, if they do not tire, whether one is past its ultimate strain."""
    blocked, past, tearing = in_blocks(points), False, False
    for j in range(blocks(points.count)):
        past |= some(abs(blocked.strain[j]) > points.material.ultimate_strain)
        tearing |= some(blocked.in_tension[j] < 1.0 - MOST_LOST)
    if points.material.per_fatigue_strain == 0.0:
        return past
    whole = kept = 0.0
    for j in range(points.count if tearing else 0):
        whole += areas[j]
        kept += areas[j] * points.in_tension[j]
    return kept < (1.0 - MOST_LOST) * whole


@inner
def _reverse(points: Record, j: int) -> None:
    """Put bar ``j`` on the branch for the other direction.

    After a small excursion a new branch would overshoot the one that the bar left, so the bar returns to that one
    elastically, provided that it still lies ahead.
    """
    direction, material = -points.direction[j], points.material
    if direction == points.last_direction[j]:  # an earlier trial of this step had turned it
        _recall(points, j, direction)
        return
    strain, stress = points.last_strain[j], points.last_stress[j]
    if abs(strain - points.reversal_strain[j]) < 2.0 * material.yield_strength / material.modulus:
        _recall(points, j, direction)
        begun = direction * (strain - points.branch[ORIGIN, j]) >= 0.0
        if begun and direction * (_branch_stress(points, j, strain) - stress) >= 0.0:
            points.branch[INTERCEPT, j] = stress - material.modulus * strain
            return
    _new_branch(points, j, direction)


@inner
def _new_branch(points: Record, j: int, direction: float) -> None:
    """Start a branch at the committed point (step 3): its asymptote, its buckling, its bounds, and R."""
    material, branch = points.material, points.branch
    modulus, strength, hardening = material.modulus, material.yield_strength, material.hardening
    strain, stress, yield_strain = points.last_strain[j], points.last_stress[j], strength / modulus
    strain_range = (points.highest[j] - points.lowest[j]) / (2.0 * yield_strain)
    growth = 1.0 + material.isotropic * power(strain_range, 0.8) if strain_range > 1.0 else 1.0
    asymptote = direction * strength * growth * (1.0 - hardening) + hardening * modulus * strain
    stiffness, ratio, floor = modulus, hardening, -math.inf

    slenderness = min(material.slenderness, SLENDER)
    buckles, residual = slenderness > STOCKY, 4.0 * strength / max(slenderness, STOCKY)
    if buckles:
        excursion = min(abs(strain - points.reversal_strain[j]) * hardening * modulus / (strength - residual), 3.0)
        softening = 0.006 * (STOCKY - slenderness) * math.exp(excursion)
        if direction < 0.0:
            ratio = softening
        elif points.lowest[j] < -yield_strain or strain_range > 2.0:  # the bar has yielded in compression
            share = (SLENDER - slenderness) / (10.0 * (math.exp(0.5 * slenderness) - 1.0))
            asymptote -= share * hardening * modulus * (hardening - softening) / (1.0 - softening)
            travel = strain + (asymptote - stress) / (modulus * (1.0 - hardening)) - points.reversal_strain[j]
            least = 1.0 + (STOCKY - slenderness) / 7.5
            stiffness = modulus * max(least + (1.0 - least) * math.exp(-620.0 * travel * travel), 2.0 * hardening)
            ratio = hardening * modulus / stiffness

    ultimate = strength * growth + hardening * modulus * (material.ultimate_strain - yield_strain)
    to_asymptote = direction * (asymptote - stress) / (stiffness - hardening * modulus)
    span = direction * max(min(to_asymptote, (ultimate - direction * stress) / stiffness), 1e-6 * yield_strain)
    if ratio < 0.0:
        floor = min((-residual - stress) / (stiffness * span), 1.0) - (1.0 - ratio)
    branch[CEILING, j] = max((direction * ultimate - stress) / (stiffness * span) - (1.0 - ratio), 0.0)
    beyond = abs((points.highest[j] if direction > 0.0 else points.lowest[j]) - strain - span) / yield_strain
    points.direction[j] = direction
    branch[ORIGIN, j], branch[ORIGIN_STRESS, j] = strain, stress
    branch[PER_SPAN, j], branch[RISE, j] = 1.0 / span, stiffness * span
    drop = R_DROP - material.squareness
    branch[SLOPE_RATIO, j], branch[EXPONENT, j] = ratio, R0 * (1.0 - drop * beyond / (R_KNEE + beyond))
    branch[FLOOR, j], branch[INTERCEPT, j] = floor, stress - modulus * strain


@inlined
def _remember(points: Record, j: int) -> None:
    for term in range(TERMS):
        points.latest[j, int(points.direction[j] > 0.0), term] = points.branch[term, j]


@inlined
def _recall(points: Record, j: int, direction: float) -> None:
    points.direction[j] = direction
    for term in range(TERMS):
        points.branch[term, j] = points.latest[j, int(direction > 0.0), term]

"""A hinge with two components, for rotation or for slide, that is rigid until it first yields.

The rules work on forces f divided by their strengths, and on deformations Λ multiplied by them. The elliptical yield
surface is then a circle, so a hinge that is alike in both directions has no preferred one. The hinge sits behind a
spring k, the rest of its column. The same code serves one analysis, or a vector of them.

**Bilinear rule.** Kinematic hardening of slope s: |f − s·Λ| ≤ capacity.

**Peak-oriented rule.** Clough's rule, with the unloading of Takeda-type springs, made free of direction.

1. The deformations reached so far lie in a circle. When Λ leaves it, it grows just enough while its far side stays.
   Along one line it therefore spans the largest deformation on each side.
2. The hinge unloads as a spring of compliance c = Λy·(μ^α − 1), so that the column's stiffness is k·μ^−α. Λy is the
   column's own deformation at yield, μ the ductility reached on the side that was last loaded, and α ``unloading``.
3. It is elastic between no force and the force of its last flow: f·(f − memory) ≤ 0.
4. Beyond that it flows along f, on a straight line to the circle, where it carries capacity + s·|Λ|.
5. Past the circle it hardens with slope s.

**Loss of strength**, with either rule. The capacity falls by ``degradation`` for each strength × ``ultimate`` of work.
Past the deformation ``onset`` hardening stops, and the strength falls on a straight line that reaches 0 at ``spent``.
What is lost on one side is lost on all. Both losses act from the next step on, and each leaves ``LEAST_STRENGTH``.

=================  =====================================================================================================
state              meaning
=================  =====================================================================================================
plastic, force     Λ and f at the last commit, in SI. The caller renews f if it has skipped steps that were rigid
flow, trial        The change of Λ and the force in the step being tried, in SI
back               s·Λ of the bilinear rule
aim                |Λ| where that step's flow meets the circle; negative if the hinge does not flow
centre, radius     The circle of step 1
compliance         c of step 2
memory             f at the last flow
capacity           The share of the yield strength that is left
hardening_share    The share of the slope s that is left
intact             The share of the strength that the descending branch leaves
work, dissipated   ∫f·dΛ, and that less what c stores, in units of strength × ``ultimate``
largest            The peak of |Λ| over ``ultimate``
=================  =====================================================================================================
"""

import numpy as np

from kernels.core.elementary import power
from kernels.core.jit import inlined, inner
from kernels.core.layout import Record, layout
from kernels.core.vectors import Truth, Value, clipped, larger, length, smaller, some, sqrt, where

LEAST_STRENGTH = 0.2
TINY = 1e-100  # keeps 0/0 from a lane at rest

# In SI, by direction: ``stiffness`` is k, ``hardening`` s and ``elastic`` Λy. ``ultimate`` is the deformation that the
# Park-Ang index refers to, and passing ``collapse`` breaks the hinge.
HINGE = layout(
    floats="peak_oriented degradation unloading"
    " aim radius compliance capacity hardening_share intact work dissipated largest",
    per_point="strength stiffness hardening elastic ultimate onset spent collapse"
    " per_strength per_ultimate per_onset per_collapse plastic force flow trial back centre memory",
    capacity=2,
)


def make_ready(hinges: np.ndarray) -> None:
    """Complete new HINGE records whose properties are set."""
    hinges["capacity"] = hinges["hardening_share"] = hinges["intact"] = 1
    hinges["aim"] = -1
    for name in ("strength", "ultimate", "onset", "collapse"):
        hinges[f"per_{name}"] = 1 / hinges[name]


@inlined
def is_restless(hinge: Record) -> Truth:
    """Whether it flowed when it was last tried, or has become a spring."""
    return (hinge.aim >= 0.0) | (hinge.radius > 0.0)


@inlined
def yields(hinge: Record, first: Value, second: Value) -> Truth:
    """Whether these forces deform a hinge that is not restless."""
    x, z = first * hinge.per_strength[0] - hinge.back[0], second * hinge.per_strength[1] - hinge.back[1]
    return x * x + z * z > hinge.capacity * hinge.capacity


@inner
def try_hinge(hinge: Record, first: Value, second: Value, trying: Truth) -> None:
    """Set ``flow`` and ``aim`` for a step in which the hinge would carry these forces if it did not deform."""
    per_x, per_z = hinge.per_strength[0], hinge.per_strength[1]
    stiff_x, stiff_z = hinge.stiffness[0] * per_x * per_x, hinge.stiffness[1] * per_z * per_z
    slope_x = hinge.hardening[0] * hinge.hardening_share * per_x * per_x
    slope_z = hinge.hardening[1] * hinge.hardening_share * per_z * per_z
    if some(hinge.peak_oriented > 0.0):  # the lanes share their rule
        at_x, at_z = hinge.plastic[0] * hinge.strength[0], hinge.plastic[1] * hinge.strength[1]
        compliance = hinge.compliance
        old_x, old_z = hinge.force[0] * per_x, hinge.force[1] * per_z
        # The force, and the stiffness against flow, with the hinge's own spring in series.
        share_x, share_z = 1.0 / (1.0 + stiff_x * compliance), 1.0 / (1.0 + stiff_z * compliance)
        stiff_x, stiff_z = stiff_x * share_x, stiff_z * share_z
        x, z = old_x + (first * per_x - old_x) * share_x, old_z + (second * per_z - old_z) * share_z
        drive, nx, nz = _direction(x, z)
        amount, aim = _towards_peak(
            hinge,
            nx,
            nz,
            drive,
            stiff_x * nx * nx + stiff_z * nz * nz,
            slope_x * nx * nx + slope_z * nz * nz,
            at_x - compliance * old_x,
            at_z - compliance * old_z,
        )
        flow_x = amount * nx + compliance * (x - stiff_x * amount * nx - old_x)
        flow_z = amount * nz + compliance * (z - stiff_z * amount * nz - old_z)
    else:
        drive, nx, nz = _direction(first * per_x - hinge.back[0], second * per_z - hinge.back[1])
        stiffness = (stiff_x + slope_x) * nx * nx + (stiff_z + slope_z) * nz * nz
        amount, aim = larger(drive - hinge.capacity, 0.0) / (stiffness + TINY), 0.0
        flow_x, flow_z = amount * nx, amount * nz
    hinge.flow[0] = where(trying, flow_x * per_x, hinge.flow[0])
    hinge.flow[1] = where(trying, flow_z * per_z, hinge.flow[1])
    hinge.aim = where(trying, where(amount > 0.0, aim, -1.0), hinge.aim)


@inlined
def _direction(x: Value, z: Value) -> tuple[Value, Value, Value]:
    size = length(x, z)
    scale = 1.0 / (size + TINY)
    return size, x * scale, z * scale


@inlined
def _towards_peak(
    hinge: Record, nx: Value, nz: Value, drive: Value, stiffness: Value, slope: Value, from_x: Value, from_z: Value
) -> tuple[Value, Value]:
    """Steps 3 to 5 along n, from where the hinge would rest without force. Returns the flow and the ``aim``."""
    off_x, off_z = from_x - hinge.centre[0], from_z - hinge.centre[1]
    along = off_x * nx + off_z * nz
    inside = hinge.radius * hinge.radius - (off_x * off_x + off_z * off_z)
    to_circle = larger(sqrt(larger(along * along + inside, 0.0)) - along, 0.0)
    aim = length(from_x + to_circle * nx, from_z + to_circle * nz)
    target = hinge.capacity + slope * aim
    # The hinge's spring covers part of the way. The floor keeps rounding from deciding if a hinge at its peak flows.
    distance = larger(to_circle - hinge.compliance * target, 1e-10 * hinge.radius)

    start = clipped(hinge.memory[0] * nx + hinge.memory[1] * nz, 0.0, target)
    beyond = drive - stiffness * distance - target
    unsprung = 1.0 - hinge.compliance * slope  # the share of further deformation that is flow
    past = beyond > 0.0
    share = where(past, beyond, larger(drive - start, 0.0)) / (
        where(past, stiffness * unsprung + slope, stiffness * distance + target - start) + TINY
    )
    return where(past, distance + share * unsprung, share * distance), where(past, aim + share, aim)


@inner
def commit_hinge(hinge: Record) -> Truth:
    """Make the step that was tried part of the hinge's past. Returns whether it is beyond its ``collapse``."""
    stored = used = lost = softened = 0.0
    for d in range(2):
        force, per_strength = hinge.trial[d] * hinge.per_strength[d], hinge.per_strength[d]
        hinge.work += 0.5 * (hinge.force[d] * per_strength + force) * hinge.flow[d] * hinge.per_ultimate[d]
        stored += 0.5 * force * force * per_strength * hinge.per_ultimate[d]
        hinge.plastic[d] += hinge.flow[d]
        hinge.force[d] = hinge.trial[d]
        used += _squared(hinge.plastic[d] * hinge.per_ultimate[d])
        lost += _squared(hinge.plastic[d] * hinge.per_collapse[d])
        softened += _squared(hinge.plastic[d] * hinge.per_onset[d])
    further = used > _squared(hinge.largest)
    if some(further):
        hinge.largest = where(further, sqrt(used), hinge.largest)
    if some(softened > 1.0):
        _descend(hinge, sqrt(larger(softened, 1.0)))
    if some(hinge.peak_oriented > 0.0):
        _remember(hinge)
    else:
        for d in range(2):
            hinge.back[d] = hinge.hardening[d] * hinge.hardening_share * hinge.per_strength[d] * hinge.plastic[d]
    hinge.dissipated = larger(hinge.dissipated, hinge.work - hinge.compliance * stored)
    worn = larger(1.0 - hinge.degradation * hinge.dissipated, LEAST_STRENGTH)
    hinge.capacity = smaller(hinge.capacity, worn * hinge.intact)
    return lost > 1.0


@inlined
def _squared(a: Value) -> Value:
    return a * a


@inlined
def _remember(hinge: Record) -> None:
    """Steps 1 and 2, and the memory of step 3."""
    off_x = hinge.plastic[0] * hinge.strength[0] - hinge.centre[0]
    off_z = hinge.plastic[1] * hinge.strength[1] - hinge.centre[1]
    if some(off_x * off_x + off_z * off_z > hinge.radius * hinge.radius):
        outside, nx, nz = _direction(off_x, off_z)
        growth = where(off_x * off_x + off_z * off_z > hinge.radius * hinge.radius, 0.5 * (outside - hinge.radius), 0.0)
        hinge.radius += growth
        hinge.centre[0] += growth * nx
        hinge.centre[1] += growth * nz

    flowed = hinge.aim >= 0.0
    x, z = hinge.force[0] * hinge.per_strength[0], hinge.force[1] * hinge.per_strength[1]
    hinge.memory[0], hinge.memory[1] = where(flowed, x, hinge.memory[0]), where(flowed, z, hinge.memory[1])
    if some(flowed & (hinge.unloading > 0.0)):
        across = z * z / (x * x + z * z + TINY)  # weighs the two directions
        at_yield = (1.0 - across) * hinge.elastic[0] * hinge.strength[0] + across * hinge.elastic[1] * hinge.strength[1]
        slope = (1.0 - across) * hinge.hardening[0] * _squared(hinge.per_strength[0])
        slope += across * hinge.hardening[1] * _squared(hinge.per_strength[1])
        aim = larger(hinge.aim, 0.0)
        peak_force = 1.0 + slope * aim
        compliance = at_yield * (power(peak_force + aim / at_yield, hinge.unloading) - 1.0)
        compliance = clipped(compliance, 0.0, 0.9 * aim / peak_force)  # so that unloading never passes the origin
        hinge.compliance = where(flowed & (hinge.unloading > 0.0), compliance, hinge.compliance)


@inlined
def _descend(hinge: Record, past_onset: Value) -> None:
    """``past_onset`` is |Λ| over ``onset`` in its direction, and at least 1."""
    to_spent = length(hinge.plastic[0] / hinge.spent[0], hinge.plastic[1] / hinge.spent[1])
    loss = (past_onset - 1.0) * to_spent / larger(past_onset - to_spent, TINY)
    hinge.intact = larger(smaller(hinge.intact, 1.0 - loss), LEAST_STRENGTH)
    share = smaller(hinge.hardening_share, hinge.intact / past_onset)
    hinge.hardening_share = where(past_onset > 1.0, share, hinge.hardening_share)

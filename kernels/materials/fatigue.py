"""Bars that buckle and then break under cycles: Coffin and Manson's low-cycle fatigue, summed by Miner's rule.

A half cycle is a run of plastic strain in one direction. One of range Δεp uses (Δεp/εf)² of a bar's life, so the bar
lasts (εf/Δεp)² such half cycles, and εf is the range that breaks it at once. The share used so far, D, lowers the
stress σ̄ and the tangent of the intact bar::

    D = Σ (Δεp/εf)²
    σ = σ̄·clip((1 − D)/(1 − 0.4), 0, 1)     in compression: the bar buckles
    σ = σ̄·clip((1 − D)/(1 − 0.6), 0, 1)     in tension: it tears

From D = 1 it is broken, and carries nothing. The loss is gradual because a point stands for several bars, which do not
fail together. ``per_fatigue_strain`` is 1/εf, and 0 for a bar that never fails.

=====================================  ======  ==========================================================
state                                  symbol  meaning
=====================================  ======  ==========================================================
``excursion``                          Δεp/εf  Of the present half cycle, with its sign
``fatigue``                            D       With the present half cycle, as far as it has gone
``in_tension``, ``in_compression``             The two factors on σ̄
=====================================  ======  ==========================================================

1. When a step has converged, take its plastic strain: that of a bar with an elastic range of 2·εy. A smaller reversal
   therefore does no damage, and does not split a half cycle.
2. If its sign has changed, begin a half cycle. Add what the half cycle's square has grown by to D (``wear``).
3. Renew the factors. They hold throughout the next step (``weakened``), so fatigue adds no softening to the tangent.

Source: the form is Coffin and Manson's, with its customary exponent of ½; it is unchecked against their papers.
εf is fitted to laboratory columns (fragility/capacity/hysteresis.py). The onsets 0.4 and 0.6 were chosen on the same
tests.
"""

from kernels.core.jit import inlined
from kernels.core.layout import Record
from kernels.core.vectors import Value, larger, smaller, where

FATIGUE_STATE = "excursion fatigue in_tension in_compression"
BUCKLING, TEARING = 0.4, 0.6  # the shares of its life from which a bar weakens in compression, and in tension


@inlined
def reset_fatigue(points: Record, j: int) -> None:
    points.excursion[j] = points.fatigue[j] = 0.0
    points.in_tension[j] = points.in_compression[j] = 1.0


@inlined
def wear(points: Record, j: int, flow: Value) -> None:
    """Add a step's plastic strain to the past of the bars of block ``j``; ``flow`` is that strain over εf."""
    before = where(flow * points.excursion[j] < 0.0, 0.0, points.excursion[j])
    points.excursion[j] = before + flow
    points.fatigue[j] += flow * (2.0 * before + flow)
    left = larger(1.0 - points.fatigue[j], 0.0)
    points.in_compression[j] = smaller(left * (1.0 / (1.0 - BUCKLING)), 1.0)
    points.in_tension[j] = smaller(left * (1.0 / (1.0 - TEARING)), 1.0)


@inlined
def weakened(points: Record, j: int, stress: Value) -> Value:
    """The share of the intact ``stress`` that the bars of block ``j`` carry."""
    return where(stress > 0.0, points.in_tension[j], points.in_compression[j])

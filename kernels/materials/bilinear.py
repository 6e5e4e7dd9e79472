"""Bilinear steel with kinematic hardening: an elastic spring beside an elastic, perfectly plastic one.

::

    σ/E = b·ε + (1 − b)·clip(ε − εp, −εy, εy)

εy is the yield strain, and b (``hardening``) the slope after yield over the modulus E.

==================  ======  =======================================  =======
state               symbol  meaning                                  at rest
==================  ======  =======================================  =======
``plastic_strain``  εp      The slip of the perfectly plastic part   0
==================  ======  =======================================  =======

1. Take the trial elastic strain ε − εp.
2. Hold it within ±εy (``within_yield``), and add the two parts' stresses.
3. The tangent is E if the trial was within those bounds, and b·E if not.
4. When the step has converged, the caller adds to εp what step 2 cut off.

Source: the textbook law. It gives the stresses of OpenSees' ``Steel01`` without isotropic hardening.
"""

from kernels.core.jit import inlined
from kernels.core.vectors import Value, larger, smaller, where


@inlined
def bilinear_steel(strain: Value, plastic_strain: Value, yield_strain: float, hardening: float) -> tuple[Value, Value]:
    """Stress and tangent, both over E, from the committed plastic strain."""
    trial = strain - plastic_strain
    elastic = within_yield(trial, yield_strain)
    return hardening * strain + (1.0 - hardening) * elastic, where(elastic == trial, 1.0, hardening)


@inlined
def within_yield(strain: Value, yield_strain: float) -> Value:
    """The part of a strain that is elastic."""
    return larger(smaller(strain, yield_strain), -yield_strain)

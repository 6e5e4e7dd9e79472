"""Concrete with scalar damage: it softens past its strength, and unloads to the origin.

::

    σ     = (1 − d)·E·ε
    τ     = E·ε/ft in tension, −E·ε/fc in compression
    r     = the largest τ so far, and at least 1
    1 − d = exp(A·(1 − r))/r

With A = 1/(Gf·E/(l·ft²) − ½), a crack dissipates the fracture energy Gf over the length l. The kernels give stress and
tangent divided by E.

=============  ======  ======================================  =======
state          symbol  meaning                                 at rest
=============  ======  ======================================  =======
``threshold``  r       The τ past which damage grows           1
``integrity``  1 − d   The share of the modulus that is left   1
=============  ======  ======================================  =======

The section keeps this state, once for tension and once for compression. Unilateral concrete updates only that of the
strain's sign, so its cracks close. Isotropic concrete updates both.

1. Find τ from the strain (``damage_ratio``).
2. If τ ≤ r the point is elastic, with secant and tangent 1 − d.
3. Otherwise 1 − d = exp(A·(1 − τ))/τ, and the tangent is −A·exp(A·(1 − τ)) (``damaged_concrete``).
4. When the step has converged, the section keeps the larger r and the smaller 1 − d.

Source: Oliver et al. (1990), as given by Gómez Soberón et al. (2002), appendix B and eq. B.10. The unilateral form is
an addition to theirs.
"""

from kernels.core.elementary import decay
from kernels.core.jit import inlined
from kernels.core.layout import layout
from kernels.core.vectors import Value, larger, some, where

# This concrete, and the bilinear steel mixed with it. The first two strains are ft/E and fc/E; ``softening`` is A.
MATERIAL = layout(
    floats="cracking_strain crushing_strain softening yield_strain hardening ultimate_strain",
    integers="unilateral",
)


@inlined
def damage_ratio(strain: Value, cracking_strain: float, crushing_strain: float) -> Value:
    """The equivalent strain τ: Eε/ft in tension and −Eε/fc in compression."""
    return larger(strain * (1.0 / cracking_strain), strain * (-1.0 / crushing_strain))


@inlined
def damaged_concrete(ratio: Value, threshold: Value, integrity: Value, softening: float) -> tuple[Value, Value]:
    """Integrity 1 − d and tangent over E at the equivalent strain ``ratio``, from the committed state."""
    growing = ratio > threshold
    if not some(growing):
        return integrity, integrity
    strength = decay(softening * ratio - softening)
    return where(growing, strength * (1.0 / ratio), integrity), where(growing, -softening * strength, integrity)

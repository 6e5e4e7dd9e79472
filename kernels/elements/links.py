"""The laws of the links between a deck, its supports and the ground. They serve one analysis, or a vector of them.

Each function takes the deformation at the end of a step, updates the link's state and returns its force. Values are SI.
"""

from kernels.core.elementary import power
from kernels.core.jit import inlined
from kernels.core.layout import PAIR, Record, layout
from kernels.core.vectors import Value, clipped, larger, length, smaller, some, where

SLIDER = layout(floats="stiffness strength friction spring peak_squared", slip=PAIR)
STOP = layout(floats="side gap stiffness curvature strength softening ultimate crushed")
CONTACT = layout(floats="gap stiffness reversal unloading closure force")
DAMPER = layout(floats="coefficient exponent stiffness stroke force")
SPRING = layout(floats="stiffness viscosity stretch")


@inlined
def slide(slider: Record, x: Value, y: Value) -> tuple[Value, Value]:
    """Elastic, then sliding on a circle, beside a linear ``spring``: bearings, isolators, piles and soil.

    1. The trial force is ``stiffness``·(u − ``slip``).
    2. Once it has passed ``strength``, that falls to ``friction`` for good. The two differ only where dowels break.
    3. A force outside the circle is scaled back to it, and the difference becomes slip.
    """
    slider.peak_squared = larger(slider.peak_squared, x * x + y * y)
    elastic_x, elastic_y = x - slider.slip[0], y - slider.slip[1]
    trial_x, trial_y = slider.stiffness * elastic_x, slider.stiffness * elastic_y
    sliding = trial_x * trial_x + trial_y * trial_y > slider.strength * slider.strength
    kept = 1.0
    if some(sliding):
        slider.strength = where(sliding, slider.friction, slider.strength)
        kept = where(sliding, slider.friction / length(trial_x, trial_y), 1.0)
        slider.slip[0] += (1.0 - kept) * elastic_x
        slider.slip[1] += (1.0 - kept) * elastic_y
    return kept * trial_x + slider.spring * x, kept * trial_y + slider.spring * y


@inlined
def push_stop(stop: Record, deformation: Value) -> Value:
    """Acts on one ``side`` only, past a ``gap``, and stays crushed: shear keys, backfill and restrainers.

    1. With y past the gap, the envelope is the least of the hyperbola ``stiffness``·y/(1 + ``curvature``·y), the
       ``strength``, and a line that falls with the slope ``softening`` to nothing at y = ``ultimate``.
    2. Within the envelope the force is ``stiffness``·(y − ``crushed``), and never a pull.
    3. On the envelope ``crushed`` grows, so that the stop unloads with its first stiffness.
    """
    y = stop.side * deformation - stop.gap
    touching = y > stop.crushed
    force = 0.0
    if some(touching):
        rising = stop.stiffness * y / (1.0 + stop.curvature * larger(y, 0.0))
        envelope = smaller(rising, clipped(stop.softening * (stop.ultimate - y), 0.0, stop.strength))
        elastic = stop.stiffness * (y - stop.crushed)
        force = where(touching, stop.side * smaller(elastic, envelope), 0.0)
        stop.crushed = where(touching & (elastic > envelope), y - envelope / stop.stiffness, stop.crushed)
    return force


@inlined
def pound(contact: Record, deformation: Value) -> Value:
    """A contact that returns the same share of the energy whatever the masses and their speed.

    Past the ``gap`` it loads along ``stiffness``·δ, turns with the steeper slope ``reversal``, and unloads along
    ``unloading``·δ, back to the same gap.
    """
    closure = larger(deformation - contact.gap, 0.0)
    turning = contact.force + contact.reversal * (closure - contact.closure)
    contact.force = clipped(turning, contact.unloading * closure, contact.stiffness * closure)
    contact.closure = closure
    return contact.force


@inlined
def damp(damper: Record, deformation: Value, dt: Value) -> Value:
    """F = ``coefficient``·|v|^``exponent``·sign(v), behind a spring, by the backward Euler rule.

    The force solves F + k·dt·(F/C)^(1/α) = |trial force|. The left side is convex, so Newton's method descends to the
    root from the lesser of the forces that the spring and the dashpot would each allow alone.
    """
    trial = damper.force + damper.stiffness * (deformation - damper.stroke)
    size, per_velocity = larger(abs(trial), 1e-9 * damper.coefficient), damper.stiffness * dt
    force = smaller(size, damper.coefficient * power(size / per_velocity, damper.exponent))
    for _ in range(4):
        relaxed = per_velocity * power(force / damper.coefficient, 1.0 / damper.exponent)
        force -= (force + relaxed - size) / (1.0 + relaxed / (damper.exponent * force))
    damper.force, damper.stroke = force * trial / size, deformation
    return damper.force


@inlined
def stretch(spring: Record, deformation: Value, per_dt: Value) -> Value:
    """A linear spring beside a dashpot, which feels the mean velocity of the last step."""
    velocity = (deformation - spring.stretch) * per_dt
    spring.stretch = deformation
    return spring.stiffness * deformation + spring.viscosity * velocity

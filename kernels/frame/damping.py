"""Modal damping of a frame, which follows its modes as they lengthen with cracking.

The constant matrix damps in proportion to stiffness, and lightly. What mode n still lacks of its ratio ζ acts as the
load

    −M·φ·(2·ζ·ω − constant)·φᵀ·M·v

on the velocity v predicted for the step's end. The shapes φ stay those of the uncracked frame.
"""

import math
from typing import NamedTuple

import numpy as np

from kernels.core.jit import inlined, inner

STABLE = 0.4  # times 2/Δt: a load on the predicted velocity diverges once its viscosity passes 1/Δt


class DampedModes(NamedTuple):
    squares: np.ndarray  # ω² of the uncracked frame by mode, 1/s²
    ratios: np.ndarray  # ζ
    constant: np.ndarray  # φᵀ·C·φ of the constant matrix, 1/s
    inertia: np.ndarray  # M·φ by mode and degree of freedom, for φᵀ·M·φ = 1
    energies: np.ndarray  # the part of ω² that bends a station, by mode and station
    members: np.ndarray  # the first station of each member, and then the number of stations


@inner
def add_modal_damping(
    modes: DampedModes, stations: np.ndarray, velocity: np.ndarray, two_over_dt: float, load: np.ndarray
) -> None:
    """Add the modes' damping forces to ``load``."""
    for n in range(len(modes.squares)):
        square = _cracked_square(modes, stations, n)
        viscosity = max(2.0 * modes.ratios[n] * math.sqrt(square) - modes.constant[n], 0.0)
        # The prediction v + Δt·a overstates a vibration at ω by the inverse of this factor.
        viscosity *= (two_over_dt**2 + square) / (two_over_dt**2 + 3.0 * square)
        speed = 0.0
        for i in range(len(load)):
            speed += modes.inertia[n, i] * velocity[i]
        force = min(viscosity, STABLE * two_over_dt) * speed
        for i in range(len(load)):
            load[i] -= force * modes.inertia[n, i]


@inlined
def _cracked_square(modes: DampedModes, stations: np.ndarray, n: int) -> float:
    """ω² of mode n with the cracked sections: those of a member act in series, and the members side by side."""
    square = modes.squares[n]
    for member in range(len(modes.members) - 1):
        uncracked = flexibility = 0.0
        for s in range(modes.members[member], modes.members[member + 1]):
            uncracked += modes.energies[n, s]
            flexibility += modes.energies[n, s] * stations[s].cracked_flexibility
        if flexibility > uncracked:
            square -= uncracked * (1.0 - uncracked / flexibility)
    return max(square, 0.0)

"""What the frame model declares."""

from importlib import import_module
from typing import Literal

from fragility.models.protocol import (
    BEHAVIOUR_KEYS,
    CALIBRATED_ASSUMPTIONS,
    CONFINEMENT_KEYS,
    CYCLIC_STEEL_KEYS,
    DIRECTIONS,
    PIER_KEYS,
    PIER_TABLES,
    SEVERAL_COLUMNS,
    Spec,
    abutment_assumptions,
    deferred,
    keys,
)
from fragility.models.responses import COMMON, LONGITUDINAL, PIER_DAMAGE, TRANSVERSE, Response
from fragility.structure.batch import Bridges
from fragility.structure.materials import CYCLIC_LAWS

SPRINGS = ("longitudinal", "transverse", "vertical", "roll", "pitch", "yaw")  # along and about X, Y and Z
_SPRING_KEYS = " ".join(f"{name}_stiffness" for name in SPRINGS)
_BEAM_KEYS = {
    **keys("deck", "modulus inertia_transverse inertia_vertical torsion_constant"),
    **keys("piers", "column_spacing", SEVERAL_COLUMNS),
}


def _scale(scale: str, meaning: str, whole: Literal["worst", "own"] = "worst") -> Response:
    return Response(f"{scale}_damage", "", meaning, whole=whole, bounded=True, heading=f"{scale} damage")


def _assumes(bridge: Bridges) -> list[str]:
    axial = import_module("fragility.models.frame.axial")  # which loads the kernels
    return [*abutment_assumptions(bridge, continuous=True), *axial.axial_remarks(bridge)]


STRUCTURE_DAMAGE = _scale(
    "structure", "the mean damage of the piers' materials, weighted by the work done on them", "own"
)
SCALES = (
    STRUCTURE_DAMAGE,
    _scale("element", "the damage of the worst element of any pier"),
    _scale("section", "the damage of the worst section of any pier"),
    _scale("material", "the damage of the worst point of concrete or steel in any pier"),
)

FRAME = Spec(
    name="frame",
    load=deferred("fragility.models.frame.model", "FrameModel"),
    directions=DIRECTIONS,
    needs={**PIER_TABLES, **_BEAM_KEYS},
    reads={
        **PIER_KEYS,
        **BEHAVIOUR_KEYS,
        **CONFINEMENT_KEYS,
        **CYCLIC_STEEL_KEYS,
        **_BEAM_KEYS,
        **keys("deck", "poisson_ratio"),
        **keys("piers", "top"),
        **keys("damping", "deck_ratio"),
        **keys("abutments", _SPRING_KEYS),
        **keys("foundations", _SPRING_KEYS),
        **keys("frame", "span_elements pier_elements stations rule energy_weight"),
        **keys("analysis", "points"),
    },
    fixed={"deck.continuous": True},
    laws=CYCLIC_LAWS,
    assumptions=(
        "The deck is a continuous elastic beam, and the bearings' springs play no part. The ground moves horizontally.",
        "Piers are displacement-based beams of confined concrete and bars.",
        "Second-order effects use the axial forces under gravity. Differential ground displacement is left out.",
        *CALIBRATED_ASSUMPTIONS,
    ),
    assumes=_assumes,
    responses=(*COMMON, LONGITUDINAL, TRANSVERSE, *SCALES),
    definitions={PIER_DAMAGE: "the uncracked base section's loss of stiffness, by Mander's law"},
    count_modes=lambda bridge: bridge.piers + 1,  # those that sway; they also set the time step and Rayleigh's damping
    component_states=True,
    abilities=("modes", "cyclic"),
    remarks={
        "sections": "sections: has no effect in the frame model. Set `frame.pier_elements` and `frame.stations`.",
        "pier pushover": (
            "These capacities are of a plastic hinge at each base. `fragility cyclic` pushes the frame's elements."
        ),
    },
    seconds_per_step=5e-5,
)

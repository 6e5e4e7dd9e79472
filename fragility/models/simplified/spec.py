"""What the simplified model declares."""

from fragility.models.protocol import (
    ALWAYS,
    BEARING_KEYS,
    CHAIN_ASSUMPTIONS,
    COUPLING_BEARINGS,
    FIXED_ABUTMENTS,
    PIER_KEYS,
    PIER_TABLES,
    WHOLE_BEARINGS,
    Spec,
    deferred,
    keys,
)
from fragility.models.responses import COMMON, PIER_DAMAGE
from fragility.structure.materials import DAMAGE_LAWS

SIMPLIFIED = Spec(
    name="simplified",
    load=deferred("fragility.models.simplified.model", "Simplified"),
    directions=("across",),
    needs={**PIER_TABLES, "bearings": ALWAYS, **WHOLE_BEARINGS},
    reads={
        **PIER_KEYS,
        **BEARING_KEYS,
        **keys("piers", "mass_fraction"),
        **keys("concrete", "fracture_energy characteristic_length"),
        **keys("analysis", "points"),
    },
    fixed={"deck.continuous": False, "piers.top": "pinned"},
    laws=DAMAGE_LAWS,
    defaults={"piers.p_delta": False},
    assumptions=(
        *CHAIN_ASSUMPTIONS,
        "A bridge collapses when a section cannot carry its axial load, steel passes its ultimate strain, or a drift"
        " passes 10%.",
        "The secant stiffness of the base section stands for the whole pier, so curvature is spread over its height.",
        "Concrete follows a damage law that unloads to the origin and ignores hoops; steel is bilinear.",
    ),
    assumes=lambda bridge: [FIXED_ABUTMENTS, COUPLING_BEARINGS],
    responses=COMMON,
    definitions={PIER_DAMAGE: "the uncracked base section's loss of stiffness, by the damage law"},
    abilities=("modes", "cyclic", "calibration", "abaqus"),
    seconds_per_step=7e-9,
)

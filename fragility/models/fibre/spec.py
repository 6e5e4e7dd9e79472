"""What the fibre model declares."""

from fragility.models.protocol import (
    ALWAYS,
    BEARING_KEYS,
    BEHAVIOUR_KEYS,
    CALIBRATED_ASSUMPTIONS,
    CHAIN_ASSUMPTIONS,
    CONFINEMENT_KEYS,
    COUPLING_BEARINGS,
    CYCLIC_STEEL_KEYS,
    FIXED_ABUTMENTS,
    PIER_KEYS,
    PIER_TABLES,
    WHOLE_BEARINGS,
    Spec,
    deferred,
    keys,
)
from fragility.models.responses import COMMON, DUCTILITY, PARK_ANG, PIER_DAMAGE, RESIDUAL_DRIFT, Response
from fragility.structure.materials import CYCLIC_LAWS

STEEL_STRAIN = Response("steel_strain", "", "the largest strain of a bar", positive=True)
CONCRETE_STRAIN = Response("concrete_strain", "", "the largest compression at the edge of the core", positive=True)

FIBRE = Spec(
    name="fibre",
    load=deferred("fragility.models.fibre.model", "Fibre"),
    directions=("across",),
    needs={**PIER_TABLES, "bearings": ALWAYS, **WHOLE_BEARINGS},
    reads={
        **PIER_KEYS,
        **BEARING_KEYS,
        **BEHAVIOUR_KEYS,
        **CONFINEMENT_KEYS,
        **CYCLIC_STEEL_KEYS,
        **keys("piers", "mass_fraction park_ang_weight"),
        **keys("analysis", "points"),
    },
    fixed={"deck.continuous": False, "piers.top": "pinned"},
    laws=CYCLIC_LAWS,
    assumptions=(
        *CHAIN_ASSUMPTIONS,
        "Each pier is a cantilever with a plastic hinge of Priestley's length, under a cracked elastic shaft.",
        "Concrete follows Mander's law with cyclic rules.",
        *CALIBRATED_ASSUMPTIONS,
    ),
    assumes=lambda bridge: [FIXED_ABUTMENTS, COUPLING_BEARINGS],
    responses=(*COMMON, DUCTILITY, STEEL_STRAIN, CONCRETE_STRAIN, PARK_ANG, RESIDUAL_DRIFT),
    definitions={
        PIER_DAMAGE: "the uncracked base section's loss of stiffness, under a shaft that is cracked from the start",
        DUCTILITY: "counted from the nominal moment",
        PARK_ANG: "from curvatures",
    },
    component_states=True,
    abilities=("modes", "cyclic", "calibration", "abaqus"),
    remarks={"sections": "sections: has no effect in the fibre model, whose pier has one section, at its hinge."},
    seconds_per_step=4e-7,
)

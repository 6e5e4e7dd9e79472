"""What the force analogy model declares."""

from fragility.models.protocol import (
    BEARING_KEYS,
    CONFINEMENT_KEYS,
    COUPLING_BEARINGS,
    DIRECTIONS,
    HINGE_KEYS,
    PIER_KEYS,
    PIER_TABLES,
    WHOLE_BEARINGS,
    Spec,
    When,
    abutment_assumptions,
    deferred,
    keys,
)
from fragility.models.responses import BENT_DEFINITIONS, COMMON, OF_BENTS
from fragility.structure.batch import Bridges

CONTINUOUS = When(lambda bridge: bool(bridge.settings.get("deck.continuous")), "for a continuous deck")
JOINTED = When(lambda bridge: not CONTINUOUS.holds(bridge), "for a deck that is not continuous")
DECK_BENDING = keys("deck", "modulus inertia_transverse", CONTINUOUS)


def _count_modes(bridge: Bridges) -> int:
    across = bridge.piers + (2 if "abutments.transverse_stiffness" in bridge else 0)
    return across + (1 if CONTINUOUS.holds(bridge) else bridge.piers)


def _assumes(bridge: Bridges) -> list[str]:
    found = abutment_assumptions(bridge, CONTINUOUS.holds(bridge))
    return [*found, COUPLING_BEARINGS] if "bearings.area" in bridge else found


FORCE_ANALOGY = Spec(
    name="force-analogy",
    load=deferred("fragility.models.force_analogy.model", "ForceAnalogy"),
    directions=DIRECTIONS,
    needs={**PIER_TABLES, "bearings": JOINTED, **WHOLE_BEARINGS, **DECK_BENDING},
    reads={
        **PIER_KEYS,
        **BEARING_KEYS,
        **CONFINEMENT_KEYS,
        **DECK_BENDING,
        **keys("deck", "continuous"),
        **HINGE_KEYS,
        **keys("abutments", "transverse_stiffness"),
        **keys("abutments", "longitudinal_stiffness", CONTINUOUS),
    },
    fixed={"concrete.law": "mander"},
    assumptions=(
        "The bridge moves along and across its axis. Masses are lumped at the supports, and the deck stays elastic.",
        "Columns are cracked and elastic, with hinges for rotation and slide that weaken as laboratory columns do.",
        "The columns of a bent move alike under a rigid cap, and their axial loads do not change.",
        "Unseating, pounding, abutment damage and differential ground displacement are left out.",
        "A bridge collapses when a hinge passes its deformation at collapse, or a drift passes 10%.",
    ),
    assumes=_assumes,
    failures=("flexure", "flexure-shear", "shear", "lap"),
    responses=(*COMMON, *OF_BENTS),
    definitions=BENT_DEFINITIONS,
    count_modes=_count_modes,
    component_states=True,
    abilities=("modes", "pushover", "cyclic"),
    remarks={"sections": "sections: has no effect in the force analogy model, whose column is elastic between hinges."},
    seconds_per_step=4e-8,
    lanes=8,
)

"""What the whole-bridge model declares."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from fragility.errors import listed
from fragility.inputs.schema import measure_of
from fragility.models import responses
from fragility.models.protocol import (
    ALWAYS,
    CONFINEMENT_KEYS,
    DIRECTIONS,
    HINGE_KEYS,
    PIER_KEYS,
    Spec,
    When,
    deferred,
    keys,
)
from fragility.models.whole_bridge import defaults
from fragility.models.whole_bridge.components import support_components
from fragility.models.whole_bridge.defaults import DEFAULTS, has_joint, is_integral, is_monolithic, is_tied, stem_moves
from fragility.structure.batch import BRIDGE_TABLES, Bridges, Conventions

Where = Callable[[Bridges], np.ndarray]  # the supports, abutments or piers at which a key acts


def _seated(bridge: Bridges) -> np.ndarray:
    return ~is_tied(bridge)


def _of_type(*kinds: str) -> Where:
    return lambda bridge: _seated(bridge) & np.isin(bridge.each("bearings.type"), kinds)


def _with(key: str, where: Where) -> Where:
    return lambda bridge: where(bridge) & (key in bridge and bridge[key][0] > 0)


def _pounds(bridge: Bridges) -> np.ndarray:
    found = has_joint(bridge)
    found[[0, -1]] &= stem_moves(bridge) | ~_backfilled(bridge)
    return found


def _backfilled(bridge: Bridges) -> np.ndarray:
    return bridge.each("abutments.backfill") != "none"


def _restrained_by_deck(bridge: Bridges) -> np.ndarray:
    return is_monolithic(bridge) & (bridge.each("piers.top") == "deck") if bridge.piers else np.zeros(0, bool)


def _lone_monolithic(bridge: Bridges) -> np.ndarray:
    return is_monolithic(bridge) & (bridge.columns == 1)


def _is_damped(bridge: Bridges) -> bool:
    others = ("deck.inertia_transverse", "abutments.transverse_stiffness", "abutments.longitudinal_stiffness")
    elastic = bridge.piers > 0 or stem_moves(bridge).any() or any(key in bridge for key in others)
    return bool(elastic) or bridge.settings["damping.model"] != "modal"


def _everywhere(bridge: Bridges) -> np.ndarray:
    return np.ones(2, bool)


# Each row has a table, some of its keys, where they act, and the words that complete "it is read only …".
_PLACES: list[tuple[str, str, Where, str]] = [
    ("bearings", "type count spacing", _seated, "where the deck rests on bearings"),
    ("bearings", "area height shear_modulus", _of_type("pad", "lead-rubber"), "for pads and lead-rubber bearings"),
    ("bearings", "friction", _of_type("pad", "fixed", "sliding", "pendulum"), "for bearings that can slide"),
    ("bearings", "stiffness", _of_type("fixed", "sliding", "pendulum"), "for fixed, sliding and pendulum bearings"),
    ("bearings", "strength", _of_type("fixed"), "for fixed bearings"),
    ("bearings", "lead_diameter lead_strength", _of_type("lead-rubber"), "for lead-rubber bearings"),
    ("bearings", "radius", _of_type("pendulum"), "for pendulum bearings"),
    ("joints", "gap seat", has_joint, "where the deck has a joint"),
    (
        "joints",
        "contact_stiffness restitution",
        _pounds,
        "where a deck strikes another, or a stem that is not backfill",
    ),
    ("shear_keys", "strength", lambda bridge: _seated(bridge) & ("shear_keys" in bridge.tables), "on bearings"),
    ("shear_keys", "gap stiffness ultimate_deformation", _with("shear_keys.strength", _seated), "for keys on bearings"),
    ("restrainers", "count", has_joint, "where the deck has a joint"),
    ("restrainers", "slack length strength", _with("restrainers.count", has_joint), "for restrainers at a joint"),
    ("dampers", "coefficient", _seated, "where the deck rests on bearings"),
    ("dampers", "count exponent stiffness", _with("dampers.coefficient", _seated), "for dampers beside bearings"),
    ("abutments", "type backfill piles embankment_height transverse_stiffness longitudinal_stiffness", _everywhere, ""),
    ("abutments", "wall_height", lambda bridge: _backfilled(bridge) | stem_moves(bridge), "with backfill or piles"),
    ("abutments", "backfill_stiffness backfill_strength", _backfilled, "with backfill"),
    ("abutments", "mass wing_length", stem_moves, "for an abutment that moves"),
    ("abutments", "pile_stiffness pile_strength", _with("abutments.piles", _everywhere), "with piles"),
    (
        "abutments",
        "embankment_width embankment_slope embankment_modulus",
        _with("abutments.embankment_height", _everywhere),
        "with an embankment",
    ),
]
_RESTRAINT: list[tuple[str, str, Where, str]] = [
    ("deck", "inertia_vertical", _restrained_by_deck, "for monolithic piers"),
    ("deck", "torsion_constant poisson_ratio", _lone_monolithic, "for monolithic piers of one column"),
    (
        "deck",
        "modulus",
        lambda bridge: np.r_[
            "deck.inertia_transverse" in bridge, _restrained_by_deck(bridge), _lone_monolithic(bridge)
        ],
        "with `deck.inertia_transverse`, or monolithic piers",
    ),
]
WITH_PIERS = When(lambda bridge: bridge.piers > 0, "for a bridge with piers")


def _anywhere(where: Where, words: str) -> When:
    return When(lambda bridge: bool(where(bridge).any()), words)


def _of_piers(table: Mapping[str, When]) -> dict[str, When]:
    def narrowed(when: When) -> When:
        return When(lambda bridge: bridge.piers > 0 and when.holds(bridge), when.words or WITH_PIERS.words)

    return {key: when if key.startswith(("deck", "damping")) else narrowed(when) for key, when in table.items()}


READS = {
    **_of_piers({**PIER_KEYS, **CONFINEMENT_KEYS, **HINGE_KEYS, **keys("piers", "connection cap_mass")}),
    **keys("deck", "continuous joints", WITH_PIERS),
    **keys("deck", "width skew radius inertia_transverse"),
    **keys("motion", "wave_speed"),
    **keys("analysis", "time_step"),
    **keys(
        "damping", "ratio", When(_is_damped, 'with piers, abutments that move, a deck that bends, or model = "mass"')
    ),
    **{
        key: _anywhere(where, words)
        for table, names, where, words in _PLACES + _RESTRAINT
        for key in keys(table, names)
    },
}
_ACTS = {key: where for table, names, where, _ in _PLACES for key in keys(table, names)}


def _assumes(bridge: Bridges) -> list[str]:
    found = []
    if "deck.inertia_transverse" not in bridge:
        found.append("The deck is rigid in plan between its joints. Give `deck.inertia_transverse` to let it bend.")
    if "shear_keys" not in bridge.tables and _seated(bridge).any():
        found.append("There are no shear keys. Add [shear_keys] if the bridge has them.")
    if not stem_moves(bridge).all():
        found.append("A seat abutment's stem is fixed. Give `abutments.piles` to let it move.")
    if "deck.radius" in bridge and bridge["deck.radius"].any():
        found.append(
            "Angles are measured from the chord between the abutments. The curved deck's twist, and the uplift that it"
            " brings to bearings, are left out."
        )
    if "motion.wave_speed" in bridge:
        delay = bridge["deck.spans"].sum() / bridge["motion.wave_speed"].item()
        found.append(f"The motion reaches the first abutment first, and the last at most {delay:.2g} s later.")
    found += [*_misplaced(bridge), *_beyond_the_laws(bridge)]
    by_table: dict[str, list[str]] = {}
    for key, default in DEFAULTS.items():
        if default.basis and key not in bridge.numbers and key in bridge and READS[key].holds(bridge):
            values = bridge[key][0][_ACTS[key](bridge) if key in _ACTS else slice(None)]
            if values.any() or key == "piers.cap_mass":
                table, name = key.split(".")
                by_table.setdefault(table, []).append(f"`{name}` {_range(key, values)} ({default.basis})")
    return found + [f"Not given in [{table}], so taken as: {'; '.join(items)}." for table, items in by_table.items()]


def _misplaced(bridge: Bridges) -> Iterator[str]:
    """Items of a list that put a part where the bridge cannot have one. One value for all means wherever it can."""
    for key in ("joints.gap", "shear_keys.strength", "restrainers.count", "dampers.coefficient"):
        if key not in bridge.numbers or not np.ptp(bridge[key]):
            continue
        if (supports := np.flatnonzero((bridge[key][0] > 0) & ~_ACTS[key](bridge))).size:
            yield (
                f"`{key}` has no effect at support {listed(map(str, supports))}: it is read only"
                f" {READS[key].words}. The first abutment is support 0."
            )


def _beyond_the_laws(bridge: Bridges) -> Iterator[str]:
    given = all(f"abutments.backfill_{name}" in bridge.numbers for name in ("stiffness", "strength"))
    if not given and (backfilled := _backfilled(bridge)).any():
        low, high = defaults.WALL_HEIGHTS
        heights = bridge["abutments.wall_height"][0, backfilled]
        if ((heights < low) | (heights > high)).any():
            yield (
                f"Caltrans' backfill is for walls of {low:.2f} m to {high:.2f} m, so `abutments.wall_height` counts as"
                " the nearer of the two. Give `abutments.backfill_stiffness` and `backfill_strength`."
            )
        if (np.abs(bridge["deck.skew"][0, [0, -1]][backfilled]) > defaults.MOST_SKEW).any():
            yield "Caltrans' backfill is for skews of up to 66°, and is extrapolated here."
    if READS["restrainers.slack"].holds(bridge):
        yield "Restrainers yield but never break, and have no damage states."
    if READS["dampers.exponent"].holds(bridge):
        yield "Dampers act along the bridge only, with no limit to their stroke or force, and have no damage states."
    if _of_type("sliding", "pendulum", "lead-rubber")(bridge).any():
        yield "Periods are those before any bearing slides or yields. In strong shaking the deck's are longer."


def _range(key: str, values: np.ndarray) -> str:
    table, name = key.split(".")
    measure = measure_of(BRIDGE_TABLES[table], name)
    ends = dict.fromkeys(f"{value:.3g}" for value in (values.min(), values.max()))
    return f"{' to '.join(ends)} {measure.unit if measure else ''}".rstrip()


WHOLE_BRIDGE = Spec(
    name="whole-bridge",
    load=deferred("fragility.models.whole_bridge.model", "WholeBridge"),
    directions=DIRECTIONS,
    needs={
        "deck": ALWAYS,
        **dict.fromkeys(("piers", "section", "concrete", "steel"), WITH_PIERS),
        **keys("deck", "width"),
        **keys("abutments", "wall_height", _anywhere(is_integral, "for an integral abutment")),
    },
    reads=READS,
    fixed={"concrete.law": "mander"},
    conventions=Conventions(
        lists={"bearings": "support", "abutments": "abutment"},
        defaults=DEFAULTS,
        settings={"bearings.type": "pad"},
        acts=_ACTS,
        least_piers=0,
    ),
    assumptions=(
        "The bridge moves in plan. Its deck stays elastic, caps do not rock, and vertical shaking is left out.",
        "Columns are cracked and elastic, with hinges for rotation and slide that weaken as laboratory columns do.",
        "The axial loads of columns and the pressures on bearings are those of the dead load.",
        "Bearings have no viscous damping, and sliding across the bridge is no collapse, however far it goes.",
        "A bridge collapses when a joint opens past its seat, a hinge passes its deformation at collapse, or a drift"
        " passes 10%.",
    ),
    assumes=_assumes,
    failures=("flexure", "flexure-shear", "shear", "lap"),
    responses=(
        *responses.OF_PIERS,
        *responses.OF_BENTS,
        responses.BEARING,
        responses.OPENING,
        responses.RETREAT,
        responses.KEY,
        responses.BACKFILL,
        responses.ABUTMENT_ACTIVE,
        responses.ABUTMENT_TRANSVERSE,
    ),
    definitions=responses.BENT_DEFINITIONS,
    count_modes=defaults.count_modes,
    component_states=True,
    further_components=support_components,
    default_states="components",
    abilities=("modes", "pushover", "links"),
    seconds_per_step=4e-7,
    lanes=8,
)

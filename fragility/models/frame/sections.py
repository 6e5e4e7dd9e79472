"""The cross-sections of a frame's members. y runs along a section's depth and z across it."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from fragility.capacity.materials import concrete_of, steel_of
from fragility.errors import InputError, Problems
from fragility.inputs.schema import Table, choice, one, whole
from fragility.inputs.units import GRAVITY, Measure
from fragility.structure.batch import Bridges
from fragility.structure.bridge import UNIT_WEIGHT
from fragility.structure.checks import impossible, lacks_steel, require_laws
from fragility.structure.fibres import RULES, PlaneFibres, plane_fibres
from fragility.structure.materials import CYCLIC_LAWS, MODULUS_UNITS, Concrete, Steel
from fragility.structure.section import Section
from kernels.sections.biaxial import KIND, MOST_BARS, MOST_CONCRETE
from kernels.sections.fibres import BAR, BIAXIAL_FIBRE, CORE, COVER

POISSON_RATIO = 0.2
Inertia = Annotated[float, one(Measure("m^4", 1e-12, 1e8))]


@dataclass(frozen=True, eq=False)
class Properties:
    """What an element needs of its section, in SI."""

    rigidity: np.ndarray  # of (N, M1, M2) against (ε0, χ1, χ2), unloaded
    torsional_rigidity: float
    mass: float  # per length
    polar_mass: float
    kind: np.ndarray | None = None  # KIND, if the section has fibres
    fibres: np.ndarray | None = None  # BIAXIAL_FIBRE


class ElasticSection(Table):
    """The section of an elastic member of a `Frame`. Values are SI, or text with a unit.

    Attributes
    ----------
    modulus : float
        Young's, in Pa.
    area : float
        In m².
    inertia_1, inertia_2 : float
        Against bending along the depth and across it, in m⁴.
    torsion_constant : float
        In m⁴.
    unit_weight : float, default 24500
        In N/m³. It gives the member's weight and mass.
    poisson_ratio : float, default 0.2
        Gives the shear modulus, for twist.
    """

    modulus: Annotated[float, one(Measure("Pa", 1e6, 1e16, MODULUS_UNITS))]
    area: Annotated[float, one(Measure("m^2", 1e-6, 1e4))]
    inertia_1: Inertia
    inertia_2: Inertia
    torsion_constant: Inertia
    unit_weight: Annotated[float, one(UNIT_WEIGHT)] = 24.5e3
    poisson_ratio: Annotated[float, one(Measure("", 0, 0.5))] = POISSON_RATIO

    def _properties(self) -> Properties:
        density, twisting = (
            self.unit_weight / GRAVITY,
            self.modulus / (2 + 2 * self.poisson_ratio) * self.torsion_constant,
        )
        rigidity = self.modulus * np.diag([self.area, self.inertia_1, self.inertia_2])
        return Properties(rigidity, twisting, density * self.area, density * (self.inertia_1 + self.inertia_2))


class FibreSection(Table):
    """The reinforced section of a member of a `Frame`, described by the tables of a study, without lists.

    Attributes
    ----------
    section : Section or dict
        The shape, bars and hoops.
    concrete : Concrete or dict
        Its law must be "mander".
    steel : Steel or dict
        Its law must be "menegotto-pinto" or "bilinear".
    unit_weight : float, default 24500
        In N/m³. It gives the member's weight and mass.
    points : int, default 20
        How finely the concrete is divided, as ``analysis.points``, 7 to 256.
    rule : {"legendre", "lobatto"}, default "legendre"
        The quadrature that places the points.
    energy_weight : float, default 0.1
        β, the share of work in the material's damage index, 0 to 1.
    """

    section: Section
    concrete: Concrete
    steel: Steel
    unit_weight: Annotated[float, one(UNIT_WEIGHT)] = 24.5e3
    points: Annotated[int, whole(7, 256)] = 20
    rule: Annotated[str, choice(*RULES)] = "legendre"
    energy_weight: Annotated[float, one(Measure("", 0, 1))] = 0.1

    def _properties(self) -> Properties:
        problems = Problems()
        tables: dict[str, Any] = {"section": self.section, "concrete": self.concrete, "steel": self.steel}
        bridge = Bridges.nominal(tables, problems)
        problems.add(*impossible(bridge))
        if bridge.piers > 1:
            problems.add("give one value for each key, not a list.")
        problems.raise_if_any()
        return fibre_properties(bridge, 0, self.points, self.rule, self.unit_weight, self.energy_weight)


def fibre_properties(
    bridge: Bridges,
    pier: int,
    points: int,
    rule: str,
    unit_weight: float,
    weight: float,
    steel: np.ndarray | None = None,
) -> Properties:
    """``steel`` (STEEL) replaces the plain bars that the tables describe."""
    require_laws(bridge, CYCLIC_LAWS)
    if problems := lacks_steel(bridge):
        raise InputError(*problems)
    cover, core, bars = plane_fibres(bridge, pier, points, rule)
    if len(cover.y) + len(core.y) > MOST_CONCRETE:
        raise InputError(
            f"`points`: gives {len(cover.y) + len(core.y)} in the concrete, over {MOST_CONCRETE}. Lower it."
        )
    parts = cover, core, _bundled(bars)
    fibres = np.zeros(sum(len(part.y) for part in parts), BIAXIAL_FIBRE)
    fibres["y"], fibres["z"], fibres["area"] = np.hstack(parts)
    fibres["kind"] = np.repeat([COVER, CORE, BAR], [len(part.y) for part in parts])
    kind = np.zeros((), KIND)
    kind["concrete"], kind["steel"], kind["energy_weight"] = (
        bridge.once("concrete", lambda: concrete_of(bridge))[0, pier],
        steel_of(bridge)[0, pier] if steel is None else steel,
        weight,
    )
    concrete = float(kind["concrete"]["modulus"])
    lever = np.stack([np.ones(len(fibres)), fibres["y"], fibres["z"]])
    rigidity = lever * fibres["area"] * np.where(fibres["kind"] == BAR, kind["steel"]["modulus"], concrete) @ lever.T
    twisting = concrete / (2 + 2 * POISSON_RATIO) * bridge.geometry.torsion_constant()[0, pier]
    masses = unit_weight / GRAVITY * fibres["area"]
    return Properties(rigidity, twisting, masses.sum(), masses @ (fibres["y"] ** 2 + fibres["z"] ** 2), kind, fibres)


def _bundled(bars: PlaneFibres) -> PlaneFibres:
    """Too many bars are joined, at their centroid, with those in the same one of 64 directions from the centre."""
    if len(bars.y) <= MOST_BARS:
        return bars
    angle = np.arctan2(bars.z / np.abs(bars.z).max(), bars.y / np.abs(bars.y).max())
    group = np.unique(np.round(angle * 32 / np.pi).astype(int) % 64, return_inverse=True)[1]
    area = np.bincount(group, bars.area)
    return PlaneFibres(
        np.bincount(group, bars.area * bars.y) / area, np.bincount(group, bars.area * bars.z) / area, area
    )

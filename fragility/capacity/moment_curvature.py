"""What a section and its pier can carry: moment-curvature, and the plastic hinge that turns it into displacement."""

from dataclasses import dataclass

import numpy as np

from fragility.capacity.materials import concrete_of, fibres_of, steel_of
from fragility.compiling import compile_kernel
from fragility.structure.batch import Bridges
from fragility.structure.confinement import confined_core
from fragility.structure.fibres import depth_fibres
from fragility.structure.shells import shell_of
from kernels.core.layout import aligned
from kernels.sections.moment_curvature import LEAST_SHARE, MONOTONIC_SECTION, SECTION_INPUT, STATE, bend_sections

POINTS = ("cracking", "concrete_yield", "first_yield", "peak", "nominal", "spalling", "ultimate")
ENOUGH_FIBRES = 40  # for the strengths and stiffnesses that a time history needs
FINE_FIBRES = 100  # for points that are reported
ULTIMATE_CAUSES = ("core crushing", "bar fracture", "loss of half the moment", "sudden crushing")


@dataclass(frozen=True, eq=False)
class MomentCurvature:
    """STATE records by bridge and pier: the seven ``POINTS``, and the curve from rest to the ultimate one."""

    points: np.ndarray
    curve: np.ndarray

    def __getitem__(self, name: str) -> np.ndarray:
        return self.points[..., POINTS.index(name)]

    @property
    def cracked_rigidity(self) -> np.ndarray:
        """The secant to first yield, N·m²; to the ultimate point if the axial load alone brings the core to yield."""
        state = np.where(self["first_yield"]["curvature"] > 0, self["first_yield"], self["ultimate"])
        return state["moment"] / state["curvature"]

    @property
    def yield_moment(self) -> np.ndarray:
        """The knee of the usual bilinear curve: the nominal moment, unless the section softens before it."""
        return np.maximum(self["nominal"]["moment"], self["first_yield"]["moment"])

    def with_points(self) -> np.ndarray:
        """The curve through its points, by curvature. The ultimate point repeats for each that is absent or later."""
        states, ultimate = np.concatenate([self.curve, self.points], axis=-1), self["ultimate"][..., None]
        states = np.where(states["curvature"] < ultimate["curvature"], states, ultimate)
        return np.take_along_axis(states, np.argsort(states["curvature"], axis=-1, kind="stable"), axis=-1)


def bend_fibres(bridges: Bridges, fibres: int = ENOUGH_FIBRES, steps: int = 0) -> MomentCurvature:
    """Bend every section under its axial load, with Mander's concrete whatever ``concrete.law`` is."""
    if (fibres, steps) == (ENOUGH_FIBRES, 0):
        return bridges.once("sections", lambda: _bend(bridges, fibres, steps))
    return _bend(bridges, fibres, steps)


def _bend(bridges: Bridges, fibres: int, steps: int) -> MomentCurvature:
    shape, given = bridges.geometry, np.zeros((bridges.size, bridges.piers), SECTION_INPUT)
    given["axial_load"], given["concrete"], given["steel"] = (
        bridges.axial_load(),
        concrete_of(bridges),
        steel_of(bridges),
    )
    given["low"], given["high"] = -shape.outer.half_depth - shape.centroid, shape.outer.half_depth - shape.centroid
    given["core_low"] = -shape.core.half_depth - shape.centroid
    work, rows = aligned(1, MONOTONIC_SECTION), fibres_of(bridges, fibres).reshape(given.size, -1)
    distinct, place = _distinct(given.reshape(-1, 1), rows)
    sections, rows, place = given.ravel()[distinct], rows[distinct], place.reshape(given.shape)
    points, curve = np.zeros((len(rows), len(POINTS)), STATE), np.zeros((len(rows), steps), STATE)
    compile_kernel(bend_sections, (work, sections[:0], rows, points, curve))
    bend_sections(work, sections, rows, points, curve)
    return MomentCurvature(points[place], curve[place])


def _distinct(*tables: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first of each set of rows that are alike in all the tables, and every row's place among those.

    Piers often share a section and a load, and so do samples that differ only in their motions or their supports.
    """
    memory = np.hstack([table.view(np.uint8) for table in tables])
    return np.unique(memory.view(f"V{memory.shape[1]}").ravel(), return_index=True, return_inverse=True)[1:]


def extreme_strains(bridges: Bridges, states: np.ndarray, fibres: int = FINE_FIBRES) -> tuple[np.ndarray, np.ndarray]:
    """The compression of the core's edge and the tension of the outermost bar, for STATEs by bridge, pier and step."""
    shape, bars = bridges.geometry, depth_fibres(bridges, fibres).bars
    edge, bar = shape.core.half_depth + shape.centroid, np.where(bars.area > 0, bars.y, 0).max(axis=-1)
    strain, curvature = states["axial_strain"], states["curvature"]
    return curvature * edge[..., None] - strain, curvature * bar[..., None] + strain


def ultimate_cause(bridges: Bridges, section: MomentCurvature, fibres: int = FINE_FIBRES) -> np.ndarray:
    """Which of ``ULTIMATE_CAUSES`` ends each curve."""
    core, bar = (strain[..., -1] for strain in extreme_strains(bridges, section.points, fibres))
    met = [
        core > (1 - 1e-6) * confined_core(bridges).ultimate_strain,
        bar > (1 - 1e-6) * bridges["steel.ultimate_strain"],
        section["ultimate"]["moment"] < (1 + 1e-6) * LEAST_SHARE * section["first_yield"]["moment"],
    ]
    return np.select(met, ULTIMATE_CAUSES[:-1], ULTIMATE_CAUSES[-1])


def stand_ins(bridges: Bridges, section: MomentCurvature) -> dict[str, np.ndarray]:
    """Where first yield and the nominal point are never reached, so that the ultimate point takes their place."""
    core, bar = (strain[..., -1] for strain in extreme_strains(bridges, section.points))
    yielding = bridges["steel.yield_strength"] / bridges["steel.modulus"]
    return {
        name: (progress < 1 - 1e-6) & (section[name]["curvature"] == section["ultimate"]["curvature"])
        for name, progress in (
            ("first_yield", np.maximum(core / 0.002, bar / yielding)),
            ("nominal", np.maximum(core / 0.004, bar / 0.015)),
        )
    }


def balanced(bridges: Bridges, section: MomentCurvature) -> np.ndarray:
    """Whether every state carries the axial load, to a millionth of the concrete's squash load."""
    worst = np.abs(section.with_points()["unbalanced"]).max(axis=-1)
    return worst <= 1e-6 * bridges.section_area() * bridges["concrete.compressive_strength"]


def bends(bridges: Bridges, section: MomentCurvature) -> np.ndarray:
    """Whether a section is balanced, with strength left for bending once it carries its axial load."""
    first = section["first_yield"]
    return balanced(bridges, section) & (first["curvature"] > 0) & (first["moment"] > 0)


def strain_penetration(bridges: Bridges) -> np.ndarray:
    """The length of anchored bar that stretches with the hinge: 0.022·fy·db with fy in MPa (Priestley), m."""
    shape = bridges.geometry
    return np.where(shape.smeared, 0, 0.022e-6 * bridges["steel.yield_strength"] * shape.size("bar_diameter"))


def hinge_length(bridges: Bridges, span: np.ndarray) -> np.ndarray:
    """Priestley's plastic hinge length over a shear span, m. Steel that hardens more spreads it further."""
    penetration, gain = (
        strain_penetration(bridges),
        bridges["steel.ultimate_strength"] / bridges["steel.yield_strength"],
    )
    length = np.maximum(np.minimum(0.2 * (gain - 1), 0.08) * span + penetration, 2 * penetration)
    if (jacketed := shell_of(bridges).steel).any():  # the bars yield only in the gap, and to either side of it
        length = np.where(jacketed, np.minimum(bridges["jackets.gap"] + 2 * penetration, length), length)
    return np.minimum(np.where(bridges.geometry.smeared, 0.08 * span, length), 0.4 * (span + penetration))


def hinge_and_shaft(bridges: Bridges, span: np.ndarray, rigidity: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """a and c of δ = a·χ + c·F for a cantilever whose shaft has the cracked ``rigidity``.

    Priestley's δ = δy·M/My + (χ − χy·M/My)·Lp·(L + Lsp − Lp/2), with δy = χy·(L + Lsp)²/3, in these two terms.
    """
    reach, length = span + strain_penetration(bridges), hinge_length(bridges, span)
    hinge = length * (reach - length / 2)
    return hinge, span * (reach**2 / 3 - hinge) / rigidity


def compressed_depth(bridges: Bridges, state: np.ndarray) -> np.ndarray:
    """How far the neutral axis lies from the compressed face in a STATE, m."""
    shape = bridges.geometry
    depth = shape.outer.half_depth + shape.centroid - state["axial_strain"] / state["curvature"]
    return np.clip(depth, 0, 2 * shape.outer.half_depth)

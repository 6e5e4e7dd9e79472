"""Bents as the kernels' records, with their constant matrices K′ and K″ and their hinges, and what they report."""

from typing import NamedTuple

import numpy as np

from fragility.capacity.hinge import ENDINGS, backbone
from fragility.capacity.moment_curvature import bend_fibres
from fragility.models.lanes import Values, Watched
from fragility.models.protocol import DRIFT_LIMIT
from fragility.models.responses import (
    DUCTILITY,
    LONGITUDINAL,
    PARK_ANG,
    RESIDUAL_DRIFT,
    SHEAR_DAMAGE,
    TRANSVERSE,
    pier_causes,
)
from fragility.structure.batch import Bridges
from fragility.structure.fixity import double_curvature, head_flexibility
from kernels.elements.bent import ACROSS, ALONG, BASE, BENT, PEAKS, SLIDE, TOP
from kernels.elements.plastic_hinge import HINGE, make_ready

# The ductility at which the concrete's share of the shear strength starts to fall (Kowalsky and Priestley 2000).
FADING_UNIAXIAL, FADING_BIAXIAL = 2.0, 1.0

SAMPLES_CHECKED = 30  # before a run; a later sample that cannot stand is a collapse
SMALL_BATCH = 128  # samples. It is likely to be analysed whole, as in a portfolio
WATCHED = {"bents": "now", "peaks": " ".join(PEAKS.names or ())}
TRACED = {**WATCHED, "bents": "now locked", "hinges": "plastic"}


class Bents(NamedTuple):
    """By bridge and pier."""

    bents: np.ndarray  # BENT
    hinges: np.ndarray  # HINGE, by hinge too
    elastic_share: np.ndarray  # of the ultimate rotation; the mean of the two directions
    twinned: np.ndarray  # whether both ends move alike, so that the base's hinge stands for the top's too
    ending: np.ndarray  # the place in ENDINGS of what limits the hinges' rotation; the later of the two directions

    @property
    def stiffness(self) -> np.ndarray:
        """Of each whole bent, N/m, by direction too."""
        return self.bents["columns"][..., None] * self.bents["coupling"][..., SLIDE, :]

    def records(self, biaxial: bool = False) -> dict[str, np.ndarray]:
        """Copies at rest. Shear strength fades sooner under ``biaxial`` shaking."""
        bents = self.bents.copy()
        bents["fading_from"] = FADING_BIAXIAL if biaxial else FADING_UNIAXIAL
        return {"bents": bents, "hinges": self.hinges.copy(), "peaks": np.zeros(bents.shape, PEAKS)}


def bents_of(bridges: Bridges) -> Bents:
    return bridges.once("bents", lambda: _bents(bridges))


def checked_samples(bridges: Bridges) -> Bridges:
    """Those that are checked before a run. They share the bents of a small batch, which its analysis then finds."""
    first = bridges.rows(slice(SAMPLES_CHECKED))
    if SAMPLES_CHECKED < bridges.size <= SMALL_BATCH:
        first.once("bents", lambda: Bents(*(values[:SAMPLES_CHECKED] for values in bents_of(bridges))))
    return first


def _bents(bridges: Bridges) -> Bents:
    shape = (bridges.size, bridges.piers)
    bents, hinges = np.zeros(shape, BENT), np.zeros((*shape, 3), HINGE)
    if not bridges.piers:
        return Bents(bents, hinges, np.zeros(shape), np.zeros(shape, bool), np.zeros(shape, int))
    height, head, fixed = bridges["piers.height"], head_flexibility(bridges), double_curvature(bridges)
    bents["columns"], bents["reach"] = bridges.columns, DRIFT_LIMIT * height
    hinges["peak_oriented"] = bridges.settings["hinges.rule"] == "peak-oriented"
    hinges["degradation"] = bridges["hinges.degradation"][..., None]
    hinges["unloading"][..., [BASE, TOP]] = bridges["hinges.unloading"][..., None]
    footing = bridges.rocking() / height**2 * bridges.columns  # rotation per moment of one column
    twinned = (head == 0).all(axis=-1) & (footing == 0)
    elastic_share, ending = np.zeros(shape), np.zeros(shape, int)
    across = bridges, bend_fibres(bridges)
    along = across if bridges.geometry.round.all() else (turned := bridges.turned(), bend_fibres(turned))
    for d, seen in ((ALONG, along), (ACROSS, across)):
        span = np.where(fixed[..., d], height / 2, height)
        curve = backbone(*seen, span)
        coupling, plastic = _matrices(height, curve.rigidity, footing, head[..., d], twinned)
        bents["coupling"][..., d], bents["plastic_stiffness"][..., d] = coupling, plastic
        hinges["stiffness"][..., d] = np.einsum("...aa->...a", plastic)
        for name, rotation, slide in (
            ("strength", curve.yield_moment, curve.shear_strength),
            ("hardening", curve.hardening, 0.0),
            ("elastic", curve.yield_moment * span / (3 * curve.rigidity), 1.0),
            *zip(curve.rotation._fields, curve.rotation, curve.slide, strict=True),
        ):
            hinges[name][..., [BASE, TOP], d], hinges[name][..., SLIDE, d] = rotation[..., None], slide
        bents["per_yield_displacement"][..., d] = coupling[..., [BASE, TOP]].max(axis=-1) / curve.yield_moment
        bents["concrete_share"] += curve.concrete_share / 2
        elastic_share += curve.yield_rotation / (curve.yield_rotation + curve.rotation.ultimate) / 2
        ending = np.maximum(ending, curve.ending)
    hinges["stiffness"] = np.where(hinges["stiffness"] > 0, hinges["stiffness"], hinges["stiffness"][:, :, :1])
    bents["has_top"] = bents["coupling"][..., TOP, :].any(axis=-1)
    make_ready(hinges)
    return Bents(bents, hinges, elastic_share, twinned, ending)


def _matrices(
    height: np.ndarray, rigidity: np.ndarray, footing: np.ndarray, head: np.ndarray, twinned: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """K′ and K″ of a column in one direction. The end moments are k·((x − slide)/H − θ), the shear their sum over H."""
    own, cross = height / (3 * rigidity), -height / (6 * rigidity)
    fixed = np.isfinite(head)
    top = own + np.where(fixed, head, 0)
    determinant = (own + footing) * top - cross**2
    k = np.zeros((*height.shape, 2, 2))
    k[..., 0, 0] = np.where(fixed, top / determinant, 1 / (own + footing))
    k[..., 0, 1] = k[..., 1, 0] = np.where(fixed, -cross / determinant, 0)
    k[..., 1, 1] = np.where(fixed, (own + footing) / determinant, 0)
    spread = np.zeros((*height.shape, 2, 3))
    spread[..., [0, 1], [BASE, TOP]], spread[..., SLIDE] = 1, 1 / height[..., None]
    plastic = spread.swapaxes(-1, -2) @ k @ spread
    plastic[twinned, :, BASE] += plastic[twinned, :, TOP]
    plastic[twinned, TOP, :] = plastic[twinned, :, TOP] = 0
    return plastic[..., SLIDE].copy(), plastic


def bent_damage(peaks: dict[str, np.ndarray]) -> np.ndarray:
    """The loss of secant stiffness, which is 1 in a bent that has collapsed."""
    return np.where(peaks["cause"] > 0, 1.0, peaks["damage"])


def bent_causes(found: Bents, peaks: dict[str, np.ndarray]) -> np.ndarray:
    """Why and where each analysis collapsed, by bridge and level; empty if no bent did."""
    bending = np.array(ENDINGS)[found.ending][:, None]
    code = peaks["cause"] - 1
    return pier_causes(np.select([code < 0, code <= TOP, code == SLIDE], ["", bending, "shear"], "drift"))


def bent_columns(bridges: Bridges, found: Bents, watched: Watched) -> dict[str, np.ndarray]:
    """The responses that only bents have. Park and Ang's index is that of the worse of rotation and slide."""
    peaks, rested = watched.shaken["peaks"], watched.rested
    none = np.zeros((bridges.size, 0))
    weight, height = (bridges.get(f"piers.{key}", none)[:, None] for key in ("park_ang_weight", "height"))
    elastic = found.elastic_share[:, None]
    plastic = np.maximum(*(peaks[name] + weight * peaks[f"{name}_work"] for name in ("rotation", "slide")))
    yielded = (peaks["rotation"] + peaks["slide"] > 0).any(axis=-1, keepdims=True)
    fallen = (rested["peaks"]["cause"] > 0).any(axis=-1, keepdims=True)
    residual = np.where(yielded, np.linalg.norm(rested["bents"]["now"], axis=-1), 0)
    return {
        **LONGITUDINAL.columns(peaks["extent"][..., ALONG]),
        **TRANSVERSE.columns(peaks["extent"][..., ACROSS]),
        **DUCTILITY.columns(peaks["ductility"]),
        **RESIDUAL_DRIFT.columns(np.where(fallen, peaks["displacement"], residual) / height),
        **PARK_ANG.columns(elastic * np.minimum(peaks["ductility"], 1) + (1 - elastic) * plastic),
        **SHEAR_DAMAGE.columns(peaks["slide"]),
    }


def bent_series(
    bridge: Bridges, found: Bents, trace: Values, time: np.ndarray, ground: np.ndarray, velocity: np.ndarray
) -> dict[str, np.ndarray]:
    """By instant and pier, in SI. Forces are a bent's and moments one column's; "_along" marks the bridge's axis."""
    series = {"damage": bent_damage(trace["peaks"])}
    for d, suffix in ((ACROSS, ""), (ALONG, "_along")):
        moved, plastic = trace["bents"]["now"][..., d], trace["hinges"]["plastic"][..., d]
        forces = found.bents["coupling"][0, ..., d] * moved[..., None] - trace["bents"]["locked"][..., d]
        moment, shear = forces[..., BASE], forces[..., SLIDE]
        for name, values in {
            "ground": ground[..., d],
            "displacement": moved,
            "velocity": velocity[..., d],
            "acceleration": np.gradient(velocity[..., d], time, axis=0),
            "force": bridge.columns * shear,
            "plastic_displacement": moved - bridge.columns * shear / found.stiffness[0, :, d],
            "base_moment": moment,
            "base_rotation": plastic[..., BASE],
            "top_moment": shear * bridge["piers.height"][0] - moment,
            "top_rotation": np.where(found.twinned[0], plastic[..., BASE], plastic[..., TOP]),
            "slide": plastic[..., SLIDE],
        }.items():
            series[name + suffix] = values
    return series

"""The outlines and bars of many sections at once. y runs along the depth and z across it, from the middle."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, Protocol

import numpy as np


class SectionKeys(Protocol):
    """The values of ``[section]`` for ``size`` bridges of so many ``piers``, as ``batch.Bridges`` holds them."""

    @property
    def size(self) -> int: ...

    @property
    def piers(self) -> int: ...

    @property
    def settings(self) -> Mapping[str, Any]: ...

    def __contains__(self, key: str) -> bool: ...

    def __getitem__(self, key: str) -> np.ndarray: ...


def jacket_types(bridges: SectionKeys) -> np.ndarray:
    """``jackets.type`` by pier."""
    return np.broadcast_to(bridges.settings.get("jackets.type") or "none", (bridges.piers,))


@dataclass(frozen=True, eq=False)
class Region:
    """A disc or a rectangle, by bridge and pier. One of no size is absent."""

    round: np.ndarray  # by pier
    half_depth: np.ndarray
    half_width: np.ndarray
    y: np.ndarray
    z: np.ndarray

    @cached_property
    def area(self) -> np.ndarray:
        return np.where(self.round, np.pi, 4) * self.half_depth * self.half_width

    def shared(self) -> "Region":
        """With a single row, if it is the same in all the bridges."""
        sizes = np.array([self.half_depth, self.half_width, self.y, self.z])
        return Region(self.round, *sizes[:, :1]) if (sizes == sizes[:, :1]).all() else self

    def inertia(self, across: bool = False) -> np.ndarray:
        """∫y² dA, or ∫z² dA."""
        half, centre = (self.half_width, self.z) if across else (self.half_depth, self.y)
        return self.area * (half**2 / np.where(self.round, 4, 3) + centre**2)

    def grown(self, by: np.ndarray) -> "Region":
        by = np.where(self.half_depth > 0, by, 0)
        return replace(self, half_depth=self.half_depth + by, half_width=self.half_width + by)

    def moments_below(self, y: np.ndarray) -> np.ndarray:
        """∫dA, ∫y dA and ∫y² dA over the part below each ``y`` (by bridge, pier and level), stacked."""
        a, b, centre = self.half_depth[..., None], self.half_width[..., None], self.y[..., None]
        u = np.clip((y - centre) / np.maximum(a, 1e-12), -1, 1)
        angle, root = np.arcsin(u) + np.pi / 2, np.sqrt(1 - u**2)
        disc = (angle + u * root, -2 / 3 * root**3, (angle + u * root * (2 * u**2 - 1)) / 4)
        rectangle = (2 * (u + 1), u**2 - 1, 2 * (u**3 + 1) / 3)
        area, first, second = (
            a * b * np.where(self.round[:, None], *pair) for pair in zip(disc, rectangle, strict=True)
        )
        return np.stack([area, a * first + centre * area, a * a * second + centre * (2 * a * first + centre * area)])

    def half_chord(self, y: np.ndarray) -> np.ndarray:
        """Half the width at each ``y``."""
        u = (y - self.y[..., None]) / np.maximum(self.half_depth[..., None], 1e-12)
        return self.half_width[..., None] * np.where(
            self.round[:, None], np.sqrt(np.maximum(1 - u**2, 0)), np.abs(u) < 1
        )


class Geometry:
    """The concrete is ``outer`` less ``hole``; what is confined is ``core`` less ``core_hole``."""

    def __init__(self, bridges: SectionKeys) -> None:
        self._bridges = bridges
        self._sizes: dict[str, np.ndarray] = {}
        self._counts: dict[str, np.ndarray] = {}
        shape = np.broadcast_to(bridges.settings["section.shape"] or "", (bridges.piers,))
        self.round, self.box = shape == "circle", shape == "box"
        self.smeared = self.box & (self.count("bars_across") == 0)
        depth, width = (np.where(self.round, self.size("diameter"), self.size(key)) for key in ("depth", "width"))
        if not (depth * width > 0).all():
            raise KeyError("section.depth")
        flange, flange_2, web, web_2 = (
            np.where(self.box, self.size(key), 0) for key in ("flange", "flange_2", "web", "web_2")
        )
        bore = np.where(self.round, self.size("inner_diameter"), 0)
        self.outer = Region(self.round, depth / 2, width / 2, 0 * depth, 0 * depth)
        self.hole = Region(
            self.round,
            np.where(self.box, depth - flange - flange_2, bore) / 2,
            np.where(self.box, width - web - web_2, bore) / 2,
            (flange_2 - flange) / 2,
            (web_2 - web) / 2,
        )
        self.hollow = self.box | (bore > 0).any(axis=0)
        jacket = jacket_types(bridges)
        self.wrapped, self.encased = (jacket == "steel") | (jacket == "frp"), jacket == "concrete"
        layers = self.count("layers")
        self.two_layers = self.hollow & ~self.smeared & np.where(layers == 0, self.box, layers == 2)

    def size(self, key: str) -> np.ndarray:
        """A quantity of the section by bridge and pier; 0 where it is not given."""
        if key not in self._sizes:
            bridges, name = self._bridges, f"section.{key}"
            self._sizes[key] = bridges[name] if name in bridges else np.zeros((bridges.size, bridges.piers))
        return self._sizes[key]

    def count(self, key: str) -> np.ndarray:
        """A whole number of the section by pier; 0 where it is not given."""
        if key not in self._counts:
            given = self._bridges.settings.get(f"section.{key}") or 0
            self._counts[key] = np.broadcast_to(given, (self._bridges.piers,))
        return self._counts[key]

    @cached_property
    def area(self) -> np.ndarray:
        return self.outer.area - self.hole.area

    @cached_property
    def centroid(self) -> np.ndarray:
        """y of the gross section's centroid."""
        return -self.hole.area * self.hole.y / self.area

    def torsion_constant(self) -> np.ndarray:
        """J in m⁴: exact for circles, Bredt's 4·A²/∮ds/t for a box, and the usual series for a solid rectangle."""
        outer, hole = self.outer, self.hole
        long, short = (
            2 * np.maximum(outer.half_depth, outer.half_width),
            2 * np.minimum(outer.half_depth, outer.half_width),
        )
        solid = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
        depth, width = outer.half_depth + hole.half_depth, outer.half_width + hole.half_width
        around = 0 * depth
        for length, keys in ((width, ("flange", "flange_2")), (depth, ("web", "web_2"))):
            around = around + sum(length / np.where(self.box, self.size(key), 1) for key in keys)
        box = np.minimum(4 * (depth * width) ** 2 / around, solid)
        return np.where(self.round, 2 * (outer.inertia() - hole.inertia()), np.where(self.box, box, solid))

    @cached_property
    def inset(self) -> np.ndarray:
        """From a face to the centre line of its hoops."""
        return np.where(self.smeared, 0, self.size("cover") + self.size("hoop_diameter") / 2)

    @cached_property
    def hooped(self) -> Region:
        """Within the outer hoops' centre line."""
        return self.outer.grown(-self.inset)

    @cached_property
    def core(self) -> Region:
        """A steel shell or a wrap confines the cover too."""
        return self.outer.grown(-np.where(self.wrapped, 0, self.inset)) if self.wrapped.any() else self.hooped

    @cached_property
    def core_hole(self) -> Region:
        return self.hole.grown(np.where(self.two_layers, self.inset, 0))

    @cached_property
    def rings(self) -> tuple[Region, Region]:
        """The lines through the centres of the outer and the inner bars."""
        to_bars = (self.size("hoop_diameter") + self.size("bar_diameter")) / 2
        if "section.hoops_to_bars" in self._bridges:  # corroded bars stay where they were
            to_bars = self.size("hoops_to_bars")
        to_bars = np.where(self.smeared, 0, to_bars)
        return self.hooped.grown(-to_bars), self.core_hole.grown(to_bars)

    @cached_property
    def own_ring(self) -> Region:
        """The line through the pier's own outer bars, which those of a concrete jacket surround."""
        return self.rings[0].grown(-self.size("buried"))

    @cached_property
    def bar_area(self) -> np.ndarray:
        return np.where(self.smeared, 0, np.pi / 4 * self.size("bar_diameter") ** 2)

    @cached_property
    def bars_per_ring(self) -> np.ndarray:
        faces = 2 * (self.count("bars_across") + self.count("bars_along")) - 4
        return np.where(self.smeared, 0, np.where(self.round, self.count("bars"), faces))

    @cached_property
    def steel_area(self) -> np.ndarray:
        barred = self.bar_area * self.bars_per_ring * np.where(self.two_layers, 2, 1)
        return barred + np.where(self.smeared, self.size("steel_ratio") * self.area, 0) + self.size("added_steel")

    def bars(self, merged: bool = False) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """y, z and area by bridge, pier and bar, padded with bars of no area. ``merged`` joins those of one y."""
        counts = zip(self.round, self.bars_per_ring, self.count("bars_across"), self.count("bars_along"), strict=True)
        rings = [_unit_ring(bool(a), int(b), int(c), int(d), merged) for a, b, c, d in counts]
        unit = np.zeros((3, len(rings), max(ring.shape[1] for ring in rings)))
        for pier, ring in enumerate(rings):
            unit[:, pier, : ring.shape[1]] = ring
        layers = [(self.own_ring, self.bar_area)]
        if self.encased.any():  # the jacket's steel is laid out like the pier's
            layers.append((self.rings[0], self.size("added_steel") / np.maximum(self.bars_per_ring, 1)))
        if self.two_layers.any():
            layers.append((self.rings[1], np.where(self.two_layers, self.bar_area, 0)))
        parts = [
            (
                ring.y[..., None] + ring.half_depth[..., None] * unit[0],
                ring.z[..., None] + ring.half_width[..., None] * unit[1],
                area[..., None] * unit[2],
            )
            for ring, area in layers
        ]
        y, z, area = np.concatenate(parts, axis=-1)
        return y, z, area


@cache
def _unit_ring(round: bool, count: int, across: int, along: int, merged: bool) -> np.ndarray:
    """y, z and the number of bars, on a unit circle with one at y = 1, or on a unit square."""
    if count == 0:
        return np.zeros((3, 0))
    if round:
        angle = 2 * np.pi * np.arange(count) / count
        y, z = np.cos(angle), np.sin(angle)
    else:
        y, z = np.meshgrid(np.linspace(-1, 1, along), np.linspace(-1, 1, across))
        y, z = (values[(np.abs(y) == 1) | (np.abs(z) == 1)] for values in (y, z))
    if not merged:
        return np.stack([y, z, np.ones(count)])
    _, first, number = np.unique(y.round(9), return_index=True, return_counts=True)
    return np.stack([y[first], 0 * y[first], number])


def outline(shape: Geometry, pier: int) -> list[np.ndarray]:
    """Closed polygons of (y from the gross centroid, z), m: the outside, then any hole the other way round."""
    angle = np.linspace(0, 2 * np.pi, 73)
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    unit = np.column_stack([np.cos(angle), np.sin(angle)]) if shape.round[pier] else square
    polygons = []
    for region, turn in ((shape.outer, 1), (shape.hole, -1)):
        if region.area[0, pier] > 0:
            centre = region.y[0, pier] - shape.centroid[0, pier], region.z[0, pier]
            polygons.append(centre + unit[::turn] * (region.half_depth[0, pier], region.half_width[0, pier]))
    return polygons

"""Sections as integration points: through the depth for bending about one axis, and over the plane for both."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from fragility.structure.batch import Bridges
from fragility.structure.geometry import Region


@cache
def lobatto(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Points on [0, 1], both ends included, and their weights. Exact up to degree 2·count − 3."""
    polynomial = legendre.Legendre.basis(count - 1)
    points = np.concatenate([[-1.0], np.sort(polynomial.deriv().roots().real), [1.0]])
    points = (points - points[::-1]) / 2
    return (points + 1) / 2, 1 / (count * (count - 1) * polynomial(points) ** 2)


def box_points(bridges: Bridges, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Coordinates from the centroid (m, ascending) and areas (m²), by bridge, pier and point.

    Each flange takes a fifth of the points, at least three, and the webs the rest. ``flange`` lies on the
    positive side. Where two walls meet they share a point.
    """
    in_flange = _in_flange(count)
    depth, width = bridges["section.depth"], bridges["section.width"]
    lower, upper = bridges["section.flange_2"], bridges["section.flange"]
    walls = [
        (in_flange, lower, width),
        (count - 2 * in_flange + 2, depth - lower - upper, bridges["section.web"] + bridges["section.web_2"]),
        (in_flange, upper, width),
    ]
    y, area = np.zeros((2, bridges.size, bridges.piers, count))
    first = 0
    for points, thickness, breadth in walls:
        place, weight = lobatto(points)
        y[..., first : first + points] = y[..., first, None] + thickness[..., None] * place
        area[..., first : first + points] += (thickness * breadth)[..., None] * weight
        first += points - 1
    return y - (y * area).sum(-1, keepdims=True) / area.sum(-1, keepdims=True), area


def box_plane_points(bridge: Bridges, pier: int, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """y along the depth and z across it, from the centroid (m), and areas (m²), for one pier of one bridge.

    Each of the ``count`` depth points is spread over its walls, so summing across gives ``box_points`` back.
    ``web`` lies on the positive side.
    """
    levels = box_points(bridge, count)[0][0, pier]
    width, web, web_2 = (bridge[f"section.{key}"][0, pier] for key in ("width", "web", "web_2"))
    in_flange = _in_flange(count)
    in_web = count - 2 * in_flange + 2
    between = levels[in_flange - 1 : count - in_flange + 1]
    walls = [
        (levels[:in_flange], in_web, 0.0, width),
        (between, in_flange, 0.0, web_2),
        (between, in_flange, width - web, web),
        (levels[-in_flange:], in_web, 0.0, width),
    ]
    parts = []
    for rows, across, edge, breadth in walls:
        place, weight = lobatto(across)
        areas = np.outer((rows[-1] - rows[0]) * lobatto(len(rows))[1], breadth * weight)
        parts.append([np.repeat(rows, across), np.tile(edge + breadth * place, len(rows)), areas.ravel()])
    y, z, area = np.concatenate(parts, axis=1)
    return y, z - z @ area / area.sum(), area


def _in_flange(count: int) -> int:
    return max(3, count // 5)


class Layers(NamedTuple):
    """y from the gross centroid (m) and area (m²), by bridge, pier and layer. Some layers may have no area."""

    y: np.ndarray
    area: np.ndarray


class Fibres(NamedTuple):
    cover: Layers
    core: Layers  # less the concrete that the bars displace
    bars: Layers


def strips(count: int, *signed: tuple[int, Region]) -> Layers:
    """About ``count`` points over the first region, with the others added (+1) or taken away (−1).

    The depth is cut into strips that narrow towards the faces. Two points per strip give its area, centroid and
    inertia exactly, whatever its outline.
    """
    first, shape = signed[0][1].shared(), signed[0][1].area.shape
    edges = first.half_depth[..., None] * -np.cos(np.linspace(0, np.pi, max(count // 2, 2) + 1))
    below = (sign * region.shared().moments_below(edges) for sign, region in signed if region.area.any())
    area, moment, inertia = np.diff(sum(below, np.zeros((3, *edges.shape))), axis=-1)
    present = area > 1e-12 * first.area[..., None]
    area = np.where(present, area, 0)
    centre = np.where(present, moment / np.where(present, area, 1), (edges[..., 1:] + edges[..., :-1]) / 2)
    spread = np.sqrt(np.maximum(np.where(present, inertia / np.where(present, area, 1) - centre**2, 0), 0))
    y = np.stack([centre - spread, centre + spread], axis=-1).reshape(*area.shape[:2], -1)
    return Layers(*(np.broadcast_to(values, (*shape, y.shape[-1])) for values in (y, np.repeat(area / 2, 2, axis=-1))))


def depth_fibres(bridges: Bridges, count: int) -> Fibres:
    """``count`` points through the core and three fifths as many through the cover. Smeared steel follows the core."""
    shape = bridges.geometry
    cover = strips(4 * round(0.15 * count), (1, shape.outer), (-1, shape.core), (1, shape.core_hole), (-1, shape.hole))
    core = strips(count, (1, shape.core), (-1, shape.core_hole))
    share = (shape.steel_area / core.area.sum(-1))[..., None]
    y, _, area = shape.bars(merged=True)
    if shape.smeared.any():
        y, area = (
            np.concatenate(pair, -1) for pair in ((y, core.y), (area, core.area * share * shape.smeared[:, None]))
        )
    parts = (cover, Layers(core.y, core.area * (1 - share)), Layers(y, area))
    return Fibres(*(Layers(part.y - shape.centroid[..., None], part.area) for part in parts))


class Points(NamedTuple):
    """Coordinates from the elastic centroid (m), and the area of each material (m²)."""

    y: np.ndarray
    z: np.ndarray
    concrete: np.ndarray
    steel: np.ndarray


def depth_points(bridges: Bridges, count: int) -> Points:
    """By bridge, pier and point, ascending in y: ``count`` through the concrete, and one for each layer of bars."""
    shape = bridges.geometry
    share = (shape.steel_area / shape.area)[..., None]
    if shape.smeared.all():
        y, area = box_points(bridges, count)
        return Points(y, 0 * y, area * (1 - share), area * share)
    y, area = strips(count, (1, shape.outer), (-1, shape.hole))
    smeared = shape.smeared[:, None]
    if shape.smeared.any():
        y, area = (np.pad(values, ((0, 0), (0, 0), (0, count - y.shape[-1]))) for values in (y, area))
        with np.errstate(invalid="ignore", divide="ignore"):
            y, area = np.where(smeared, box_points(bridges, count), (y, area))
    bar_y, _, bar_area = shape.bars(merged=True)
    pairs = ((y, bar_y), (area * (1 - share), 0 * bar_area), (np.where(smeared, area * share, 0), bar_area))
    y, concrete, steel = (np.concatenate(pair, axis=-1) for pair in pairs)
    stiffness = concrete * bridges["concrete.modulus"][..., None] + steel * bridges["steel.modulus"][..., None]
    y = y - np.average(y, axis=-1, weights=stiffness, keepdims=True)
    y, concrete, steel = (np.take_along_axis(values, y.argsort(kind="stable"), -1) for values in (y, concrete, steel))
    return Points(y, 0 * y, concrete, steel)


def plane_points(bridge: Bridges, pier: int, count: int) -> Points:
    """One pier's depth points, each spread across the section, so that summing across gives them back."""
    shape = bridge.geometry
    share = (shape.steel_area / shape.area)[0, pier]
    if shape.smeared[pier]:
        y, z, area = box_plane_points(bridge, pier, count)
        return Points(y, z, area * (1 - share), area * share)
    layers = strips(count, (1, shape.outer), (-1, shape.hole))
    outside, inside = (region.half_chord(layers.y)[0, pier, :, None] for region in (shape.outer, shape.hole))
    nodes, weights = np.polynomial.legendre.leggauss(max(2, count // 4))
    hole_z = np.where(inside > 0, shape.hole.z[0, pier], 0)
    walls = [(-outside, hole_z - inside), (hole_z + inside, outside)]
    z = np.hstack([left + (right - left) * (nodes + 1) / 2 for left, right in walls])
    across = np.hstack([(right - left) * weights for left, right in walls])
    area = layers.area[0, pier, :, None] * across / across.sum(axis=1, keepdims=True)
    z *= np.sqrt((shape.outer.inertia(True) - shape.hole.inertia(True))[0, pier] / (area * z**2).sum())
    bar_y, bar_z, bar_area = (values[0, pier] for values in shape.bars())
    y, z = np.append(np.repeat(layers.y[0, pier], z.shape[1]), bar_y), np.append(z, bar_z)
    concrete, steel = np.append(area * (1 - share), 0 * bar_area), np.append(0 * area, bar_area)
    stiffness = concrete * bridge["concrete.modulus"][0, pier] + steel * bridge["steel.modulus"][0, pier]
    return Points(y - np.average(y, weights=stiffness), z - np.average(z, weights=stiffness), concrete, steel)


RULES = ("legendre", "lobatto", "midpoint")


class PlaneFibres(NamedTuple):
    """Points of a section, from its gross centroid, m and m²."""

    y: np.ndarray
    z: np.ndarray
    area: np.ndarray


@cache
def rule_points(rule: str, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Points on [0, 1] and their weights. Lobatto's rule needs one more than Legendre's for the same accuracy."""
    if rule == "lobatto":
        return lobatto(count + 1)
    if rule == "midpoint":
        return (np.arange(count) + 0.5) / count, np.full(count, 1 / count)
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def quadrilateral(nodes: np.ndarray, rule: str, counts: tuple[int, int]) -> np.ndarray:
    """Rows of y, z and area over a patch given by its 3 × 3 nodes, whose sides may curve."""
    shapes, slopes, weights = [], [], []
    for count in counts:
        s, weight = rule_points(rule, count)
        shapes.append(np.array([(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)]))
        slopes.append(np.array([4 * s - 3, 4 - 8 * s, 4 * s - 1]))
        weights.append(weight)
    place, first, second = (
        np.einsum("ai,bj,abk->kij", *pair, nodes) for pair in (shapes, (slopes[0], shapes[1]), (shapes[0], slopes[1]))
    )
    area = np.abs(first[0] * second[1] - first[1] * second[0]) * np.outer(*weights)
    return np.vstack([place.reshape(2, -1), area.ravel()])


def plane_fibres(bridge: Bridges, pier: int, points: int, rule: str) -> tuple[PlaneFibres, PlaneFibres, PlaneFibres]:
    """Cover, core and bars of one pier. A side of a rectangle has 0.3 × ``points`` along it."""
    shape, along = bridge.geometry, max(2, round(0.3 * points))
    outer, core, core_hole, hole = (
        _contour(part, pier) for part in (shape.outer, shape.core, shape.core_hole, shape.hole)
    )
    around = max(2, along // 2) if shape.round[pier] else along
    cover = np.hstack([*_ring(outer, core, rule, (around, 1)), *_ring(core_hole, hole, rule, (around, 1))])
    if shape.round[pier] or shape.hollow[pier]:
        through = 2 if shape.hollow[pier] else max(2, 2 * along // 3)
        inside = np.hstack(list(_ring(core, core_hole, rule, (around, through))))
    else:
        inside = quadrilateral(np.stack([core[:3], (core[:3] + core[6:3:-1]) / 2, core[6:3:-1]]), rule, (along, along))
    share = shape.steel_area[0, pier] / inside[2].sum()
    bars = (
        inside * [[1], [1], [share]] if shape.smeared[pier] else np.array([values[0, pier] for values in shape.bars()])
    )
    inside[2] *= 1 - share
    centre = (
        -shape.hole.area[0, pier]
        / shape.area[0, pier]
        * np.array([[shape.hole.y[0, pier]], [shape.hole.z[0, pier]], [0]])
    )
    cover, inside, bars = ((part - centre)[:, part[2] > 1e-12 * shape.area[0, pier]] for part in (cover, inside, bars))
    return PlaneFibres(*cover), PlaneFibres(*inside), PlaneFibres(*bars)


def _contour(region: Region, pier: int) -> np.ndarray:
    """The ends and middles of a closed outline's sides: eight arcs, or four straight sides."""
    if region.round[pier]:
        angle = np.linspace(0, 2 * np.pi, 17)
        unit = np.column_stack([np.cos(angle), np.sin(angle)])
    else:
        unit = np.array([(-1, -1), (0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)])
    return unit * (region.half_depth[0, pier], region.half_width[0, pier]) + (region.y[0, pier], region.z[0, pier])


def _ring(outside: np.ndarray, inside: np.ndarray, rule: str, counts: tuple[int, int]) -> Iterator[np.ndarray]:
    for first in range(0, len(outside) - 1, 2):
        a, b = outside[first : first + 3], inside[first : first + 3]
        yield quadrilateral(np.stack([a, (a + b) / 2, b], axis=1), rule, counts)

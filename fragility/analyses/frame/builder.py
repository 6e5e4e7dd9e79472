"""Any three-dimensional frame, and its analyses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fragility.analyses.cases import counted, history_rows
from fragility.analyses.frame.damage import Labels
from fragility.analyses.frame.loading import Defaults, imposed, settled, shaken
from fragility.analyses.frame.results import FrameModes, FrameResponse
from fragility.errors import InputError, notify
from fragility.models.damping import is_modal
from fragility.models.frame.axial import axial_remarks
from fragility.models.frame.bridge import BridgeAnalysis
from fragility.models.frame.description import FrameDescription, named_dofs
from fragility.models.frame.sections import FibreSection
from fragility.models.frame.spec import FRAME
from fragility.models.frame.system import System
from fragility.motions.record import Record
from fragility.study.bridge import model_and_bridge
from fragility.study.modes import main_modes, warn_of_damping
from fragility.study.study import Study


@dataclass(eq=False)
class Frame(FrameDescription):
    """A three-dimensional frame: add nodes, members and supports, in SI with Z up, then analyse it.

    Every static or dynamic analysis starts afresh, with gravity.

    Parameters
    ----------
    p_delta : bool, default True
        Whether the axial forces under gravity act on the displaced frame.

    Attributes
    ----------
    nodes : list of ndarray, shape (3,)
        The place of each, in m.
    members : list of list of int
        The nodes along each.
    tops : list of int
        The top nodes of a study's piers.

    Examples
    --------
    A mass on a weightless cantilever has the period 2π·√(m·H³/3EI).

    >>> import fragility
    >>> section = fragility.ElasticSection(
    ...     modulus="30 GPa", area=1, inertia_1=0.1, inertia_2=0.2, torsion_constant=0.2, unit_weight=0
    ... )
    >>> frame = fragility.Frame(p_delta=False)
    >>> base, top = frame.node(0, 0, 0), frame.node(0, 0, 10)
    >>> column = frame.member(base, top, section)
    >>> frame.fix(base)
    >>> frame.mass(top, 100e3)
    >>> frame.modes(2).periods.round(2).tolist()
    [0.66, 0.47]
    """

    p_delta: bool = True
    tops: list[int] = field(default_factory=list, init=False)
    _labels: Labels = field(default_factory=Labels, init=False, repr=False)
    _defaults: Defaults = field(default_factory=Defaults, init=False, repr=False)

    @classmethod
    def from_study(cls, study: Study) -> "Frame":
        """A study's bridge at its mean properties, with its damping and its angle of incidence.

        Parameters
        ----------
        study : Study
            With the keys that the frame model needs.

        Returns
        -------
        Frame
            X runs along the bridge, and the first members are the spans.
        """
        study = study.replace({"analysis.model": FRAME.name, "damage": {}})
        model, bridge = model_and_bridge(study)
        if not is_modal(bridge):
            warn_of_damping(study, bridge, main_modes(study, model, bridge))
        for sentence in axial_remarks(bridge):
            notify(sentence)
        frame = cls(bridge.p_delta)
        analysis = BridgeAnalysis(bridge, study.analysis.points, frame)
        frame.tops, frame._labels = analysis.layout.tops, Labels.of_bridge(analysis)
        frame._defaults = Defaults(
            *analysis.damping(),
            modes=analysis.mode_count,
            shortest=analysis.periods[-1],
            angle=bridge["motion.angle"][0, 0] if "motion.angle" in bridge else Defaults.angle,
            limits=analysis.limits(),
        )
        return frame

    def member(self, start: int, end: int, section: Any, *, name: str | None = None, **options: Any) -> int:
        """Join two nodes by a member of equal elements.

        Parameters
        ----------
        start, end : int
            The nodes' numbers.
        section : ElasticSection or FibreSection
            The same along the member.
        name : str, optional
            Titles its plots.
        **options
            ``elements=4``, each with ``stations=3`` Gauss-Lobatto sections; ``depth_axis=(0, 1, 0)``, along which the
            section's depth points; and ``group="members"``, for damping.

        Returns
        -------
        int
            The member's number, from 0.
        """
        number = super().member(start, end, section, **options)
        if isinstance(section, FibreSection):
            self._labels.add(number, name or f"Member {number}", section)
        return number

    def gravity(self) -> FrameResponse:
        """The state under the frame's weight and its loads.

        Returns
        -------
        FrameResponse
            With one row.
        """
        return settled(self._system(), self._labels)

    def modes(self, count: int = 6) -> FrameModes:
        """The longest modes of the uncracked frame.

        Parameters
        ----------
        count : int, default 6
            How many, 1 to 1,000.

        Returns
        -------
        FrameModes
        """
        return FrameModes.of(self._system(), counted("count", count, 1, 1000))

    def cyclic(self, node: int, path: Any, directions: str | None = None, step: float | None = None) -> FrameResponse:
        """Move a node through a path of displacements.

        Parameters
        ----------
        node : int
            Its number.
        path : array_like, shape (rows,) or (rows, 2)
            In m, from its place under gravity.
        directions : str, optional
            One of x, y and z for each column of the path; by default "y", or "y x" for pairs.
        step : float, optional
            The longest move in one step, in m; by default 1/4000 of the shortest reinforced member.

        Returns
        -------
        FrameResponse
            By row of the path.
        """
        rows = history_rows("path", path)
        dofs = named_dofs(" ".join("yx"[: rows.shape[1]]) if directions is None else directions)
        if len(dofs) != rows.shape[1] or len(set(dofs)) != len(dofs) or max(dofs) > 2:
            raise InputError(f"directions: give one of x, y and z for each of the path's {rows.shape[1]} column(s).")
        return imposed(self._system(), self._labels, self._known(node), dofs, rows, step)

    def shake(
        self,
        record: Record | Sequence[Record],
        *,
        angle: float | str | None = None,
        damping: float | Mapping[str, float] | None = None,
        periods: Sequence[float] | None = None,
        dt: float | None = None,
    ) -> FrameResponse:
        """Shake the supports horizontally, by Newmark's average acceleration.

        A study's frame takes its defaults from the study.

        Parameters
        ----------
        record : Record or (Record, Record)
            The second of a pair points a quarter turn further than the first.
        angle : float or str, default 90°
            Of the first, from X towards Y, in rad or like "30 deg".
        damping : float or mapping of str to float, default 0.05
            The ratio of every mode, or one for each group of members.
        periods : sequence of float, optional
            Two, in s, give Rayleigh's damping with the ratio at those. One gives damping proportional to mass.
        dt : float, optional
            The time step in s; by default the record's, divided to at most a twentieth of the shorter of
            ``periods``, or without them to a hundredth of the first period.

        Returns
        -------
        FrameResponse
            By time.
        """
        return shaken(self._system(), self._labels, self._defaults, record, angle, damping, periods, dt)

    def _system(self) -> System:
        if self._elements:
            if not self._fixed and all(spring.other is not None for spring in self._springs):
                raise InputError("The frame has no supports. Hold a node with `fix`, or with a `spring` to the ground.")
            joined = [node for each in self.members for node in each] + [dof // 6 for tie in self._ties for dof in tie]
            joined += [node for each in self._springs for node in each[:2] if node is not None]
            if loose := np.setdiff1d(range(len(self.nodes)), joined).tolist():
                raise InputError(f"Node {loose[0]} is joined to nothing. Give it a member, a tie or a spring.")
        return System(self, self.p_delta)

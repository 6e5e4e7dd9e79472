"""Whether a bridge's mesh fits in memory, estimated before it is built."""

from fragility.inputs.limits import beyond_memory
from fragility.models.frame.system import ENOUGH_MODES
from fragility.structure.batch import Bridges
from kernels.sections.biaxial import FIBRE_STATE

MODES_PER_SPAN = 3
_BLOCK = 12 * 12 * 8  # bytes of one element's matrix


def mesh_problems(bridge: Bridges, shaken: bool) -> list[str]:
    """Each element has its matrices, and six equations in each mode's shape. A shaken pier's has fibres."""
    spans, columns, stations = bridge.piers + 1, int(bridge.columns.sum()), bridge.settings["frame.stations"]
    in_deck = spans * bridge.settings["frame.span_elements"]
    in_piers = columns * bridge.settings["frame.pier_elements"]
    modes = max(MODES_PER_SPAN * spans, ENOUGH_MODES)
    vectors = 5 * modes  # the shapes, their copies, and their products with matrices
    each = (12 + 2 * stations) * _BLOCK + 6 * 8 * vectors
    elements = in_deck + in_piers
    fibres = stations * FIBRE_STATE.itemsize if shaken else 0
    if found := beyond_memory(f"{elements:,} elements", elements, each + fibres * in_piers / elements):
        cause, fitting = found
        most = int(fitting * (each + fibres * in_piers / elements) / ((spans + columns) * each + columns * fibres))
        remedy = f"Set both to {most} or less." if most else "Split the bridge at a joint, or use another model."
        return [f"`frame.span_elements`, `frame.pier_elements`: {cause} {remedy}"]
    return []

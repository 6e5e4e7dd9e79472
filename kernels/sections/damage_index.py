"""The damage index of a biaxial fibre section, from the strain and the work at each point (Biondini 2004).

::

    D = (1 − β)·(εmax − ε⁻)/(ε⁺ − ε⁻) + β·(Φ − Φ⁻)/(Φ⁺ − Φ⁻)        Φ = ∫σ·dε, J/m³        eqs. 15 and 10

For concrete εmax is the largest compression, ε⁻ is 0, and ε⁺ is the strain of spalling or the core's ultimate strain.
For a bar εmax is the largest strain either way, and ε⁻ and ε⁺ are the yield and ultimate strains. Φ⁻ and Φ⁺ are the
work of first loading up to ε⁻ and ε⁺ (eq. 16). A section's index is the mean of D weighted by Φ (eq. 17).
"""

from kernels.core.elementary import dot3
from kernels.core.jit import inlined, inner
from kernels.core.layout import Record, layout
from kernels.core.vectors import smaller
from kernels.materials.mander import CRUSHING_STRAIN, popovics
from kernels.materials.rebar import monotonic_steel

SECTION_DAMAGE = layout(floats="work weighted worst loss")  # ∫Φ dA and ∫Φ·D dA of eq. 17, and the largest D


@inner
def limit_works(kind: Record) -> None:
    """Φ of eq. 16, by the midpoint rule along the envelopes."""
    concrete, steel, count = kind.concrete, kind.steel, 2000
    yield_strain = steel.yield_strength / steel.modulus
    kind.cover_work = kind.core_work = kind.yield_work = kind.steel_work = 0.0
    for k in range(count):
        share = (k + 0.5) / count
        strain = share * concrete.spalling_strain
        left = smaller((concrete.spalling_strain - strain) / (concrete.spalling_strain - CRUSHING_STRAIN), 1.0)
        stress = _envelope(smaller(strain, CRUSHING_STRAIN), concrete.modulus, concrete.strength, concrete.peak_strain)
        kind.cover_work += left * stress * concrete.spalling_strain / count
        strain = share * concrete.core_ultimate_strain
        stress = _envelope(strain, concrete.modulus, concrete.core_strength, concrete.core_peak_strain)
        kind.core_work += stress * concrete.core_ultimate_strain / count
        kind.yield_work += monotonic_steel(share * yield_strain, steel)[0] * yield_strain / count
        kind.steel_work += monotonic_steel(share * steel.ultimate_strain, steel)[0] * steel.ultimate_strain / count


@inlined
def _envelope(strain: float, modulus: float, strength: float, peak_strain: float) -> float:
    return strength * popovics(strain / peak_strain, modulus / (modulus - strength / peak_strain))[0]


@inner
def assess_station(station: Record, state: Record, kind: Record, out: Record) -> None:
    """Eq. 15 at each point, with no term below 0 and no index above 1."""
    out.work = out.weighted = out.worst = 0.0
    out.loss = station.loss
    for j in range(state.concrete.count):
        cover = state.concrete.intact_strain[j] == CRUSHING_STRAIN
        limit = kind.concrete.spalling_strain if cover else kind.concrete.core_ultimate_strain
        strain_term = state.concrete.furthest[j] / limit
        work_term = state.in_concrete.work[j] / (kind.cover_work if cover else kind.core_work)
        _weigh(state.in_concrete, j, strain_term, work_term, kind.energy_weight, out)
    yield_strain, at = kind.steel.yield_strength / kind.steel.modulus, station.committed_at
    for j in range(state.bars.count):
        if not station.yielding:
            strain = dot3((at[0], at[1], at[2]), (1.0, state.in_bars.y[j], state.in_bars.z[j]))
            state.in_bars.work[j] = 0.5 * kind.steel.modulus * strain**2
        largest = max(state.bars.highest[j], -state.bars.lowest[j])
        strain_term = (largest - yield_strain) / (kind.steel.ultimate_strain - yield_strain)
        work_term = (state.in_bars.work[j] - kind.yield_work) / (kind.steel_work - kind.yield_work)
        _weigh(state.in_bars, j, strain_term, work_term, kind.energy_weight, out)


@inlined
def _weigh(places: Record, j: int, strain_term: float, work_term: float, weight: float, out: Record) -> None:
    damage = min((1.0 - weight) * max(strain_term, 0.0) + weight * max(work_term, 0.0), 1.0)
    stored = max(places.work[j], 0.0) * places.area[j]
    places.damage[j] = damage
    out.work += stored
    out.weighted += stored * damage
    out.worst = max(out.worst, damage)

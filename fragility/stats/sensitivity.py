"""Which inputs drive the damage: shares of the variance of its ranks. docs/curves.md gives the method."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from fragility.stats.matrix.levels import damage_of
from fragility.stats.states import Index

COLUMNS = ["scope", "level", "rank", "input", "share", "correlation", "p_value", "significant"]


class _Effect(NamedTuple):
    name: str
    share: float
    correlation: float
    p_value: float


def rank_inputs(samples: pd.DataFrame, index: Index, inputs: Sequence[str], significance: float) -> pd.DataFrame:
    """A row per input, overall and at each level. The same bridges must serve every level."""
    damage = damage_of(samples, index)
    table = samples[["sample", "level"]].assign(damage=np.where(damage > index.span[0], damage, 0))
    ranks = table.pivot(index="sample", columns="level", values="damage").dropna().rank()
    bridges = samples.drop_duplicates("sample").set_index("sample").loc[ranks.index]
    input_ranks = {name: bridges[name].rank().to_numpy() for name in _distinct(bridges, inputs)}
    met = table.assign(record=pd.factorize(samples["record"])[0])
    met = met.pivot(index="sample", columns="level", values="record").loc[ranks.index]

    # Where the levels have their own records, those that a sample meets count together as its record overall.
    cases = [("overall", np.nan, ranks.sum(axis=1), met.groupby([met[level] for level in met], sort=False).ngroup())]
    cases += [("level", level, ranks[level], met[level]) for level in ranks]
    rows = []
    for scope, level, damage_ranks, labels in cases:
        records = pd.factorize(labels)[0]
        record_count = records.max() + 1
        separable = record_count > 1 and len(records) - record_count >= 2
        groups = records if separable else np.zeros(len(records), dtype=int)
        drawn = {name: _within(values, groups) for name, values in input_ranks.items()}
        effects = _effects(damage_ranks, drawn, groups)
        if record_count > 1 and not separable:
            effects.append(_Effect("record", np.nan, np.nan, np.nan))
        effects.sort(key=lambda effect: -np.nan_to_num(effect.share, nan=-np.inf))
        for rank, (name, share, correlation, p_value) in enumerate(effects, 1):
            significant = bool(p_value < significance / len(effects))
            rows.append((scope, level, rank, name, np.maximum(share, 0), correlation, p_value, significant))
    return pd.DataFrame(rows, columns=COLUMNS)


def _effects(damage_ranks: pd.Series, drawn: Mapping[str, np.ndarray], groups: np.ndarray) -> list[_Effect]:
    """The effect of each input within the records' ``groups`` and, if there are several, that of the record."""
    count, group_count = len(groups), groups.max() + 1
    freedom = count - group_count
    response = _within(damage_ranks.to_numpy(), groups)
    total = damage_ranks.var(ddof=0) * count  # the sum of squares
    left = response @ response  # of it, once each group's mean is taken out
    effects = []
    with np.errstate(divide="ignore", invalid="ignore"):
        for name, values in drawn.items():
            r = np.clip(values @ response / np.sqrt(values @ values * left), -1, 1)
            share = (r**2 - (1 - r**2) / (freedom - 1)) * left / total
            p_value = fdtrc(1, freedom - 1, (freedom - 1) * r**2 / (1 - r**2))
            effects.append(_Effect(name, share, r, p_value))
        if group_count > 1:
            share = 1 - left / freedom / (total / (count - 1))
            p_value = fdtrc(group_count - 1, freedom, (total - left) / (group_count - 1) / (left / freedom))
            effects.append(_Effect("record", share, np.nan, p_value))
    return effects


def _distinct(bridges: pd.DataFrame, inputs: Sequence[str]) -> list[str]:
    """The inputs that vary: a key where its piers or spans share one draw, or else each of those."""
    names = list(inputs)
    for key in inputs:
        if parts := [name for name in inputs if name.rpartition("_")[0] == key and name[-1].isdigit()]:
            shared = (bridges[parts].iloc[bridges[key].argsort()].diff().iloc[1:] >= 0).all(axis=None)
            names = [name for name in names if name not in (parts if shared else [key])]
    return [name for name in names if bridges[name].nunique() > 1]


def _within(values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """Each value less the mean of its group."""
    return values - (np.bincount(groups, values) / np.bincount(groups))[groups]

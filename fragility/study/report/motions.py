"""The ground motions, as the run described them."""

import numpy as np

from fragility.inputs.units import GRAVITY
from fragility.output.html.blocks import Block, Folded, Grid, Paragraph, Picture
from fragility.output.text import counted, number, omitted, pair_intensity
from fragility.output.units import FOOT, INCH
from fragility.study.report.view import MOST_ITEMS, View, settings

MOST_RECORDS, MARKED_PERIODS = 50, 3
MEASURES: dict[str, tuple[str, float]] = {
    "pga": ("PGA (g)", GRAVITY),
    "pgv": ("PGV (m/s)", 1),
    "arias": ("Arias (m/s)", 1),
    "significant_duration": ("D5–95 (s)", 1),
}
US_MEASURES = {"pgv": ("PGV (in/s)", INCH), "arias": ("Arias (ft/s)", FOOT)}


def blocks(view: View) -> list[Block]:
    records = view.info["records"]
    scales = view.samples.select(["scale"])["scale"]
    factors = f"{number(scales.min())} to {number(scales.max())}"
    if view.method == "cloud":
        how = "unscaled" if (scales == 1).all() else f"with factors from {factors}"
        use = f"The motions are applied {how}, each at its own intensity."
    elif "levels" in view.info.get("motions", {}):
        use = f"Each level of {view.intensity.name} has its own motions, scaled by factors from {factors}."
    else:
        use = f"Each motion is scaled to each level of {view.intensity.name}, by factors from {factors}."
    study = view.info["study"]
    if meaning := pair_intensity(study["motion"], study["analysis"].get("component", "geomean")):
        use += f" They act in {counted(len(records) // 2, 'pair')}. {meaning}"
        if view.spec and not view.spec.takes_pairs:
            use += " This model takes only the first component, across the bridge."
    source = [setting.row() for setting in settings(view.info["study"], ["motion"], view.units)]
    return [
        Paragraph(f"The study has {counted(len(records), 'record')}. {use}"),
        Grid("Source of the motions.", ["Key", "Value", "Unit"], source, words=(0, 1, 2)),
        *([_spectra(view)] if "spectra" in view.info else []),
        _records(records, view.units),
    ]


def _spectra(view: View) -> Picture:
    from fragility.output.plots.spectra import spectra_png

    spectra, records = view.info["spectra"], view.info["records"]
    names = [record["name"] for record in records[: len(spectra["sa"])]]
    which = f"first {len(names):,} of the {len(records):,} " if len(names) < len(records) else ""
    png = spectra_png(spectra["periods"], spectra["sa"], names, view.info["periods"][:MARKED_PERIODS], height=3.6)
    return Picture(f"Spectra of the {which}records before scaling, with the bridge's longest periods.", png)


def _records(records: list[dict], units: str) -> Block:
    known = MEASURES | (US_MEASURES if units == "us" else {})
    measures = {key: shown for key, shown in known.items() if key in records[0]}
    values = np.array([[record[key] / size for key, (_, size) in measures.items()] for record in records])
    rows = [
        [record["name"], f"{record['dt']:.4g}", number((record["npts"] - 1) * record["dt"]), *map(number, row)]
        for record, row in zip(records[:MOST_RECORDS], values, strict=False)
    ]
    extremes: dict = {"Least": np.min, "Median": np.median, "Largest": np.max} if len(records) > 2 else {}
    note = "D5–95 is the time from 5% to 95% of the Arias intensity." if "arias" in measures else ""
    table = Grid(
        "Records before scaling.",
        ["Record", "Step (s)", "Length (s)", *(label for label, _ in measures.values())],
        rows + [[f"{name} of all", "", "", *map(number, find(values, axis=0))] for name, find in extremes.items()],
        note + omitted(len(rows), len(records), "records", "run.json"),
        footer=len(extremes),
    )
    return Folded("Each record's length and intensity", [table]) if len(rows) > MOST_ITEMS else table

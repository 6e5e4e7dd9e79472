"""``fragility check``"""

import json
from collections.abc import Iterable, Mapping, Sequence

from fragility.cli.common import JsonOption, StudyArgument, open_study

# The heading, the size of its unit and the most decimals of each fact of a pier.
PIER_COLUMNS = {
    "height": ("height (m)", 1, 2),
    "area": ("area (m²)", 1, 3),
    "mass": ("mass (t)", 1e3, 1),
    "axial_load": ("axial load (MN)", 1e6, 3),
}


def check(study: StudyArgument, as_json: JsonOption = False) -> None:
    """Validate a study, and print its bridge, its periods and the size of the run."""
    opened = open_study(study)
    facts = opened.check()
    if opened.variants:
        from fragility.analyses.variants.studies import variant_studies

        facts["variants"] = list(variant_studies(opened)[0])
    if as_json:
        print(json.dumps(facts, indent=2))
        return

    import numpy as np

    from fragility.output.text import LINK_HEADINGS, LINK_NOTE, link_row, pair_intensity
    from fragility.study.modes import MODE_HEADINGS, intensity_mode, mode_row

    print(f"{facts['name']}: spans of {', '.join(f'{span:g}' for span in facts['spans'])} m, {facts['model']} model")
    if facts["piers"]:
        print(f"\n{_pier_table(facts['piers'])}")
        if np.max(opened.to_dict()["piers"].get("columns", 1)) > 1:
            print("The area and the axial load are one column's, and the mass is the whole bent's.")
    if "links" in facts:
        print(f"\n{_aligned(LINK_HEADINGS, map(link_row, facts['links']))}\n{LINK_NOTE}")
        print(f"Time step: {1e3 * facts['time_step']:.3g} ms")
    print(f"\nPeriods (s): {', '.join(f'{period:.3f}' for period in facts['periods'])}")
    if facts["modes"]:
        main = _aligned([name.lower() for name in MODE_HEADINGS], map(mode_row, facts["modes"]))
        print(f"\nMain modes, with {opened.damping.model} damping:\n{main}\n")
    if facts["intensity_mode"]:
        print(intensity_mode(facts["intensity_mode"]))
    print(f"Random inputs: {', '.join(facts['random']) or 'none'}")
    print(f"Motions: {facts['motions']}, scaled by {facts['scales'][0]:.3g} to {facts['scales'][1]:.3g}")
    if meaning := pair_intensity(opened.to_dict()["motion"], opened.analysis.component):
        print(meaning)
    levels = f"at {len(facts['levels'])} levels of {facts['intensity']}" if facts["levels"] else "on unscaled motions"
    if opened.analysis.method == "cloud" and facts["scales"] != [1, 1]:
        levels = "on motions at their given scale factors"
    if facts.get("provisional_levels"):
        print(f"Run: {facts['samples']:,} samples at levels of {facts['intensity']} that a pilot will place")
        print(f"The scale factors above are those for {facts['levels'][0]:g} to {facts['levels'][-1]:g}.")
    else:
        print(f"Run: {facts['samples']:,} samples {levels}, {facts['analyses']:,} analyses")
    if facts.get("variants"):
        print(f"Variants, for `fragility variants`: {', '.join(facts['variants'])}")
    if facts["assumptions"]:
        print("\nAssumed:", *(f"- {sentence}" for sentence in facts["assumptions"]), sep="\n")


def _pier_table(piers: Sequence[Mapping[str, float]]) -> str:
    columns = {" pier": [str(number) for number in range(1, len(piers) + 1)]}
    for key, (heading, size, most) in PIER_COLUMNS.items():
        values = [round(pier[key] / size, most) for pier in piers]
        decimals = next(count for count in range(1, most + 1) if all(round(value, count) == value for value in values))
        columns[f" {heading}"] = [f"{value:.{decimals}f}" for value in values]
    return _aligned(list(columns), zip(*columns.values(), strict=True))


def _aligned(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table with its cells set to the right. Loading pandas for this would take a quarter of the command's time."""
    lines = [headings, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(" ".join(map(str.rjust, line, widths)) for line in lines)

"""Whole `fragility portfolio` commands on two cores, each beside one of a tenth of the size.

The inventories are the bridges of `region`, each copy with its own spans, heights, strengths and number of bars.
`python -m benchmarks.portfolio` gives the CPU time of reading, screening and capacity alone.
"""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.command import command
from benchmarks.machine import about
from fragility.examples import write_example

SCREENED, ANALYSED = 10_000, 1_000
SAMPLES, LEVELS = 100, [0.08, 0.12, 0.17, 0.24, 0.33, 0.45, 0.65, 1.0]
SCALED = ("deck.spans [m]", "piers.height [m]", "concrete.compressive_strength [MPa]", "steel.yield_strength [MPa]")


def write_inventory(folder: Path, size: int) -> Path:
    """The example's files, with ``size`` different bridges and 800 analyses for each."""
    path, random = write_example("region", folder), np.random.default_rng(1)
    table = pd.read_csv(path, skiprows=1, dtype=str)
    table = table.iloc[np.arange(size) % len(table)].assign(id=[f"B{k}" for k in range(size)])
    for column in SCALED:
        table[column] = [
            "; ".join(f"{float(value) * random.uniform(0.9, 1.1):.2f}" for value in cell.split(";"))
            for cell in table[column]
        ]
    for column in ("section.bars", "section.bars_along"):
        table[column] = table[column].astype("Int64") + random.integers(0, 4, size)
    table.to_csv(path, index=False)
    template, changed = path.with_suffix(".toml"), {"samples": SAMPLES, "levels": LEVELS}
    lines = [(line.partition(" = ")[0], line) for line in template.read_text("utf-8").splitlines()]
    template.write_text(
        "\n".join(f"{key} = {changed[key]}" if key in changed else line for key, line in lines), "utf-8"
    )
    return path


def _run(size: int, *options: object) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        return {"bridges": size, **command("portfolio", write_inventory(Path(folder), size), *options)}


def measure(quick: bool = False) -> dict[str, Any]:
    analysed = ANALYSED // 10 if quick else ANALYSED
    _run(10, "--worst", 1)  # compiles the kernels
    return {
        "screened": [_run(size, "--worst", 0) for size in (SCREENED // 10, SCREENED)],
        "analysed": [_run(size) for size in (analysed // 10, analysed)],
    }


def portfolio_rows(found: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for name, label in (
        ("screened", "Screening and capacity of {:,} bridges"),
        ("analysed", f"{{:,}} bridges at {SAMPLES * len(LEVELS)} analyses each"),
    ):
        tenth, whole = found[name]
        yield (
            label.format(whole["bridges"]),
            f"{about(whole['seconds'])} s, {whole['megabytes']:.0f} MB;"
            f" {whole['seconds'] / tenth['seconds']:.0f}× the time of {tenth['bridges']:,}",
        )


def stages(size: int) -> dict[str, float]:
    """CPU seconds on one core."""
    from fragility.portfolio.capacity.piers import pier_capacities
    from fragility.portfolio.inventory.inventory import read_inventory
    from fragility.portfolio.screening.scores import screen
    from fragility.study.study import Study

    with tempfile.TemporaryDirectory() as folder:
        path = write_inventory(Path(folder), size)
        template, times = Study.load(path.with_suffix(".toml")), [time.process_time()]
        inventory = read_inventory(path, template)
        times.append(time.process_time())
        screen(inventory.table)
        times.append(time.process_time())
        bad = inventory.bad + pier_capacities(inventory, jobs=1).bad
        times.append(time.process_time())
    if bad:
        raise SystemExit(f"{len(bad)} rows were refused, the first as {bad[0].cause}")
    return dict(zip(("reading", "screening", "capacity"), np.diff(times).round(2).tolist(), strict=True))


if __name__ == "__main__":
    stages(30)  # loads the kernels
    for count in (SCREENED // 10, SCREENED):
        print(f"{count:,} bridges, CPU seconds: {stages(count)}")

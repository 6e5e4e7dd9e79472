"""The table and the plot of docs/performance.md, made from the benchmarks' results."""

import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from benchmarks.machine import about
from fragility.output.plots.style import new_figure

PAGE = Path(__file__).parents[1] / "docs/performance.md"
Row = tuple[str, str]


def twin_rows(found: dict[str, Any]) -> Iterator[Row]:
    seconds = found["seconds_per_analysis"]
    for law in ("unilateral", "isotropic"):
        ratio = seconds["twin"] / seconds[law]
        yield f"One analysis, `{law}`", f"{about(1e3 * seconds[law])} ms, **{about(ratio)} times** the twin's rate"
    solver = ", ".join(found["twin_solver"])
    yield f"The OpenSees twin ({found['records']} records; {solver})", f"{about(1e3 * seconds['twin'])} ms"
    cheap = seconds["twin_concrete01"]
    yield (
        "The twin with `Concrete01`",
        f"{about(1e3 * cheap)} ms, {about(cheap / seconds['unilateral'])} times our `unilateral`",
    )
    difference = f"{found['largest_difference_of_peak_displacement']:.3%}"
    yield (
        "Largest difference from the twin's peaks",
        f"{difference}; analyses not converged: {found['twin_not_converged']}",
    )


def abaqus_rows(found: dict[str, Any]) -> Iterator[Row]:
    published = "published, on an Origin 2000 (different hardware):"
    yield (
        "The papers' single analysis",
        f"{about(1e3 * found['one_analysis']['seconds'])} ms; {published} 25 s, ABAQUS 3.27 h",
    )
    yield "The papers' 500 analyses", f"{about(found['monte_carlo']['seconds'])} s; {published} 3.5 h, ABAQUS 166 h"
    yield (
        "The papers' beam model in OpenSees",
        (
            f"{about(found['beam_model']['speed_ratio'])} times our time for single runs,"
            f" {about(found['beam_model']['speed_ratio_in_a_study'])} times per analysis of a study"
        ),
    )
    richer = {name: found[key] for key, name in (("frame", "frame"), ("whole_bridge", "whole-bridge")) if key in found}
    for name, model in richer.items():
        yield f"The papers' single analysis in the {name} model", f"{about(model['seconds'])} s"
        if "monte_carlo_seconds" in model:
            yield f"The papers' 500 analyses in the {name} model", f"{about(model['monte_carlo_seconds'])} s"
    if "abaqus" in found:
        yield "The exported model in ABAQUS", f"{about(found['abaqus']['speed_ratio'])} times our time"
        for name, model in richer.items():
            ratio = found["abaqus"]["seconds"] / model["seconds"]
            yield f"The same against the {name} model", f"{about(ratio)} times its time"


def scaling_rows(found: dict[str, Any]) -> Iterator[Row]:
    floor, growth = found["elastic_ns_per_step"], found["ten_times"]
    yield (
        "An elastic step of six piers",
        f"{about(floor['eight_levels'])} ns with eight levels, {about(floor['one_level'])} ns with one",
    )
    yield "Time at ten times the samples, steps, piers", ", ".join(f"{ratio:.0f}×" for ratio in growth.values())
    yield "Time outside the kernels, 160,000 analyses", f"{found['share_outside_kernels']:.0%}"


def command_rows(found: dict[str, Any]) -> Iterator[Row]:
    for name, label in (("warm", "`fragility run warth`"), ("million", "The same with a million analyses")):
        yield label, f"{about(found[name]['seconds'])} s, {found[name]['megabytes']:.0f} MB"
    yield "First compilation", f"{about(found['cold']['seconds'] - found['warm']['seconds'])} s"
    yield "`fragility check warth`", f"{about(found['check']['seconds'])} s"
    yield "`fragility --help`", f"{about(found['help']['seconds'])} s"


ROWS = {"twin": twin_rows, "abaqus": abaqus_rows, "scaling": scaling_rows, "command": command_rows}
ROWS |= {
    name: getattr(import_module(f"benchmarks.{name}"), f"{name}_rows")
    for name in ("sections", "fibre", "force_analogy", "whole_bridge", "frame", "portfolio")
}


def write(results: dict[str, Any]) -> None:
    lines = ["| benchmark | figure | measured |", "|---|---|---|"]
    for name, rows in ROWS.items():
        lines += [
            f"| `{name}` | {label} | {value} |" for label, value in (rows(results[name]) if name in results else ())
        ]
    lines += ["", "Machine: " + ", ".join(f"{name} {value}" for name, value in results["machine"].items()) + "."]
    table = "\n".join(["<!-- measured -->", *lines, "<!-- end -->"])
    page = re.sub(r"<!-- measured -->.*<!-- end -->", lambda _: table, PAGE.read_text("utf-8"), flags=re.DOTALL)
    PAGE.write_text(page, "utf-8")
    if "twin" in results:
        plot(results["twin"]["seconds_per_analysis"])


def plot(seconds: dict[str, float]) -> None:
    labels = {
        "twin": "OpenSees twin",
        "twin_concrete01": "OpenSees twin, Concrete01",
        "unilateral": "fragility, unilateral",
        "isotropic": "fragility, isotropic",
    }
    figure, axes = new_figure(
        title="Warth bridge on FEMA P695 records", x_label="Analyses per second on one core", y_label=""
    )
    figure.set_figheight(2.6)
    rates = [1 / seconds[name] for name in labels]
    bars = axes.barh(list(labels.values()), rates, color=["0.6", "0.6", "#31688e", "#31688e"], log=True)
    axes.bar_label(bars, [about(rate) for rate in rates], padding=3)
    axes.set_xlim(min(rates) / 3, max(rates) * 3)
    figure.savefig(PAGE.parent / "images/speed.png")

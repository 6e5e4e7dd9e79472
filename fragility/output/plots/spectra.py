"""Response spectra of a set of records."""

from collections.abc import Sequence
from io import BytesIO

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter
from numpy.typing import ArrayLike

from fragility.cache import remembered
from fragility.output.plots.style import GREY, literal, new_figure, ordered_colours

NAMED = 6  # with more records than this, they are drawn alike under their median


def plot_spectra(periods: ArrayLike, spectra: ArrayLike, names: Sequence[str], marks: Sequence[float] = ()) -> Figure:
    """``spectra`` is in g, by record and period. ``marks`` are periods to point out, such as the bridge's."""
    spectra = np.asarray(spectra)
    figure, axes = new_figure(title="Response spectra, 5% damping", x_label="Period (s)", y_label="Sa (g)")
    if len(spectra) <= NAMED:
        lines = [
            axes.plot(periods, row, color=c)[0] for row, c in zip(spectra, ordered_colours(len(spectra)), strict=True)
        ]
        labels = [literal(_shortened(name)) for name in names]
    else:
        lines = axes.plot(periods, spectra.T, color="0.75", linewidth=0.6)[:1]
        lines += axes.plot(periods, np.median(spectra, axis=0), color=ordered_colours(1)[0], linewidth=2)
        labels = [f"{len(spectra)} records, unscaled", "median"]
    marked = [axes.axvline(period, color=GREY, linestyle=":", linewidth=0.8) for period in marks]
    if marked:
        lines.append(marked[0])
        labels.append("bridge periods")
    axes.legend(lines, labels, frameon=False)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.set_ylim(bottom=0)
    axes.margins(x=0)
    return figure


def spectra_png(
    periods: ArrayLike, spectra: ArrayLike, names: Sequence[str], marks: Sequence[float], height: float
) -> bytes:
    """That plot as a file, ``height`` inches high. Runs of a bridge on the same motions share it, so it is cached."""

    def draw() -> list[np.ndarray]:
        figure, file = plot_spectra(periods, spectra, names, marks), BytesIO()
        figure.set_figheight(height)
        FigureCanvasAgg(figure).print_png(file)
        return [np.frombuffer(file.getvalue(), np.uint8)]

    settings = {key: matplotlib.rcParams[key] for key in matplotlib.rcParams if key != "backend"}  # that loads pyplot
    style = [matplotlib.__version__, repr(settings)]
    code = ["fragility/output/plots/spectra.py", "fragility/output/plots/style.py"]
    return remembered("plots", code, [periods, spectra, names, marks, height, *style], draw)[0].tobytes()


def _shortened(name: str) -> str:
    """A name that fits a legend. Both ends stay, since either may tell records apart."""
    return name if len(name) <= 40 else f"{name[:20]}…{name[-19:]}"

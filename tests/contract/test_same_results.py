"""A release's studies still give its numbers.

When a result is corrected on purpose, name the columns in CORRECTED. That, and a corrected default in test_surface.py,
are the only changes allowed to the contract's tests.
"""

from fnmatch import fnmatchcase

import pandas as pd
import pytest

import fragility
from tests.contract import stored

pytestmark = pytest.mark.filterwarnings("ignore::fragility.InputWarning")
each_release = pytest.mark.parametrize("release", stored.RELEASES, ids=stored.label)

# Patterns of the columns that are no longer compared, by stored file, each with the reason. For example:
# "0.1.0/fibre/samples.parquet": {"residual_drift*": "Read after free vibration, not at the record's end."}
RESTORATION = "The line of restoration goes through the regressed times, not through those of the table."
HINGES = "Hinges remember each side, and have the backbones of laboratory columns."
OUTPUTS = (
    "status",
    "D*",
    "d*_[0-9]",
    "drift",
    "ductility",
    "inertia*",
    "period*",
    "long*",
    "trans*",
    "res*",
    "park*",
    "shear*",
)
OF_CURVES = ("median*", "dispersion*", "without_curve", "*damage*", "probability*", "direct_loss*", "annual*")
CORRECTED = {
    "0.1.0/force-analogy/samples.parquet": dict.fromkeys(OUTPUTS, HINGES),
    "0.1.0/portfolio/ranking.csv": {
        **dict.fromkeys(OF_CURVES, HINGES),  # its template's model is force analogy
        **dict.fromkeys(("residual_capacity", "indirect_loss*"), RESTORATION),
    },
    "0.1.0/portfolio/recovery.csv": {"residual_capacity*": RESTORATION},
}

# Processors differ in rounding, which the solvers' iterations magnify up to their own tolerance.
RELATIVE, ABSOLUTE = 1e-5, 1e-7
# Rounding decides whether a bar that reverses on its elastic line starts a new branch. Release 0.1.0 itself, compiled
# for another processor, moves its strains by 0.02%. So these responses have the solver's tolerance.
YIELDING_BARS = {"0.1.0/fibre/samples.parquet": {"rtol": 1e-3, "atol": 2e-6}}


def assert_same(table, path, relative=RELATIVE):
    released = pd.read_parquet(path) if path.suffix == ".parquet" else pd.read_csv(path)
    corrected = CORRECTED.get(stored.label(path), {})
    kept = [name for name in released if not any(fnmatchcase(name, pattern) for pattern in corrected)]
    if stored.label(path) in YIELDING_BARS:
        responses = kept[kept.index("Dm") :]
        pd.testing.assert_frame_equal(table[responses], released[responses], **YIELDING_BARS[stored.label(path)])
        kept = kept[: kept.index("Dm")]
    pd.testing.assert_frame_equal(table[kept], released[kept], rtol=relative, atol=ABSOLUTE, obj=stored.label(path))


@each_release
@pytest.mark.parametrize("model", stored.MODELS)
def test_a_study_file_gives_the_stored_samples(release, model):
    """The defaults of `damping.model` and `piers.behaviour` were corrected, so a file is given what it ran with."""
    folder, study = release / "results" / model, stored.study(release, model)
    ran = fragility.Result.load(folder).study
    study = study.replace({"damping.model": ran.damping.model, "piers.behaviour": ran.piers.behaviour})
    assert_same(study.run(jobs=1).samples, folder / "samples.parquet")


@pytest.mark.parametrize("folder", stored.run_folders(), ids=stored.label)
def test_the_study_within_a_folder_gives_its_samples(folder):
    assert_same(fragility.Result.load(folder).study.run(jobs=1).samples, folder / "samples.parquet")


@each_release
def test_a_comparison_gives_the_stored_tables(release, tmp_path):
    stored.comparison(release, tmp_path)
    for name in ("agreement.csv", "collapses.csv", "medians.csv", "periods.csv", "pairs.csv"):
        assert_same(pd.read_csv(tmp_path / name), release / "results" / "compare" / name, relative=1e-4)


@each_release
def test_an_inventory_gives_the_stored_tables(release, tmp_path):
    stored.assessment(release, tmp_path)
    for name in ("ranking.csv", "piers.csv", "capacity_curves.csv", "recovery.csv"):
        assert_same(pd.read_csv(tmp_path / name), release / "results" / "portfolio" / name, relative=1e-4)

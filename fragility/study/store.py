"""Reading and writing what a result folder stores: its description, and its table of analyses."""

import json
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from fragility.errors import InputError, notify
from fragility.files import checksum, replacing, write_text
from fragility.inputs.text import read_text
from fragility.motions.record import Record
from fragility.study.carried import set_apart

RESULT_FORMAT = 1
DESCRIPTION, SAMPLES, CAPACITIES = "run.json", "samples.parquet", "capacities.parquet"


def to_json(value: object, **options: Any) -> str:
    return json.dumps(value, default=_encode, **options)


def write_description(folder: Path, description: dict[str, Any]) -> None:
    write_text(folder / DESCRIPTION, to_json(description, indent=1) + "\n", durable=True)


def read_description(folder: Path) -> dict[str, Any]:
    path = folder / DESCRIPTION
    if not path.is_file():
        raise InputError(f"{folder}: no {DESCRIPTION} there. Name a folder that `fragility run` wrote.")
    try:
        description = json.loads(read_text(path))
    except (json.JSONDecodeError, RecursionError):
        description = None
    version = description.get("format") if isinstance(description, dict) else None
    if isinstance(version, int) and version > RESULT_FORMAT:
        raise InputError(
            f"{path}: result format {version} is newer than this version reads ({RESULT_FORMAT}). Upgrade fragility."
        )
    if version != RESULT_FORMAT or not {"study", "records", "versions", "complete"} <= set(description):
        raise InputError(f"{path}: is damaged, or is not fragility's. Restore it, or run the study to another --out.")
    return description


def _encode(value: object) -> object:
    if isinstance(value, Record):
        return {"name": value.name, "dt": value.dt, "acceleration": value.acceleration.tolist()}
    return str(value)


def checksums(folder: Path, capacities: bool) -> dict[str, str]:
    """What the description records of the tables that were just written."""
    digests = {"samples_sha256": checksum(folder / SAMPLES)}
    return digests | {"capacities_sha256": checksum(folder / CAPACITIES)} if capacities else digests


ROWS_PER_GROUP = 50_000
CELLS_HELD = 5_000_000  # a larger file stays on disk until all of it is asked for


class Samples:
    """The table of analyses. One that stays on disk pickles as its path, and notices if that file is replaced.

    ``capacities`` is the table of its samples' capacities, if there is one.
    """

    def __init__(self, source: pd.DataFrame | Path, capacities: "Samples | None" = None) -> None:
        self.capacities = capacities
        self._frame = None if isinstance(source, Path) else source
        if isinstance(source, Path):
            self._path, self._footer = source.absolute(), None
            with self._file() as file:
                self._footer = file.metadata  # has the range of every column, so other samples have another
                self.columns, rows = list(file.schema_arrow.names), file.metadata.num_rows
            if rows * len(self.columns) <= CELLS_HELD:
                self.whole()
        else:
            self.columns = list(source.columns)

    @classmethod
    def of_chunks(cls, table: pa.Table) -> "Samples":
        analyses, capacities = set_apart(table)
        if capacities is None:
            return cls(analyses.to_pandas(use_threads=False))
        beside = cls(capacities.to_pandas(use_threads=False, strings_to_categorical=True))
        return cls(analyses.to_pandas(use_threads=False), beside)

    @classmethod
    def of_folder(cls, folder: Path, description: dict[str, Any]) -> "Samples":
        path, capacities = folder / CAPACITIES, None
        if digest := description.get("capacities_sha256"):
            if path.is_file() and checksum(path) == digest:
                capacities = cls(path)
            else:
                notify(f"{path} is missing, edited or damaged. Capacities are worked out again from the study.")
        return cls(folder / SAMPLES, capacities)

    def whole(self) -> pd.DataFrame:
        if self._frame is None:
            with self._file() as file:
                self._frame = file.read().to_pandas(self_destruct=True)
        return self._frame

    def select(self, columns: Sequence[str]) -> pd.DataFrame:
        columns = list(dict.fromkeys(columns))
        if self._frame is not None:
            return self._frame[columns]
        with self._file(
            read_dictionary=[name for name in ("record", "status", "cause") if name in self.columns]
        ) as file:
            read = {name: file.read([name], use_threads=False).column(0).to_pandas() for name in columns}
        pa.default_memory_pool().release_unused()
        return pd.DataFrame(read, copy=False)

    def column(self, name: str) -> pd.Series:
        return (self.select([name]) if self._frame is None else self._frame)[name]

    def write(self, path: Path) -> None:
        with replacing(path, durable=True) as temporary:
            if self._frame is None:
                self.select([])  # refuses a file that is gone or replaced
                shutil.copyfile(self._path, temporary)
            else:
                table = pa.Table.from_pandas(self._frame[self.columns], preserve_index=False)
                pq.write_table(table.replace_schema_metadata(), temporary, row_group_size=ROWS_PER_GROUP)

    @contextmanager
    def _file(self, **options: object) -> Iterator[pq.ParquetFile]:
        try:
            with pq.ParquetFile(self._path, **options) as file:
                if self._footer is not None and not file.metadata.equals(self._footer):
                    raise InputError(f"{self._path}: was replaced since this result was opened. Load it again.")
                yield file
        except (OSError, pa.ArrowInvalid):
            raise InputError(f"{self._path}: is missing or damaged. Repeat the run to restore it.") from None

"""The finished chunks of a run, kept on disk so that it can resume."""

import hashlib
import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from fragility.errors import notify
from fragility.files import replacing
from fragility.study.carried import CARRIED, set_apart
from fragility.study.store import CAPACITIES, ROWS_PER_GROUP, SAMPLES

_CELLS_PER_GROUP = 10_000_000  # a long bridge has thousands of columns
_NAME = re.compile(r"(\d{9})-(\d{9})-([0-9a-f]{16})\.(?:arrow|parquet)")  # release 0.1 wrote Parquet


class ChunkStore:
    """Each file is named for its samples, and for a digest of its bytes and of the run that it belongs to."""

    def __init__(self, folder: Path, fingerprint: bytes) -> None:
        self.folder, self.fingerprint = folder / "chunks", fingerprint
        self.files: dict[range, Path] = {}

    def recover(self) -> list[range]:
        """The samples already done. A damaged file is removed, so its samples are analysed again."""
        end = 0
        for path, name in self._stored("*.arrow"):
            samples = range(int(name[1]), int(name[2]))
            if samples.start >= end and self._name(samples, path.read_bytes()) == path.name:
                self.files[samples], end = path, samples.stop
            else:
                notify(f"{path} is damaged. Its samples are analysed again.")
                path.unlink()
        return list(self.files)

    def add(self, samples: range, table: pa.Table) -> None:
        buffer = pa.BufferOutputStream()
        with pa.ipc.new_file(buffer, table.schema) as writer:
            writer.write_table(table)
        data = buffer.getvalue()
        path = self.folder / self._name(samples, data)
        with replacing(path) as temporary:
            self.folder.mkdir(exist_ok=True)
            temporary.write_bytes(data)
        self.files[samples] = path

    def join(self, folder: Path) -> bool:
        """Write all chunks as one file, and their capacities as another. Returns whether they all have capacities."""
        paths = [self.files[samples] for samples in sorted(self.files, key=lambda samples: samples.start)]
        analyses = (_read(path, lambda name: name != CARRIED) for path in paths)
        _write(analyses, folder / SAMPLES, ["level", "record", "status", "cause"])
        if not all(CARRIED in _columns(path) for path in paths):
            return False
        capacities = (set_apart(_read(path, lambda name: name == CARRIED))[1] for path in paths)
        _write(capacities, folder / CAPACITIES, True)
        return True

    def clear(self) -> None:
        for path in [*(path for path, _ in self._stored("*")), *self.folder.glob(".partial-*")]:
            path.unlink()
        with suppress(OSError):  # it is absent, or holds something of the user's
            self.folder.rmdir()

    def _stored(self, pattern: str) -> Iterator[tuple[Path, re.Match[str]]]:
        return ((path, name) for path in sorted(self.folder.glob(pattern)) if (name := _NAME.fullmatch(path.name)))

    def _name(self, samples: range, data: bytes | pa.Buffer) -> str:
        span = f"{samples.start:09d}-{samples.stop:09d}"
        digest = hashlib.sha256(self.fingerprint + span.encode())
        digest.update(data)
        return f"{span}-{digest.hexdigest()[:16]}.arrow"


def _columns(path: Path) -> list[str]:
    with pa.OSFile(os.fsencode(path)) as file:
        return pa.ipc.open_file(file).schema.names


def _read(path: Path, wanted: Callable[[str], bool]) -> pa.Table:
    places = [place for place, name in enumerate(_columns(path)) if wanted(name)]
    with pa.OSFile(os.fsencode(path)) as file:
        return pa.ipc.open_file(
            file, options=pa.ipc.IpcReadOptions(included_fields=places, use_threads=False)
        ).read_all()


def _write(tables: Iterator[pa.Table], target: Path, use_dictionary: list[str] | bool) -> None:
    """Never holds more than a row group in memory."""
    group = [next(tables)]
    with (
        replacing(target, durable=True) as temporary,
        temporary.open("wb") as file,
        pq.ParquetWriter(file, group[0].schema, compression="snappy", use_dictionary=use_dictionary) as writer,
    ):
        for table in tables:
            rows = sum(map(len, group))
            if rows >= ROWS_PER_GROUP or rows * table.num_columns >= _CELLS_PER_GROUP:
                writer.write_table(pa.concat_tables(group))
                group.clear()
            group.append(table)
        writer.write_table(pa.concat_tables(group))

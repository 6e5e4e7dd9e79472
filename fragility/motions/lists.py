"""Lists of records that other tools write: PEER's search results, and plain tables of names, steps and factors."""

import csv
import math
import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from fragility.errors import InputError, Problems, listed, notify
from fragility.inputs.cells import is_number, split_heading
from fragility.inputs.sheet import Sheet, make_sheet, split_rows
from fragility.inputs.text import read_text
from fragility.motions.record import Record
from fragility.motions.settings import Motion, RecordList

PEER_SECTION = "Summary of Metadata of Selected Records"
HEADINGS = {  # in lower case, with only letters and digits
    "first": ("file", "filename", "name", "record", "file1", "name1", "record1", "h1", "horizontal1accfilename"),
    "second": ("file2", "name2", "record2", "second", "h2", "horizontal2accfilename"),
    "dt": ("dt", "step", "timestep"),
    "scale": ("scale", "factor", "scalefactor", "sf"),
    "level": ("level", "intensity", "im"),
    "units": ("units", "unit"),
}
_LONGEST_STEP = 0.05  # s: a larger number in a column without a heading is not taken for a step
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")


class Row(NamedTuple):
    """One motion of a list. A number that is not given is NaN."""

    place: str
    folder: Path
    files: tuple[str, ...]
    dt: float
    scale: float
    level: float
    units: str


class Listed(NamedTuple):
    records: list[Record]  # that act together
    scale: float
    level: float


def lists_of(motion: Motion, folder: Path) -> list[RecordList]:
    """The lists among ``records`` or ``pairs``. A bare path is one if its file looks like one."""
    sources = [*(motion.records or ()), *(source for entry in motion.pairs or () for source in entry)]
    found = [RecordList(list=one) if isinstance(one, str) and _is_list(_path(one, folder)) else one for one in sources]
    lists = [source for source in found if isinstance(source, RecordList)]
    if lists and len(lists) < len(sources):
        raise InputError(f"`motion`: has both the list {lists[0].list} and other records. Add those to a list.")
    if lists and motion.family:
        raise InputError(f"`motion.family`: cannot imitate the list {lists[0].list}. Name the records' files.")
    return lists


def listed_levels(motion: Motion, folder: Path) -> tuple[float, ...]:
    """The levels that the lists give their motions, if any. Faults are left for ``listed_motions`` to report."""
    try:
        rows = [row for source in lists_of(motion, folder) for row in _rows(source, folder, remark=False)]
    except InputError:
        return ()
    return tuple(sorted({row.level for row in rows if not math.isnan(row.level)}))


def listed_motions(lists: Sequence[RecordList], motion: Motion, folder: Path) -> list[Listed]:
    """A pair for each row if the study has ``pairs``; otherwise each record of a row is a motion of its own."""
    from fragility.motions.reading import find_records

    problems, rows = Problems(), []
    for source in lists:
        with problems.collect():
            rows += _rows(source, folder)
    without = [row for row in rows if math.isnan(row.level)]
    if 0 < len(without) < len(rows):
        problems.add(f"{without[0].place}: has no level, though other motions have. Give one to all, or to none.")
    problems.raise_if_any()
    read: dict[tuple, list[Record]] = {}
    found = []
    for row in rows:
        dt, units = motion.dt if math.isnan(row.dt) else row.dt, row.units or motion.units
        with problems.collect(row.place):
            key = (row.folder, row.files, dt, units)
            if key not in read:
                read[key] = find_records(row.files, row.folder, units=units, dt=dt, channel=motion.channel)
            records = read[key]
            if motion.pairs and len(records) != 2:
                raise InputError("does not hold two records. Add a column `file2`, or give the list as `records`.")
            found.append(records)
    problems.raise_if_any()
    motions: list[Listed] = []
    for row, records in zip(rows, _named_apart(found), strict=True):
        groups = [records] if motion.pairs else [[record] for record in records]
        motions += [Listed(group, row.scale, row.level) for group in groups]
    return motions


def _named_apart(found: list[list[Record]]) -> list[list[Record]]:
    """A record that is listed again keeps its name. A different one of that name is numbered."""
    names: dict[Record, str] = {}
    counts: Counter[str] = Counter()
    for record in dict.fromkeys(record for records in found for record in records):
        counts[record.name] += 1
        names[record] = record.name if counts[record.name] == 1 else f"{record.name} ({counts[record.name]})"
    return [[replace(record, name=names[record]) for record in records] for records in found]


def _path(given: str, folder: Path) -> Path:
    return folder / Path(given).expanduser()


def _is_list(path: Path) -> bool:
    """Whether it is PEER's, or begins with a heading for files or a file's name, and has no row of numbers alone."""
    try:
        if path.suffix.lower() not in _TEXT_SUFFIXES or not path.is_file():
            return False
        text = read_text(path)
    except (InputError, OSError):
        return False
    if PEER_SECTION in text:
        return True
    rows = (re.split(r"[\s,;|]+", line.strip("# \t\r,;")) for line in text.split("\n") if line.strip("# \t\r,;"))
    first = next(rows, [""])
    if not (any(_spelling(cell) in HEADINGS["first"] for cell in first) or os.path.isfile(path.parent / first[0])):
        return False
    return not any(all(map(is_number, row)) for row in rows)


def _spelling(heading: str) -> str:
    return re.sub(r"[^a-z\d]", "", split_heading(heading)[0])


def _rows(source: RecordList, folder: Path, remark: bool = True) -> list[Row]:
    path = _path(source.list, folder)
    lines = read_text(path, words_matter=True).split("\n")
    from_peer = any(PEER_SECTION in line for line in lines)
    sheet = _peer_sheet(lines, str(path)) if from_peer else _plain_sheet(lines, str(path))
    spelled = {_spelling(name): name for name in sheet.names}
    columns = {key: next((spelled[name] for name in names if name in spelled), "") for key, names in HEADINGS.items()}
    if not columns["first"]:
        raise InputError(f"{path}: no column names the records' files. Head the columns like file,dt,scale.")
    if remark and not from_peer and (unread := [name for name in sheet.names if name not in columns.values()]):
        notify(
            f"{path}: not read: the column {listed(unread, 6)}. Those read are file, file2, dt, scale, level, units."
        )
    if columns["level"] and source.level is not None:
        raise InputError(f"{path}: has a column of levels, and the study gives it a `level` too. Keep one.")
    if columns["level"] and sheet.unit(columns["level"]) not in (None, "g", "m/s"):
        raise InputError(f"{path}: its levels are in {sheet.unit(columns['level'])}. Give them in g, or m/s for PGV.")
    steps, scales, levels = (_positive(sheet, columns[key], key) for key in ("dt", "scale", "level"))
    first, second, units = (_texts(sheet, columns[key]) for key in ("first", "second", "units"))
    rows = []
    for k, line in enumerate(sheet.lines):
        if not first[k]:
            raise InputError(f"{sheet.place(k, columns['first'])}: names no file. Give one, or remove the row.")
        files = tuple(name.replace("\\", "/") for name in (first[k], second[k]) if name)
        level = levels[k] if source.level is None else source.level
        rows.append(Row(f"{path}, line {line}", path.parent, files, steps[k], scales[k], level, units[k]))
    return rows


def _texts(sheet: Sheet, column: str) -> list[str]:
    """PEER writes dashes where it has nothing."""
    return [text if text.strip("-") else "" for text in sheet.texts(column)] if column else [""] * len(sheet)


def _positive(sheet: Sheet, column: str, meaning: str) -> list[float]:
    if not any(_texts(sheet, column)):
        return [math.nan] * len(sheet)
    values = sheet.numbers(column, unit="s" if meaning == "dt" else None, blank=math.nan).tolist()
    for k, value in enumerate(values):
        if value <= 0 or value == math.inf:
            raise InputError(f"{sheet.place(k, column)}: is {value:g}. Give a number above 0, or leave it blank.")
    return values


def _peer_sheet(lines: list[str], source: str) -> Sheet:
    """The table between the section's title and the next blank row. Search criteria and spectra lie around it."""
    start = next(number for number, line in enumerate(lines, 1) if PEER_SECTION in line)
    separator = max(",;\t", key="".join(lines[start : start + 1]).count)  # a spreadsheet may have saved it
    rows = []
    for number, line in enumerate(lines[start:], start + 1):
        cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
        if not any(cells):
            break
        rows.append((number, cells))
    return make_sheet(rows, source, separator=separator)


def _plain_sheet(lines: list[str], source: str) -> Sheet:
    """Without headings, the columns can only be names, or names, steps and scale factors."""
    first = next((line for line in lines if line.strip()), "")
    cells = re.split(r"\s*[,;|\t]\s*" if re.search(r"[,;|\t]", first) else r"\s+", first.strip("# \t\r"))
    required = [cell.strip('"') for cell in cells if _spelling(cell) in HEADINGS["first"]][:1]
    if required or (len(cells) > 1 and not any(map(is_number, cells))):
        rows, separator = split_rows(lines, source, required)
        return make_sheet(rows, source, required, separator)
    headings = {1: ["file"], 3: ["file", "dt", "scale"]}.get(len(cells))
    separator = next((mark for mark in "\t;,|" if mark in first), " ")
    unclear = InputError(f"{source}: the columns have no headings. Add a first row like file,dt,scale.")
    if headings is None:
        raise unclear
    rows, separator = split_rows([separator.join(headings), *lines], source, headings)
    sheet = make_sheet([(line - 1, row) for line, row in rows], source, headings, separator)
    if "dt" in sheet and (sheet.numbers("dt") > _LONGEST_STEP).any():
        raise unclear
    return sheet

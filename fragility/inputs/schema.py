"""Frozen, validated tables of a study, and the field types that they are built from."""

import difflib
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from numbers import Integral
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, PlainValidator, TypeAdapter, ValidationError, model_validator

from fragility.errors import InputError
from fragility.inputs.notation import spelled_out
from fragility.inputs.units import Measure

OneOrEach = float | tuple[float, ...]  # one value for all piers (or spans), or one for each


def nearest(name: str, known: Sequence[str]) -> str:
    """Advice for a name that is not among the known ones."""
    close = difflib.get_close_matches(name.lower(), [key.lower() for key in known], n=1, cutoff=0.6)
    if close:
        return f"Did you mean {next(key for key in known if key.lower() == close[0])!r}?"
    return f"Choose from: {', '.join(known)}."


def is_list(given: object) -> bool:
    return isinstance(given, list | tuple | range) or (hasattr(given, "ndim") and given.ndim > 0)


def parse_list(parse: Callable[[Any], Any], given: Any) -> tuple[Any, ...]:
    """Parse each item, reporting all the bad ones by position."""
    if not is_list(given) or len(given) == 0:
        raise ValueError(f"expected a list of values in square brackets, but got {given!r}.")
    values, problems = [], []
    for position, item in enumerate(given, 1):
        try:
            values.append(parse(item))
        except ValueError as error:
            problems.append(f"item {position}: {error}")
    if problems:
        raise InputError(*problems)
    return tuple(values)


class Parsed(PlainValidator):
    """A field read by a function. A numeric field also carries its ``measure``."""

    measure: Measure | None

    def __init__(self, parse: Callable[[Any], Any], measure: Measure | None = None) -> None:
        super().__init__(lambda given: None if given is None else parse(given))
        object.__setattr__(self, "measure", measure)


def one(measure: Measure) -> Parsed:
    """A single quantity."""
    return Parsed(measure.parse, measure)


def several(measure: Measure) -> Parsed:
    """A list of quantities."""
    return Parsed(partial(parse_list, measure.parse), measure)


def in_runs(measure: Measure) -> Parsed:
    """A list of lengths, in which text like "3x100 ft" stands for several."""

    def parse(given: Any) -> tuple[float, ...]:
        items = [given] if isinstance(given, str) else given
        if is_list(items):
            items = [each for item in items for each in (spelled_out(item) if isinstance(item, str) else [item])]
        return parse_list(measure.parse, items)

    return Parsed(parse, measure)


def one_or_each(measure: Measure) -> Parsed:
    """A quantity, or a list of them."""
    return Parsed(partial(_one_or_each, measure.parse), measure)


def one_or_some(measure: Measure) -> Parsed:
    """The same, where a list has 0 for a place that does not use the key."""

    def parse(given: object) -> Any:
        return parse_list(replace(measure, zero=True).parse, given) if is_list(given) else measure.parse(given)

    return Parsed(parse, measure)


def choice(*names: str, each: bool = False) -> Parsed:
    """One of some names, in any letter case; with ``each``, also a list of them."""

    def parse(given: object) -> str:
        for name in names:
            if isinstance(given, str) and given.strip().lower() == name.lower():
                return name
        raise ValueError(f"{given!r} is not known. {nearest(str(given), names)}")

    return Parsed(partial(_one_or_each, parse) if each else parse)


def whole(low: int, high: int, *, each: bool = False) -> Parsed:
    """A whole number in a range; with ``each``, also a list of them."""

    def parse(given: Any) -> int:
        if (isinstance(given, float) and given.is_integer()) or (isinstance(given, str) and given.isdecimal()):
            given = int(given)
        if isinstance(given, bool) or not isinstance(given, Integral) or not low <= int(given) <= high:
            raise ValueError(f"{given!r} is not allowed. Give a whole number from {low:,} to {high:,}.")
        return int(given)

    return Parsed(partial(_one_or_each, parse) if each else parse)


def _one_or_each(parse: Callable[[Any], Any], given: Any) -> Any:
    return parse_list(parse, given) if is_list(given) else parse(given)


if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


class _RaisesInputError(ModelMetaclass):
    def __call__(cls, **values: Any) -> Any:
        try:
            return super().__call__(**values)
        except ValidationError as error:
            raise InputError(*explain(error)) from None

    def __dir__(cls) -> list[str]:
        """Only what is ours and public, so that ``help`` shows the keys and not pydantic's machinery."""
        return [name for name in super().__dir__() if not name.startswith("_") and not hasattr(BaseModel, name)]


class Table(BaseModel, metaclass=_RaisesInputError):
    """A table of a study file. Building one from bad values raises ``InputError``; None means absent."""

    model_config = ConfigDict(frozen=True, extra="ignore")
    _runs_by: ClassVar[str | None] = None  # what a list has a value for: "pier", "span", "support" or "abutment"

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        """A signature of names and defaults. The annotations hold parsers, which tell a reader nothing."""
        keys = [
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=inspect.Parameter.empty if field.is_required() else field.default,
            )
            for name, field in cls.model_fields.items()
        ]
        cls.__signature__ = inspect.Signature(keys)

    @model_validator(mode="wrap")
    @classmethod
    def _all_problems(cls, given: Any, build: Callable[[Any], Self]) -> Self:
        if not isinstance(given, Mapping):
            return build(given)
        given = cls._prepare({key: value for key, value in given.items() if value is not None})
        known = list(cls.model_fields)
        problems = [f"`{key}`: unknown key. {nearest(str(key), known)}" for key in given if key not in known]
        try:
            table = build(given)
        except ValidationError as error:
            raise InputError(*problems, *explain(error)) from None
        problems += table._problems()
        if problems:
            raise InputError(*problems)
        return table

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        """Bring other spellings of the table to its fields."""
        return given

    def _problems(self) -> list[str]:
        """What is wrong with valid fields taken together. Start each text with the `key` at fault."""
        return []

    @classmethod
    def _salvage(cls, given: object) -> Self | None:
        """The valid keys of a refused table, with None for the others, so that checking can go on."""
        if not isinstance(given, Mapping):
            return given if isinstance(given, cls) else None
        values = {}
        for key, field in cls.model_fields.items():
            if given.get(key) is not None or field.is_required():
                try:
                    values[key] = TypeAdapter(field.rebuild_annotation()).validate_python(given.get(key))
                except ValidationError:
                    values[key] = None
        return cls.model_construct(**values)


def plain(value: Any, *, defaults: bool = False) -> Any:
    """A value as nested lists and dictionaries that build it again; with ``defaults``, those too."""
    if isinstance(value, Table):
        kept = type(value).model_fields if defaults else value.model_fields_set
        value = {key: item for key, item in value if key in kept and item is not None}
    if isinstance(value, Mapping):
        return {key: plain(item, defaults=defaults) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, defaults=defaults) for item in value]
    return value.item() if isinstance(value, np.generic) else value


@cache
def measure_of(table: type[Table], key: str) -> Measure | None:
    """The quantity that a key holds; None if it is not a numeric key."""
    parsers = [item for item in table.model_fields[key].metadata if isinstance(item, Parsed)]
    return parsers[0].measure if parsers else None


def explain(error: ValidationError) -> list[str]:
    """Pydantic's findings in our words, each starting with the full `table.key`."""
    texts = []
    for found in error.errors():
        place = ".".join(str(part) for part in found["loc"])
        cause = found.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            causes = list(cause.problems)
        elif cause is not None:
            causes = [str(cause)]
        elif found["type"] == "missing":
            causes = ["is missing. Add it."]
        elif found["type"] in ("model_type", "dict_type"):
            causes = [f"must be a table of keys and values, not {found['input']!r}."]
        else:
            causes = [f"{found['input']!r} is not allowed. {found['msg']}."]
        for text in causes:
            if not place:
                texts.append(text)
            else:
                texts.append(f"`{place}.{text[1:]}" if text.startswith("`") else f"`{place}`: {text}")
    return texts

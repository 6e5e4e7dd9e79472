"""Rendering sections as a whole page, or as a fragment for a notebook."""

import marshal
import sys
from collections.abc import MutableMapping, Sequence
from functools import cache
from importlib.metadata import version
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from fragility.cache import remembered
from fragility.output.escaping import without_folders
from fragility.output.html.blocks import Block, Section


def render_page(title: str, subtitle: str, facts: Sequence[tuple[str, str]], sections: Sequence[Section]) -> str:
    """A document that needs no other file and runs no script. ``facts`` are the labelled values under its title."""
    return _render("page.html", title=title, subtitle=subtitle, facts=facts, sections=sections)


def render_fragment(title: str, facts: Sequence[tuple[str, str]], blocks: Sequence[Block]) -> str:
    """One element to place in another page, whose own styles it leaves alone."""
    return _render("fragment.html", title=title, facts=facts, blocks=blocks)


def _render(template: str, **context: object) -> str:
    text = _environment().get_template(template).render(context)
    return text.encode(errors="replace").decode()  # a file's name may hold bytes that are no text


class _Loader(PackageLoader):
    """Keeps the compiled templates in the cache: compiling them takes far longer than rendering."""

    def load(self, environment: Environment, name: str, globals: MutableMapping[str, Any] | None = None) -> Template:
        source, file, _ = self.get_source(environment, name)

        def compiled() -> list[np.ndarray]:
            return [np.frombuffer(marshal.dumps(environment.compile(source, name, file)), np.uint8)]

        code = ["fragility/output/html/page.py", "fragility/output/escaping.py"]
        (stored,) = remembered("templates", code, [source, file, version("jinja2"), sys.version], compiled)
        return Template.from_code(environment, marshal.loads(stored.tobytes()), environment.make_globals(globals))


@cache
def _environment() -> Environment:
    loader = _Loader("fragility.output.html")
    return Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: without_folders(value) if type(value) is str else value,  # markup is a subclass
    )

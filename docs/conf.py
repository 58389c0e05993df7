"""Builds the manual as a site: `sphinx-build -W docs docs/_build`."""

import dataclasses
import re
from pathlib import Path

from pygments.lexers.special import TextLexer
from sphinx.util import logging

import kempe

README = Path(__file__).parents[1] / "README.md"
# The target of a Markdown link or an HTML image, unless it is an address or an anchor.
RELATIVE_TARGET = re.compile(r'(\]\(|<img src=")(?![a-z]+:|#)([^)"\s]+)')

project = "Kempe"
release = kempe.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["_build"]
smartquotes = False  # Quotes and double hyphens are often to be typed as they stand.

myst_enable_extensions = ["html_image"]
myst_heading_anchors = 4

default_role = "code"  # Docstrings mark code as Markdown does.
autodoc_default_options = {"members": True}
autodoc_member_order = "groupwise"
autodoc_typehints = "signature"
napoleon_use_ivar = True
python_maximum_signature_line_length = 88
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"Kempe {release}"
html_show_copyright = False
html_copy_source = False


def put_readme_in_front(app, name, source):
    """Make the README the front page. `index.md` adds the site's menu to it."""
    if name == "index":
        app.env.note_dependency(str(README))
        readme = RELATIVE_TARGET.sub(_seen_from_docs, README.read_text("utf-8"))
        menu = source[0][source[0].index("```{toctree}") :]
        source[0] = f"{readme}\n{menu}"
    else:
        source[0] = re.sub(r"\.\./README\.md(?=[)#])", "index.md", source[0])


def _seen_from_docs(match):
    opening, target = match.groups()
    return opening + f"../{target}".removeprefix("../docs/")


def describe_parameters(app, kind, name, thing, options, lines):
    """Add a method's parameters to its docstring, in the words of `kempe methods`."""
    if kind == "class" and name.startswith("kempe.methods."):
        lines.append("")
        for field in dataclasses.fields(thing):
            lines.append(f":param {field.name}: {field.metadata['meaning']}")


def is_tuple_field(app, kind, name, thing, skip, options):
    """Return True for a named tuple's field, which its class describes. None leaves it to Sphinx."""
    return True if (thing.__doc__ or "").startswith("Alias for field number") else None


def check_reference(app, env):
    """Warn of each public name that the reference lacks."""
    modules = [kempe, *(getattr(kempe, name) for name in kempe._PUBLIC_MODULES)]
    public = {f"{module.__name__}.{name}" for module in modules for name in module.__all__}
    for name in sorted(public - env.get_domain("py").objects.keys()):
        logging.getLogger(__name__).warning("the reference lacks %s", name)


def setup(app):
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", put_readme_in_front)
    app.connect("autodoc-process-docstring", describe_parameters)
    app.connect("autodoc-skip-member", is_tuple_field)
    app.connect("env-check-consistency", check_reference)

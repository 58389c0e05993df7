import re
from dataclasses import fields

import pytest
from manual import BLOCK, follow
from support import ROOT
from surface import surface

import kempe
from kempe.problems.catalogue import PROBLEMS, solver_of

REFERENCE = sorted((ROOT / "docs").glob("*.md"))
RECIPES = [ROOT / "README.md", *sorted((ROOT / "docs" / "recipes").glob("*.md"))]
EXAMPLES = [path.read_text() for path in (ROOT / "examples").glob("*.csv")]


def by_name(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def code_in(page):
    return "\n".join(code for kind, code in BLOCK.findall(page.read_text("utf-8")) if kind == "python")


@by_name([page for page in REFERENCE if code_in(page)])
def test_the_references_code_runs(page):
    exec(code_in(page), {})


@by_name(REFERENCE)
def test_the_files_and_flags_that_a_page_names_exist(page):
    text = page.read_text("utf-8")
    flags = {flag for name, command in surface().items() if name.startswith("kempe ") for flag in command}
    assert set(re.findall(r"`(--[a-z-]+)", text)) - {"--help", "--hypothesis-profile"} <= flags
    files = [
        str(path)
        for folder in ("src", "tests", "benchmarks", "examples")
        for path in (ROOT / folder).rglob("*.py")
    ]
    for name in re.findall(r"`([\w/]+\.py)\b", text):
        assert any(path.endswith(f"/{name}") for path in files), name


def settled(output):
    """Of a command's output, keep what was read and the value: times and equally good answers may vary."""
    return re.split("   (?:bound|reached)", output)[0]


@by_name(RECIPES)
def test_a_recipe_gives_the_output_and_the_pictures_that_it_shows(page, tmp_path):
    outputs, text = list(follow(page, tmp_path)), page.read_text("utf-8")
    assert outputs
    assert [settled(real) for _, real in outputs] == [settled(shown) for shown, _ in outputs]
    pictures = re.findall(r"pictures/(\S+\.png)", text)
    assert pictures
    assert all((tmp_path / name).read_bytes().startswith(b"\x89PNG") for name in pictures)
    for sample in (content for kind, content in BLOCK.findall(text) if kind == "csv"):
        assert any(example.startswith(sample) for example in EXAMPLES)


@by_name(RECIPES + REFERENCE)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8")) if anchor else [""]
        assert anchor in [re.sub(r"[^\w-]", "", each.lower().replace(" ", "-")) for each in headings], anchor


def test_every_method_is_documented_and_public_if_it_has_parameters():
    text = (ROOT / "docs" / "methods.md").read_text("utf-8")
    methods = {method for problem in PROBLEMS for method in solver_of(problem).methods}
    assert {method.__name__ for method in methods if fields(method)} == set(kempe.methods.__all__)
    assert all(f"`{method.name}`" in text for method in methods)


def test_every_public_name_exists():
    assert all(getattr(kempe, name) for name in dir(kempe))


@pytest.mark.parametrize("name", ["kempe", *sorted(set(dir(kempe)) - set(kempe.__all__))])
def test_the_reference_covers_every_public_name(name):
    """A page lists each name of `__all__` that has a docstring. The site's build checks the outcome too."""
    module = kempe if name == "kempe" else getattr(kempe, name)
    assert f".. automodule:: {module.__name__}\n" in (ROOT / "docs/reference" / f"{name}.rst").read_text()
    assert f"\nreference/{name}\n" in (ROOT / "docs/index.md").read_text()
    for public in module.__all__:
        docstring = getattr(module, public).__doc__
        assert docstring, public
        assert not docstring.startswith(f"{public}("), f"{public} has only a dataclass's own docstring"

"""One HTML page to hand on and print. All text in it is escaped, and it may load nothing."""

import base64
import hashlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from kempe.outputs.changes import CHANGED, DIFFERS, Marks, count_of_changes
from kempe.outputs.comparison import Comparison, answers_of
from kempe.search.result import Result
from kempe.wording import counted, figure, printable

SHARED_TEMPLATES = Path(__file__).parent / "templates"


class Page(NamedTuple):
    template: Path  # It extends page.html. A script of the same name beside it is the page's only one.
    context: Mapping[str, Any]


PageOf = Callable[[Result[Any], Marks], Page]


def as_page(result: Result[Any], page_of: PageOf, comparison: Comparison) -> bytes:
    """Return the best answer's page. It holds the body of each alternative's, which the script swaps in."""
    answers = answers_of(result)
    pages = [page_of(answer, comparison.marks(answer, result)) for answer in answers]
    template = _template(pages[0].template)
    choices = [comparison.facts(answer, result) for answer in answers] if result.alternatives else []

    def rendered(place: int, **more: object) -> str:
        answer = answers[place]
        text: str = template.render(
            pages[place].context,
            answer_number=place + 1,
            choices=choices,
            changes=comparison.changes(answer) if answer.moves else [],
            count_of_changes=None if answer.fewest_changes is None else count_of_changes(answer),
            **more,
        )
        return text

    script = _script(pages[0].template, switches=bool(choices))
    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    alternatives = [rendered(place) for place in range(1, len(answers))]
    whole = rendered(0, alternatives=alternatives, script=script, script_hash=script_hash)
    return whole.encode(errors="backslashreplace")


def _template(path: Path) -> Any:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([path.parent, SHARED_TEMPLATES]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"counted": counted, "figure": figure, "printable": printable}
    environment.globals |= {"CHANGED": CHANGED, "DIFFERS": DIFFERS}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template(path.name)


def _script(template: Path, *, switches: bool) -> str:
    """Return the template's script. On a page that switches answers, it runs afresh for each one."""
    script_file = template.with_suffix(".js")
    script = script_file.read_text("utf-8") if script_file.exists() else ""
    if not switches:
        return script
    switching = (SHARED_TEMPLATES / "switching.js").read_text("utf-8")
    return f"{switching}\nswitchAnswers(() => {{\n{script}}});\n"

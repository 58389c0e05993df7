"""One HTML page to hand on and print. All text in it is escaped, and it may load nothing."""

import base64
import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from kempe.wording import counted, figure, printable

SHARED_TEMPLATES = Path(__file__).parent / "templates"


class Page(NamedTuple):
    template: Path  # It extends page.html. A script of the same name beside it is the page's only one.
    context: Mapping[str, Any]


def as_page(page: Page) -> bytes:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([page.template.parent, SHARED_TEMPLATES]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"counted": counted, "figure": figure, "printable": printable}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    script_file = page.template.with_suffix(".js")
    script = script_file.read_text("utf-8") if script_file.exists() else ""
    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    template = environment.get_template(page.template.name)
    return template.render(page.context, script=script, script_hash=script_hash).encode(
        errors="backslashreplace"
    )

"""Names appear as they were typed, and control characters do not."""

import pytest
from matplotlib.figure import Figure
from support import run_kempe

import kempe
from kempe.bench.report import table
from kempe.outputs.outlines import lines_of
from kempe.wording import printable, quoted

NAMES = [
    "山田\u3000太郎",
    "Le\xa0Roy",
    "10\u202fkm",
    "علی\u200cپور",
    "👩\u200d🔬",
    "🏴\U000e0067\U000e0062\U000e0077\U000e006c\U000e0073\U000e007f",
    "\U0001fae9",  # It is newer than Python 3.11.
]


@pytest.mark.filterwarnings("ignore:Glyph", "ignore:Matplotlib currently does not support")
@pytest.mark.parametrize("name", NAMES)
def test_a_name_is_shown_as_typed(name):
    result = kempe.color([(name, "b")])
    assert name in result._repr_html_()
    assert name in table(["instance"], [[name]])
    assert lines_of([(name, [name, f"{name}, Dr"])]) == [f"{name}: {name}, '{name}, Dr'"]
    ax = kempe.plot.coloring([(name, "b")], result, Figure().add_subplot())
    assert name in [text.get_text() for text in ax.texts]


def test_the_command_prints_names_as_typed():
    rows = "".join(f"hub,{name}\n" for name in NAMES)
    done = run_kempe("color", "-", input=f"source,target\n{rows}", encoding="utf-8", env={"PYTHONUTF8": "1"})
    assert all(name in done.stdout for name in NAMES)


@pytest.mark.parametrize("letter", "\0\t\n\x1b\x7f\x85\x9b\u2028\u202e\u2066\ud800\ufeff\uffff")
def test_what_could_garble_a_line_is_escaped(letter):
    assert printable(letter) == ascii(letter)[1:-1]


@pytest.mark.parametrize("text", ["a b", "it's", 'say "a"', "'a' \"b\"", "a\\b\n"])
def test_quotes_are_those_of_repr(text):
    assert quoted(text) == repr(text)

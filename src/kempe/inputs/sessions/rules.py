"""The rules between exams."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from kempe.inputs.ledger import column_key
from kempe.inputs.side_data.candidates import mismatch_as_bad_input
from kempe.inputs.side_data.label_lists import LabelIndex
from kempe.inputs.side_data.named_columns import side_table
from kempe.wording import listing
from .schemas import RULES
from .workbook import sheet_for

Pair = tuple[int, int]
Rule = tuple[int, str, int | None]  # An exam, the name of the rule, and the other exam.

# Each rule's name, and the other words for it.
SPELLINGS = {
    "together": ("with", "togetherwith", "sameslot", "sametime", "coincidence", "examcoincidence"),
    "apart": ("apartfrom", "notwith", "differentslot", "differenttime", "exclusion"),
    "before": ("earlierthan",),
    "after": ("laterthan",),
    "alone": ("aloneinaroom", "aloneinroom", "aloneinitsroom", "ownroom", "exclusive", "roomexclusive"),
}
NAMES = {word: name for name, words in SPELLINGS.items() for word in (name, *words)}


class Rules(NamedTuple):
    together: Sequence[Pair] = ()
    apart: Sequence[Pair] = ()
    before: Sequence[Pair] = ()  # The earlier exam, and the later.
    alone: Sequence[int] = ()

    def listed(self) -> list[Rule]:
        paired = {"together": self.together, "apart": self.apart, "before": self.before}
        rules: list[Rule] = [(one, name, other) for name, pairs in paired.items() for one, other in pairs]
        return rules + [(exam, "alone", None) for exam in self.alone]


def collected(rules: Iterable[Rule]) -> Rules:
    """Return the rules by their kinds, each once."""
    pairs: dict[str, set[Pair]] = {"together": set(), "apart": set(), "before": set()}
    alone = set()
    for exam, name, other in rules:
        if other is None:
            alone.add(exam)
        elif name == "after":
            pairs["before"].add((other, exam))
        elif name == "before":
            pairs["before"].add((exam, other))
        else:
            pairs[name].add((min(exam, other), max(exam, other)))
    return Rules(sorted(pairs["together"]), sorted(pairs["apart"]), sorted(pairs["before"]), sorted(alone))


def spelled(rule: Rule, exams: Sequence[Hashable]) -> str:
    """Return a rule as a message gives it, such as "'law' before 'art'"."""
    exam, name, other = rule
    words = {"together": "together with", "apart": "apart from", "alone": "alone in its room"}.get(name, name)
    return f"{exams[exam]!r} {words}" + ("" if other is None else f" {exams[other]!r}")


def read_rules(given: Any, exams: Sequence[Hashable]) -> list[Rule]:
    """Read a table of rules. A cell may list several exams."""
    index = LabelIndex(exams, "exam")
    columns = side_table(given, RULES._replace(is_label=index.has_cell), sheet_for)
    rules: list[Rule] = []
    for row, (first, word, second) in enumerate(
        zip(*map(columns.cells, ("exam", "rule", "other")), strict=True)
    ):
        name = NAMES.get(column_key(word))
        if name is None:
            cause = "the rule is missing" if word is None else f"there is no rule {word!r:.40}"
            raise columns.fault(row, "rule", f"{cause}; choose {listing(SPELLINGS, 'or')}")
        with mismatch_as_bad_input():
            own = index.find_all(first, columns.where(row, "exam"))
            others = index.find_all(second, columns.where(row, "other"))
        if not own:
            raise columns.fault(row, "exam", "the exam is missing")
        if name == "alone" and others:
            raise columns.fault(row, "other", "the rule alone takes no other exam")
        if name != "alone" and not others:
            advice = "" if "other" in columns else ", in a column called other"
            raise columns.fault(row, "other", f"the rule {name} needs another exam{advice}")
        if name != "together" and (both := set(own) & set(others)):
            raise columns.fault(row, "other", f"the exam {exams[min(both)]!r} stands on both sides of {name}")
        if name == "alone":
            rules += [(exam, name, None) for exam in own]
        rules += [(exam, name, other) for exam in own for other in others if exam != other]
    return rules

"""What a table's columns are called, and which two hold the ends of the edges."""

import collections
import re
from collections.abc import Sequence

from kempe.errors import InputError
from kempe.inputs.ledger import column_key
from kempe.inputs.tables.schema import Column
from kempe.inputs.tables.table import Table
from kempe.wording import listing, option

TAIL_NAMES = ("source", "from", "src", "tail", "origin", "start")
HEAD_NAMES = ("target", "to", "dst", "dest", "destination", "head", "end")
FILLER = re.compile(r"node|vertex|v?id|name")
NUMBERED_END = re.compile(r"(node|vertex|id|end|endpoint)(1|a)")
UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$")
PLACE_OR_TIME = re.compile(r"([xyzt]|lat|lon|lng|time|date)[12]")
SHORT_NAMES = (("u", "v"), ("i", "j"))
OTHER_COLUMNS = re.compile(
    r"|id|edge|edgeid|index|row|no|nr|w|weight|value|cost|length|distance|count|type|label|name|notes?"
    r"|comments?|date|time|timestamp|key|unnamed\d+"
)
GROUP_COLUMN = re.compile(
    r"(student|pupil|candidate|learner|attendee|participant|person|group)(id|no|number|name)?"
)
MEMBER_COLUMN = re.compile(r"(exam|course|module|subject|paper|session|event|member)(s|id|no|code|name)?")
PLACEHOLDERS = {"#", "column#", "col#", "f#", "unnamed#"}


def find_columns(names: Sequence[object], wanted: Sequence[Sequence[str]]) -> tuple[int, ...] | None:
    """Return the index of each wanted column, given the names it may have, best first."""
    keys = [column_key(name) for name in names]
    found = [next((keys.index(name) for name in own if name in keys), None) for own in wanted]
    indices = tuple(index for index in found if index is not None)
    return indices if len(set(indices)) == len(wanted) else None


def column_indices(columns: Sequence[Column], names: Sequence[object]) -> list[int | None]:
    """Return where each column is, or None. A name may have a unit after it, as in "Length (m)"."""
    bare = [UNIT.sub("", str(name)) for name in names] if columns else []
    keys = ([list(map(column_key, column.wanted))] for column in columns)
    found = (find_columns(names, wanted) or find_columns(bare, wanted) for wanted in keys)
    return [indices[0] if indices else None for indices in found]


def paired_names(names: Sequence[object]) -> tuple[int, ...] | None:
    """Return two columns with names such as exam1 and exam2, or u and v."""
    keys = [column_key(name) for name in names]
    if keys[:2] in (["column0", "column1"], ["f0", "f1"]) and are_placeholders(names):
        return 0, 1
    pairs = [
        *SHORT_NAMES,
        *((key, key[:-1] + chr(ord(key[-1]) + 1)) for key in keys if re.fullmatch(r"[a-z]+[1a]", key)),
    ]
    return next(filter(None, (find_columns(keys, [[tail], [head]]) for tail, head in pairs)), None)


def numbered_series(names: Sequence[object]) -> list[int]:
    """Return the columns with names such as exam1, exam2 and exam3, if there are three or more."""
    stems = [re.sub(r"\d+$", "#", column_key(name)) for name in names]
    counts = collections.Counter(stem for stem in stems if stem.endswith("#") and stem not in PLACEHOLDERS)
    commonest, count = max(counts.items(), key=lambda item: item[1], default=("", 0))
    return [index for index, stem in enumerate(stems) if stem == commonest and count > 2]


def member_columns(names: Sequence[object]) -> list[int]:
    """Return the numbered columns with each row's members, unless two others are a group and a member."""
    series = numbered_series(names)
    others = [name for index, name in enumerate(names) if index not in series]
    return [] if named_ends(others) or paired_names(others) or enrolment_columns(others) else series


def are_group_and_member(names: Sequence[object]) -> bool:
    keys = [column_key(name) for name in names]
    return len(keys) == 2 and bool(GROUP_COLUMN.fullmatch(keys[0]) and MEMBER_COLUMN.fullmatch(keys[1]))


def enrolment_columns(names: Sequence[object]) -> tuple[int, ...]:
    """Return the columns of a group and a member, such as student and exam, in their own order."""
    keys = [column_key(name) for name in names]
    patterns = (GROUP_COLUMN, MEMBER_COLUMN)
    found = ([index for index, key in enumerate(keys) if pattern.fullmatch(key)] for pattern in patterns)
    firsts = sorted(indices[0] for indices in found if indices)
    return tuple(firsts) if len(firsts) == 2 else ()


def are_placeholders(names: Sequence[object]) -> bool:
    """Return whether a program made the names up, for a table that had none."""
    stems = {re.sub(r"\d+$", "#", column_key(name)) for name in names}
    numbers = [re.sub(r"^\D*", "", str(name)) for name in names]
    in_order = any(numbers == list(map(str, range(first, first + len(names)))) for first in (0, 1))
    return len(stems) == 1 and stems <= PLACEHOLDERS - {"#"} and in_order


def named_ends(names: Sequence[object]) -> tuple[int, ...] | None:
    """Return the two columns, if the names are ones that headers usually give them."""
    keys = [column_key(name) for name in names]
    if ends := find_columns(keys, (TAIL_NAMES, HEAD_NAMES)):
        may_be_times = keys[ends[0]] in ("start", "from")
        others = ["" if PLACE_OR_TIME.fullmatch(key) else key for key in keys]
        return (may_be_times and paired_names(others)) or ends
    if ends := find_columns([FILLER.sub("", key) for key in keys], (TAIL_NAMES, HEAD_NAMES)):
        return ends
    for key in keys:
        if (first := NUMBERED_END.fullmatch(key)) and (second := first[1] + chr(ord(first[2]) + 1)) in keys:
            return keys.index(key), keys.index(second)
    return None


def guessed_ends(table: Table, names: Sequence[object]) -> tuple[int, ...]:
    """Return the two columns that can hold the ends, under a header without their usual names."""
    keys = [column_key(name) for name in names]
    if ends := _from_and_to(keys) or paired_names(names):
        return ends
    others = re.compile("weight|cost") if len(keys) == 2 else OTHER_COLUMNS
    possible = tuple(index for index, key in enumerate(keys) if not others.fullmatch(key))
    if len(possible) != 2 and not (possible := enrolment_columns(names)):
        raise which_two(table, "which two of the columns {} hold each row's pair")
    return possible


def which_two(table: Table, question: str) -> InputError:
    """Return the question which two columns are meant."""
    columns = [column for column, name in enumerate(table.names) if name != ""][:10]
    listed = ", ".join(str(table.names[column])[:30] for column in columns)
    first_row = f" The first row has {table.first_row(columns)}." if len(table) else ""
    advice = f"Name them with {option('columns', ...)}"
    return InputError(f"{question.format(listed)}?{first_row} {advice}")


def _from_and_to(keys: Sequence[str]) -> tuple[int, ...] | None:
    """Return the only two columns with names such as "From junction" and "To junction"."""
    nouns = [key[4:] for key in keys if key.startswith("from") and f"to{key[4:]}" in keys]
    nouns = [noun for noun in nouns if not PLACE_OR_TIME.fullmatch(f"{noun}1")]
    return (keys.index(f"from{nouns[0]}"), keys.index(f"to{nouns[0]}")) if len(nouns) == 1 else None


def chosen_pair(chosen: Sequence[object], names: Sequence[object]) -> tuple[int, ...]:
    """Return the two columns that the user chose, each by its name or by its number from 1."""
    texts, keys = [str(name) for name in names], [column_key(name) for name in names]
    ends = []
    for column in map(str, chosen):
        if not column.isdigit() and (column in texts or column_key(column) in keys):
            ends.append(texts.index(column) if column in texts else keys.index(column_key(column)))
        elif re.fullmatch(r"[1-9][0-9]{0,5}", column):
            ends.append(int(column) - 1)
        else:
            raise InputError(
                f"there is no column called {column!r}" + (f", only {listing(texts[:10])}" if texts else "")
            )
    if len(set(ends)) != 2 or len(ends) != 2:
        raise InputError(f"{option('columns')} must name two different columns")
    return tuple(ends)

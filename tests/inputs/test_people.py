"""People, their wishes and their groups, as planners and teachers keep them."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.grouping.solve import GROUP
from kempe.problems.solving import read_instance

NAMES = ["Ann Lee", "Bo", "Cy", "Di"]


@pytest.fixture
def read(saved):
    def as_file(given, name):
        return saved(given, f"{name}.csv") if isinstance(given, str) and "\n" in given else given

    def read(people=NAMES, hints=None, **terms):
        terms = {name: as_file(value, name) for name, value in ({"groups": 2} | terms).items()}
        return read_instance(
            GROUP, as_file(people, "people"), GROUP.parameters(**terms), Hints(**hints or {})
        )

    return read


def wishes(gathering):
    own = gathering.wishes
    return sorted(zip(own.people.tolist(), own.others.tolist(), own.strengths, strict=True))


@pytest.mark.parametrize(
    "people",
    [
        NAMES,
        np.array(NAMES),
        pd.Series(NAMES),
        {"name": NAMES},
        {name: {} for name in NAMES},
        [{"Guest": name} for name in NAMES],
        pl.DataFrame({"Pupil": NAMES}),
        pd.DataFrame({"notes": ["a b", "c d", "e f", "g h"]}, index=NAMES),
        "Ann Lee\nBo\nCy\nDi\n",
        "Name\nAnn Lee\nBo\n\nCy\nDi\n",
        "Our wedding\n\nGuest;Notes\nAnn Lee;comes late\nBo;\nCy;\nDi;\n",
        "First name,Surname\nAnn,Lee\nBo,\nCy,\nDi,\n",
        "Class 4B\n\nName\nAnn Lee\nBo\nCy\nDi\n",
        "No,name\n1,Ann Lee\n2,Bo\n3,Cy\n4,Di\n",
        "name,id\nAnn Lee,17\nBo,18\nCy,23\nDi,5\n",
    ],
)
def test_a_list_of_people(read, people):
    assert list(read(people).people) == NAMES


@pytest.mark.parametrize(
    "likes",
    [
        [("Ann Lee", "Bo"), ("Ann Lee", "Cy", 2), ("Di", "Bo")],
        {"Ann Lee": ["Bo", "Cy (2)"], "Di": "bo"},
        {"Ann Lee": {"Bo": 1, "Cy": 2}, "Di": {"Bo": 1}},
        pd.DataFrame(
            {"who": ["Ann Lee", "Ann Lee", "Di"], "whom": ["Bo", "Cy", "Bo"], "strength": [1, 2, None]}
        ),
        nx.DiGraph([("Ann Lee", "Bo"), ("Ann Lee", "Cy", {"weight": 2}), ("Di", "Bo")]),
        np.array([[0, 1, 2, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 1, 0, 0]]),
        "Ann Lee,Bo\nAnn Lee,Cy,2\nDi,Bo\n",
        "Kind,Freund,Stärke\nAnn Lee,Bo,1\nAnn Lee,Cy,2\nDi,Bo,1\n",
        "child,first choice,second choice\nAnn Lee,Bo,Cy: 2\nDi,Bo,\n",
        ",Ann Lee,Bo,Cy,Di\nAnn Lee,,x,2,\nBo,,,,\nCy,,,,\nDi,,1,,\n",
        ",Ann Lee,Bo,Cy,Di\nAnn Lee,0,1,2,0\nBo,0,0,0,0\nCy,0,0,0,0\nDi,0,1,0,0\n",
    ],
)
def test_likes_in_any_shape(read, likes):
    assert wishes(read(likes=likes)) == [(0, 1, 1), (0, 2, 2), (3, 1, 1)]
    assert wishes(read(dislikes=likes)) == [(0, 1, -1), (0, 2, -2), (3, 1, -1)]


@pytest.mark.parametrize(
    "people",
    [
        "person1,person2,like\na,b,2\nb,c,-1\nd,,\n",
        "guest,other,like,dislike\na,b,2,\nb,c,,1\nd,,,\n",
        "name,likes,dislikes\na,b (2),\nb,,c\nc,,\nd,none,\n",
        ",a,b,c,d\na,,2,,\nb,,,-1,\nc,,,,\nd,0,,,\n",
        [("a", "b", 2), ("b", "c", -1), ("c", "d", 0)],
        [[0, 2, 0, 0], [2, 0, -1, 0], [0, -1, 0, 0], [0, 0, 0, 0]],
    ],
)
def test_the_people_may_be_their_wishes(read, people):
    gathering = read(people)
    assert (len(gathering.people), wishes(gathering)) == (4, [(0, 1, 2), (1, 2, -1)])


@pytest.mark.parametrize(
    ("people", "together"),
    [
        ("name,party\na,Lee\nb,lee\nc,Lee\nd,\ne,Wu\n", "party"),
        ("id,household\n1,7\n2,7\n3,7\n4,1\n5,2\n", "household"),
        ('name,Sits with\na,"b, c"\nb,\nc,\nd,\ne,\n', "sits with"),
        ("name,together\na,b and c\nb,\nc,a\nd,-\ne,\n", None),
        ("id,name,together\n1,a,1\n2,b,1\n3,c,1\n4,d,2\n5,e,\n", None),
        ("name,party\na,P\nb,P\nc,P\nd,?\ne,?\n", "party"),
        (list("abcde"), ["a", "b", "c"]),
        (list("abcde"), [{"a", "b", "c"}]),
        (list("abcde"), "one,other\na,b\na,c\n"),
        (list("abcde"), "a,b,c\n"),
    ],
)
def test_parties(read, people, together):
    assert read(people, together=together).together == [(0, 1), (0, 2)]


def test_a_cell_keeps_only_its_owner_apart_and_a_list_keeps_all(read):
    assert read("name,apart\na,b; c\nb,\nc,\n", groups=3).apart == [(0, 1), (0, 2)]
    assert read(list("abc"), groups=3, apart=[list("abc")]).apart == [(0, 1), (0, 2), (1, 2)]


def test_late_guests_with_only_a_name_are_kept(read):
    people = read("name,party\nAnn,A\nBo,A\n\nEd Fox,\nGuest 2 of Ann,\n", together="party").people
    assert people == ["Ann", "Bo", "Ed Fox", "Guest 2 of Ann"]


def test_marks_are_categories_and_percentages_and_dates_are_numbers(read):
    rows = "name,help,score,born\na,1,10%,2015-01-02\nb,,20 %,2015-07-02\nc,1,90%,2016-01-02\n"
    gathering = read(rows, balance="help,score,born")
    score, born = (column.values for column in gathering.numbers)
    assert (gathering.categories[0].codes, score) == ([0, -1, 0], [10, 20, 90])
    assert born == pytest.approx([2015, 2015.5, 2016], abs=0.01)


def test_so_many_groups_of_each_size(read):
    for groups in ("seats,count\n1,2\n3,1\n", "Tables,Seats each\n2,1\n1,3\n"):
        assert read(groups=groups).groups == (range(1, 4), [0, 0, 0], [1, 1, 3])


def test_columns_and_files_add_up(read, saved):
    likes = [Path("Friend 1"), Path("Friend 2"), saved("c,a\n", "more.csv")]
    assert wishes(read("name,Friend 1,Friend 2\na,b,c\nb,,\nc,,\n", likes=likes)) == [
        (0, 1, 1),
        (0, 2, 1),
        (2, 0, 1),
    ]


def test_namesakes_are_told_apart_by_an_id(read):
    rows = "id,name,likes\n7,Ann,Bo\n8,Ann,7\n9,Bo,{}\n"
    assert wishes(read(rows.format(8))) == [(0, 2, 1), (1, 0, 1), (2, 1, 1)]
    with pytest.raises(kempe.InputError, match=r"line 4.*: which 'Ann' is meant, 7 or 8\?"):
        read(rows.format("Ann"))


@pytest.mark.parametrize(
    ("people", "terms", "cause"),
    [
        ("name,likes\nAnn,Bob\nBo,\n", {}, r"line 2.*: 'Bob' is not in the list of people; is it 'Bo'\?"),
        (NAMES, {"apart": [("Ann", "Bo")]}, r"is it 'Ann Lee'\?"),
        ("name\nAnn\nBo\nAnn\n", {}, "line 4: 'Ann' is listed twice. If they are two people"),
        ("name,likes\nAnn,\n,Ann\nBo,\n", {}, "line 3: the name is missing"),
        ("name,likes\nAnn,Ann\nBo,\n", {}, "cannot like or dislike themselves"),
        ("name,skill\na,1\nb,2\nc,good\n", {"balance": "skill"}, "line 4.*'good' is not a number"),
        ("name,skill\na,1\nb,2\n", {"balance": "skil"}, r"no column 'skil'; is it 'skill'\?"),
        ("name,friends\na,b\nb,\n", {"likes": "freinds"}, r"no column or file 'freinds'; is it 'friends'\?"),
        ("guest1,guest2\na,b\nb,c\n", {}, "it lists pairs, but not whether they like each other"),
        ("Ann,f\nBo,m\n", {}, "is the first row, 'Ann', 'f', a header"),
        ("name,apart\nAnn Lee,Bo Chen\nBo Chan,\nCy,Bo Chen\n", {}, r"is it 'Bo Chan'\?"),
        (["Ann Lee", "Bo Chan", "Cy", "Di"], {"apart": "Ann,Bo\nCy,Di\n"}, r"is it 'Ann Lee'\?"),
        ([], {}, "no people are listed"),
        (NAMES, {"groups": None}, "group needs groups or size"),
        (NAMES, {"groups": {"x": 4}, "size": 4}, "size does not apply"),
        (NAMES, {"groups": "table,seats\nx,4\ny,\n"}, "line 3, column 'seats': the seats are missing"),
        (NAMES, {"groups": ["x", "x"]}, "the group 'x' is listed twice"),
        (NAMES, {"fixed": {"Bo": 3}}, "there is no group 3"),
        (NAMES, {"min_likes": 1}, "min_likes needs likes"),
        (NAMES, {"likes": [("Bo", "Cy", "much")]}, "'much' is not a number"),
        (NAMES, {"rounds": 0}, "rounds must be a whole number from 1"),
    ],
)
def test_bad_input(read, people, terms, cause):
    with pytest.raises(kempe.InputError, match=cause):
        read(people, **terms)


@pytest.mark.parametrize(
    ("people", "advice"),
    [
        ("name,skill\na,5\nb,3\nc,9\n", "balance='skill'"),
        ("name,Keep away from\na,b; c\nb,\nc,a\n", "pass it to likes, dislikes, together or apart"),
        ("name\nAnn\nBo\nAverage\n", "'Average' is read as a person"),
        ("name,RSVP\nAnn,yes\nBo,no\n", "add or delete rows"),
        ("name\nAnn\nann\n", "read as different labels"),
    ],
)
def test_what_could_matter_earns_a_warning(read, people, advice):
    with pytest.warns(kempe.KempeWarning, match=advice):
        read(people)


def test_the_sheets_of_a_workbook_are_taken_by_their_names(tmp_path):
    sheets = {
        "Tables": {"table": ["top", "door"], "seats": [1, 3]},
        "Guests": {"guest": NAMES},
        "Friends": {"guest": ["Bo"], "friend": ["Cy"]},
        "Apart": {"guest": ["Di"], "other": ["Bo"]},
        "Fixed": {"guest": ["Di"], "table": ["top"]},
    }
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        for name, columns in sheets.items():
            pd.DataFrame(columns).to_excel(book, sheet_name=name, index=False)
    result = kempe.group(path, likes="Friends")
    assert (result.value, result.classes()) == (0, [["Ann Lee", "Bo", "Cy"], ["Di"]])
    with pytest.warns(kempe.KempeWarning, match="sheet 'Friends'"):
        kempe.group(path)

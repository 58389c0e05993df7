"""Earlier timetables and groups, and workbooks that someone has edited."""

import openpyxl
import pytest
from support import ROOT, run_kempe

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.catalogue import solver_of
from kempe.problems.timetable.earlier import with_earlier_slots

SAMPLE = ROOT / "examples" / "session.xlsx"
STUDENTS = {"s1": ["MA", "PH"], "s2": ["PH", "CH"], "s3": ["CH", "BI"]}
SLOTS = ["Mon", "Tue", "Wed"]
PEOPLE = ["Ann", "Bob", "Cy", "Di"]


@pytest.mark.parametrize(
    "text",
    [
        "LA,Mon\nMA,mon\nPH,Sat\nCH,Tue\n",
        "LA,Wed\nMA,mon\nPH,Sat\nCH,Tue\nBI,\n",
        "exam,slot\nMA,Mon\nPH,Sat\nCH,Tue\nexam,slot\nLA,Wed\n",
        '{"MA": ["Mon"], "PH": "Sat", "CH": "Tue", "BI": [], "LA": "Wed"}',
    ],
)
def test_gone_exams_and_slots(read_near, saved, text):
    earlier, report, warning = read_near("timetable", STUDENTS, saved(text), slots=SLOTS)
    assert (earlier.solution, earlier.gone) == ({"MA": "Mon", "PH": "Sat", "CH": "Tue"}, ["LA"])
    assert "1 slot is gone ('Sat')" in report
    assert not warning


def test_a_slot_that_was_split_is_gone(read_near):
    slots = [{"slot": name, "date": "2027-05-03", "start": name} for name in ("09:00", "14:00")]
    answer = {"MA": "2027-05-03", "PH": "2027-05-03 14:00", "CH": "2027-05-03 17:00", "BI": "09:00"}
    assert read_near("timetable", STUDENTS, answer, slots=slots).earlier.solution == answer | {"PH": "14:00"}


def test_unknown_slots_are_questioned(read_near):
    warning = read_near("timetable", STUDENTS, {"MA": "Fri", "PH": "Sat", "CH": "Mon"}, slots=SLOTS).warning
    assert "2 of its 3 slots do not exist today" in warning


def test_an_exam_in_two_slots_is_refused(read_near, saved):
    with pytest.raises(kempe.InputError, match="gives the exam 'MA' 2 slots"):
        read_near("timetable", STUDENTS, saved("MA,Mon\nMA,Sat\n"), slots=SLOTS)


def test_rooms_that_are_gone_keep_their_names(read_near, saved):
    text = "exam,slot,room,students\nMA,Mon,gym,1\nPH,Tue,Hall,1\nPH,Tue,Shed,1\nCH,Wed,,\nLA,Wed,Gym,3\n"
    reading = read_near("timetable", STUDENTS, saved(text), slots=SLOTS, rooms={"Hall": 9, "Gym": 9})
    assert reading.earlier.details == {"rooms": {"MA": ["Gym"], "PH": ["Hall", "Shed"]}}
    assert (reading.earlier.gone, reading.warning) == (["LA"], "")


@pytest.mark.parametrize(("highest", "count"), [(6, 7), (0, 2)])
def test_numbered_slots_make_room_for_the_earlier_ones(read_near, highest, count):
    earlier = read_near("timetable", STUDENTS, {"MA": 0, "PH": highest}).earlier
    solver = solver_of("timetable")
    settled = solver.read(STUDENTS, solver.parameters(slots=2), Hints())
    assert len(with_earlier_slots(settled, earlier).slots.names) == count


@pytest.mark.parametrize(
    ("form", "rounds", "solution"),
    [
        ("Eve,Red\nann,red\nBob,Green\nCy,Blue\n", None, {"Ann": "Red", "Bob": "Green", "Cy": "Blue"}),
        ({"Ann": ["Red", "Blue"], "Eve": ["Red", "Red"]}, None, {"Ann": "Red"}),
        ({"Ann": "Red", "Eve": "Red"}, 2, {"Ann": ["Red", None]}),
        ({"Ann": ["Red", "Blue", "Red"], "Eve": ["Red"]}, 2, {"Ann": ["Red", "Blue"]}),
        ("person,round 1,round 2\nEve,Red,Red\nAnn,,Blue\nBob,,\n", 3, {"Ann": [None, "Blue", None]}),
        ("person,round 1,round 2\nAnn,Blue,Red\nEve,Red,Red\n", None, {"Ann": "Blue"}),
    ],
)
def test_groups_with_any_number_of_rounds(read_near, saved, form, rounds, solution):
    answer = saved(form) if isinstance(form, str) else form
    earlier, _, warning = read_near("group", PEOPLE, answer, groups=["Red", "Blue"], rounds=rounds)
    assert (earlier.solution, earlier.gone, warning) == (solution, ["Eve"], "")


def test_a_timetable_keeps_more_slots_than_it_needs(saved):
    enrolments = saved("student,exam\n1,MA\n1,PH\n", "enrolments.csv")
    done = run_kempe(
        "timetable", enrolments, "--near", saved("LA,1\nMA,0\nPH,4\n"), "--workers", 1, "--strict"
    )
    for line in ("5 slots", "the earlier answer: 1 exam is gone ('LA')", "slot 4: PH"):
        assert line in done.stdout.splitlines()


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("written")
    (folder / "people.csv").write_text("name\n" + "\n".join(PEOPLE))
    for name, command in {
        "timetable": ["timetable", SAMPLE],
        "group": ["group", "people.csv", "--groups", "Red,Blue"],
        "rounds": ["group", "people.csv", "--groups", "Red,Blue", "--rounds", 2],
    }.items():
        done = run_kempe(*command, "--steps", 200, "--workers", 1, "-o", f"{name}.xlsx", cwd=folder)
        assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture
def read_edited(written, read_near, tmp_path):
    def read(name, edit):
        book = openpyxl.load_workbook(written / f"{name}.xlsx")
        edit(book)
        book.save(tmp_path / "edited.xlsx")
        if name == "timetable":
            return read_near("timetable", SAMPLE, tmp_path / "edited.xlsx")
        rounds = 2 if name == "rounds" else None
        return read_near("group", PEOPLE, tmp_path / "edited.xlsx", groups=["Red", "Blue"], rounds=rounds)

    return read


def first_cell(sheet, column):
    return sheet.cell(2, 1 + [cell.value for cell in sheet[1]].index(column))


@pytest.mark.parametrize("name", ["timetable", "group", "rounds"])
def test_the_answer_sheet_may_be_edited_freely(read_edited, name):
    def edit(book):
        sheet = book["Answer"]
        header, _, emptied, *rows = (list(row) for row in sheet.values)
        sheet.delete_rows(1, sheet.max_row)
        sheet.append([*header, "notes"])
        for row in [["Total", *rows[0][1:], "asked for by the office"], *reversed(rows), emptied[:1]]:
            sheet.append(row)

    before = read_edited(name, lambda _: None)
    assert (before.earlier.new, before.earlier.gone, before.warning) == ([], [], "")
    assert "differs from" not in before.report
    earlier, report, warning = read_edited(name, edit)
    assert (len(earlier.new), earlier.gone, warning) == (2, ["Total"], "")
    assert earlier.solution == {
        item: own for item, own in before.earlier.solution.items() if item not in earlier.new
    }
    assert "read from the sheet 'Answer', which differs from" in report


@pytest.mark.parametrize(
    ("name", "sheet", "column", "noun"),
    [
        ("timetable", "Timetable", "slot", "slot"),
        ("timetable", "Timetable", "rooms", "room"),
        ("timetable", "Rooms", "slot", "slot"),
        ("timetable", "Students", "slot", "slot"),
        ("group", "By name", "group", "group"),
        ("group", "By group", "group", "group"),
        ("rounds", "By name", "round 2", "group"),
        ("rounds", "By group", "group", "group"),
    ],
)
def test_an_edit_in_a_further_sheet_is_pointed_out(read_edited, name, sheet, column, noun):
    def edit(book):
        first_cell(book[sheet], column).value = "Elsewhere"

    warning = read_edited(name, edit).warning
    assert f"sheet {sheet!r}, row 2" in warning
    assert f"has another {noun} here" in warning


def test_a_row_deleted_in_a_further_sheet_is_pointed_out(read_edited):
    assert (
        "has no slot here" in read_edited("timetable", lambda book: book["Timetable"].delete_rows(2)).warning
    )


def test_rooms_are_read_from_their_sheet(read_edited):
    def edit(book):
        first_cell(book["Rooms"], "room").value = "Shed"

    earlier, _, warning = read_edited("timetable", edit)
    assert (sum("Shed" in rooms for rooms in earlier.details["rooms"].values()), warning) == (1, "")

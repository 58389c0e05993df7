"""Dates, times, lengths, rooms and rules as offices keep them; one workbook; and ITC 2007's files."""

import datetime

import openpyxl
import pandas as pd
import polars as pl
import pytest

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.solving import read_instance
from kempe.problems.timetable.parameters import TimetableParameters
from kempe.problems.timetable.solve import TIMETABLE

TAKES = {"s1": ["art", "law"], "s2": ["law", "maths"]}
SHEETS = {
    "Read me": [["Fill in every sheet before the end of April."]],
    "Venues": [["Room", "Capacity", "Slots"], ["Hall", 2, None], ["Lab", 1, "first"]],
    "Who": [["Student ID", "Course code"], ["s1", "art"], ["s1", "law"], ["s2", "law"], ["s2", "maths"]],
    "When": [["Summer session"], [], ["Slot", "Date", "Start", "Duration"]]
    + [
        [name, datetime.date(2027, 5, 21), datetime.time(hour), 120]
        for name, hour in (("second", 14), ("first", 9))
    ],
    "Papers": [["Exam", "Name", "Length"], ["art", "Art", 90], ["law", "Law", 120], ["maths", "Maths", 60]],
    "Musts": [["Exam", "Rule", "Other"], ["law", "after", "art"]],
    "Prices": [["Cost", "Weight"], ["back to back", 4]],
}
ITC = """[Exams:3]
60, 1, 2
90, 2
30
[Periods:3]
15:04:2005, 09:30:00, 90, 0
15:04:2005, 14:00:00, 60, 1
18:04:2005, 09:30:00, 90, 50
[Rooms:2]
2, 0
1, 20
[PeriodHardConstraints]
0, AFTER, 1
2, EXAM_COINCIDENCE, 2
[RoomHardConstraints]
1, ROOM_EXCLUSIVE
[InstitutionalWeightings]
TWOINAROW, 7
TWOINADAY, 5
PERIODSPREAD, 5
NONMIXEDDURATIONS,10
FRONTLOAD,1,2,100
"""


def session_of(source=TAKES, **terms):
    return read_instance(TIMETABLE, source, TimetableParameters(**terms), Hints())


def workbook(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def slots_with(**columns):
    size = len(next(iter(columns.values())))
    return session_of(slots={"slot": list(range(size)), **columns}, costs={}).slots


@pytest.mark.parametrize(
    "dates",
    [
        ("2027-05-07", "2027-05-21"),
        ("7/5/2027", "21/5/2027"),
        ("5/7/27", "5/21/27"),
        ("07.05.2027", "21.05.2027"),
        ("7 May 2027", "21st May 2027"),
        ("Friday, May 7, 2027", "Fri 21-May-27"),
        ("7. Mai 2027", "21 de mayo de 2027"),
        ("Fri 7 May", "Fri 21 May"),
        ("28 Dec", "11 Jan"),
        (20270507, 20270521),
        (46514, 46528),
        ("Day 1", "Day 15"),
        (datetime.date(2027, 5, 7), pd.Timestamp("2027-05-21")),
        ("2027-05-07T09:00", "2027-05-21 9am"),
    ],
)
def test_dates_two_weeks_apart_in_either_order(dates):
    for order in (dates, dates[::-1]):
        first, second = slots_with(date=order).calendar
        assert second.day.number - first.day.number == 14
        assert isinstance(first.day.shown, str) or first.day.shown == datetime.date(2027, 5, 7)


def test_weekdays_run_on_and_an_empty_date_is_the_one_above():
    calendar = slots_with(day=["Thu", None, "Fri", "Mon"], time=["am", "pm", "am", "am"]).calendar
    assert [when.day.number - calendar[0].day.number for when in calendar] == [0, 0, 1, 4]


@pytest.mark.parametrize(
    "starts",
    [
        ("9:30", "14:00"),
        ("09:30:00", "14:00:00"),
        ("9.30", "14.00"),
        (9.3, 14),
        ("9h30", "14h"),
        ("9:30 AM", "2 p.m."),
        ("9:30", "2:00"),
        ("0930", "1400"),
        (9.5 / 24, 14 / 24),
        (datetime.time(9, 30), datetime.timedelta(hours=14)),
        ("9:30-11:30", "14:00 to 17:00"),
    ],
)
def test_times(starts):
    assert [when.time for when in slots_with(date=["2027-05-21"] * 2, start=starts).calendar] == [
        "09:30",
        "14:00",
    ]


@pytest.mark.parametrize(
    "columns",
    [
        {"minutes": [90, "180"]},
        {"duration": ["1:30", "3 h"]},
        {"duration": [1.5, 3]},
        {"hours": [1.5, 3]},
        {"Length (h)": ["1,5", "3"]},
        {"length": ["1h30", "180 min"]},
        {"length": [datetime.time(1, 30), datetime.timedelta(hours=3)]},
        {"start": ["9:00", "12:00"], "end": ["10:30", "3:00"]},
        {"time": ["9:00-10:30", "14:00-17:00"]},
    ],
)
def test_lengths(columns):
    assert slots_with(**columns).minutes == [90, 180]


def test_swappable_dates_are_asked_about_where_they_count():
    dates = ["03/05/2027", "04/05/2027"]
    with pytest.raises(kempe.InputError, match=r"column 'date': is '03/05/2027' 3 May or 5 March\?"):
        slots_with(date=dates)
    assert slots_with(**{"date (dd/mm)": dates}).calendar[0].day.shown == datetime.date(2027, 5, 3)
    assert slots_with(**{"date (mm/dd)": dates}).calendar[0].day.shown == datetime.date(2027, 3, 5)
    assert slots_with(date=["Mon 03/05/2027", "Tue 04/05/2027"]).calendar[0].day.shown.month == 5
    assert kempe.timetable(TAKES, pd.DataFrame({"date": dates})).value == 32


@pytest.mark.parametrize(
    ("sheet", "row", "cells", "cause"),
    [
        ("When", 3, ["second", "31/02/2027", "14:00", 120], "cell B4: '31/02/2027' is no date"),
        ("When", 3, ["second", "soon", "14:00", 120], "cell B4: 'soon' is no date"),
        ("When", 3, ["second", "Mon 21 May 2027", "14:00", 120], "cell B4: .* not on that day of the week"),
        ("When", 3, ["second", "2027-05-21", "25:00", 120], "cell C4: '25:00' is no time"),
        (
            "When",
            3,
            ["second", "2027-05-21", "10:00", 120],
            "cell C4: the slot 'second' starts before 'first' has ended",
        ),
        ("When", 3, ["second", "2027-05-21", "14:00", "long"], "cell D4: 'long' is no length"),
        ("Papers", 1, ["art", "Art", "1.30 hours and a bit"], "cell C2: .* is no length"),
        ("Venues", 2, ["Total", 7], "cell A3: is 'Total' a total"),
        ("Venues", 1, ["Hall", None], "cell B2: the room 'Hall' has no seats"),
        ("Venues", 1, ["Hall", "many"], "cell B2: the seats must be a whole number"),
        ("Venues", 1, [None, 5, "first"], "cell A2: the room is missing"),
        ("Venues", 2, ["Hall", 5], "cell A3: the room 'Hall' is listed twice"),
        ("Venues", 2, ["Lab", 1, "third"], "cell C3: there is no slot 'third'"),
        ("Papers", 2, ["art", "Art", 45], "cell C3: the exam 'art' has 90 in an earlier row"),
        ("Musts", 1, ["law", "behind", "art"], "cell B2: there is no rule 'behind'; choose together, apart"),
        ("Musts", 1, ["law", "after", "latin"], "cell C2: there is no exam 'latin'"),
        ("Musts", 1, ["law", "after"], "cell C2: the rule after needs another exam"),
        ("Musts", 1, ["law", "alone", "art"], "cell C2: the rule alone takes no other exam"),
        ("Musts", 1, ["law", "before", "law"], "cell C2: the exam 'law' stands on both sides"),
        ("Prices", 1, ["rain", 4], "row 2: there is no cost 'rain'"),
    ],
)
def test_a_bad_cell_is_named(tmp_path, sheet, row, cells, cause):
    rows = [*SHEETS[sheet][:row], cells, *SHEETS[sheet][row + 1 :]]
    with pytest.raises(kempe.InputError, match=f"sheet '{sheet}', {cause}"):
        kempe.timetable(workbook(tmp_path / "a.xlsx", SHEETS | {sheet: rows}))


@pytest.mark.parametrize(
    ("sheet", "rows", "doubt"),
    [
        (
            "Venues",
            [["room", "seats", "Booked"], ["Hall", 2, "first"], ["Lab", 2]],
            "nothing reads column 'Booked'",
        ),
        ("Venues", [["room", "seats"], ["Main Hall", 2], ["Main hall", 2]], "read as different labels"),
        (
            "Papers",
            [["exam", "title", "Fixed slot"], ["art", "Art", "first"], ["law", "Law"]],
            "pass fixed or allowed",
        ),
        (
            "Papers",
            [["exam", "duration"], ["art", 2], ["law", 90], ["maths", 90]],
            "cell B2: 2 is read as minutes",
        ),
        ("When", [["slot", "minutes"], ["first", 120], ["second"]], "'second' has no length"),
        (
            "When",
            [["slot", "date", "minutes"], ["first", "2026-05-21", 120], ["second", "2027-05-22", 120]],
            "366 days apart",
        ),
        ("Fixed", [["exam", "slot"], ["art", "first"]], "pass this file as fixed or allowed"),
    ],
)
def test_a_likely_slip_earns_a_warning(tmp_path, sheet, rows, doubt):
    with pytest.warns(kempe.KempeWarning, match=doubt):
        kempe.timetable(workbook(tmp_path / "a.xlsx", SHEETS | {sheet: rows}))


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"start": ["14:00"], "end": ["13:00"]}, "no time after the start"),
        ({"duration": ["2.30"]}, "hours and minutes"),
    ],
)
def test_a_length_is_not_guessed(columns, cause):
    with pytest.raises(kempe.InputError, match=cause):
        slots_with(**columns)


def test_every_table_knows_the_same_words_for_an_exam(saved):
    rules = saved("Module Code,Rule,Other Module,Notes\nlaw,before,art,asked for\n", "rules.csv")
    session = session_of(rules=rules, exams=saved("Module Code,Module Title\nart,Art\n", "exams.csv"))
    assert (session.rules.before, session.titles) == ([(1, 0)], ["Art", "", ""])


def test_the_sheets_of_one_workbook_are_found_by_their_columns(tmp_path):
    path = workbook(tmp_path / "a.xlsx", SHEETS)
    for terms in ({}, {"sheet": "Who"}, {"slots": path, "rooms": path, "exams": path, "rules": path}):
        result = kempe.timetable(path, **terms)
        assert (result.value, result.solution) == (8, {"art": "first", "maths": "first", "law": "second"})
        assert result.rooms["law"] == ["Hall"]
    assert kempe.timetable(path, ignore=["Venues"]).rooms is None
    with pytest.warns(kempe.KempeWarning, match="nothing reads sheet 'Prices'"):
        assert kempe.timetable(path, penalties=[1]).value == 2
    with pytest.raises(kempe.InputError, match="which of the sheets 'Venues' and 'Old' holds the rooms"):
        kempe.timetable(workbook(path, SHEETS | {"Old": SHEETS["Venues"]}))


@pytest.mark.parametrize(
    "rooms",
    [
        {"Hall": 9, "Lab": 4},
        {"Hall": {"seats": 9}, "Lab": {"seats": 4, "penalty": None}},
        {"room": ["Hall", "Lab"], "seats": [9, 4]},
        [("Hall", 9), ("Lab", 4)],
        pd.Series({"Hall": 9, "Lab": 4}),
        pd.DataFrame({"seats": [9, 4]}, index=["Hall", "Lab"]),
        pl.DataFrame({"Venue": ["Hall", "Lab"], "Capacity": [9, 4]}),
        "Hall,9\nLab,4\n",
        "Saal;Plätze\nHall;9\nLab;4\n",
        "room,seats,available\nHall,9,yes\nLab,4,\n",
        "room,seats\nHall,9\nLab,4\nTotal,13\n",
    ],
)
def test_rooms_in_any_shape(saved, rooms):
    read = session_of(slots=2, rooms=saved(rooms) if isinstance(rooms, str) else rooms).rooms
    assert (read.names, read.seats.tolist()) == (["Hall", "Lab"], [[9, 4]] * 2)


def test_when_a_room_is_free(saved):
    rooms = "room,seats,slots,closed\nA,9,Thu,\nB,5,21 May 14:00,\nB,3,Fri am,\nC,2,,20/5/2027\nD,1,no,\n"
    slots = ["2027-05-20 09:00", "2027-05-21 09:00", "2027-05-21 14:00"]
    seats = session_of(slots=slots, rooms=saved(rooms)).rooms.seats
    assert seats.tolist() == [[9, 0, 0, 0], [0, 3, 2, 0], [0, 5, 2, 0]]
    closures = "room,seats,closed\nA,9,Thu\nA,9,Fri pm\nB,4,20 May - 21 May am\n"
    assert session_of(slots=slots, rooms=saved(closures)).rooms.seats.tolist() == [[0, 0], [9, 0], [0, 4]]
    halls = "Date,Start,Room,Seats\n20/5/2027,9:00,A,9\n21/5/2027,2 pm,A,7\n21/5/2027,,B,4\n"
    assert session_of(slots=slots, rooms=saved(halls)).rooms.seats.tolist() == [[9, 0], [0, 4], [7, 4]]


@pytest.mark.parametrize(
    ("exams", "doubt"),
    [
        ({"art": 60, "law": 60, "maths": 60, "latin": 60}, "nobody takes 'latin'"),
        ({"art": 60, "law": 60}, r"no length is given for 1 exam \('maths'\)"),
        ({"art": 60, "law": 90, "maths": 60}, "the slots have no lengths"),
    ],
)
def test_lengths_that_do_not_match_earn_a_warning(exams, doubt):
    with pytest.warns(kempe.KempeWarning, match=doubt):
        kempe.timetable(TAKES, 3, exams=exams)
    assert kempe.timetable(TAKES, 3, exams=exams, ignore="*").value == 16


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_an_itc_file_has_its_own_costs(saved, encoding):
    path = saved(ITC.replace("\n", "\r\n").encode(encoding), "a.exam")
    result = kempe.timetable(path)
    # Exam 0 is large and late, follows exam 1 back to back, and has a slot with a penalty.
    assert (result.value, result.optimal) == (100 + 7 + 1 + 1 + 10 + 1, True)
    assert (result.solution, result.rooms) == ({1: 0, 0: 1, 2: 1}, {0: [0], 1: [0], 2: [0]})


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[Exams:3]", "[Exams:4]", "declares 4 rows, but has 3"),
        ("0, AFTER, 1", "0, AFTER, 3", "line 13: '3' is not a whole number from 0 to 2"),
        ("0, AFTER, 1", "0, NEAR, 1", "line 13: .* is no rule"),
        ("18:04", "31:04", "line 8: '31:04:2005' is no date"),
        ("2, 0\n", "1, 0\n", "the exam 0 has 2 students, and no slot has more than 1 seat in one room"),
        ("[Rooms:2]", "[Halls:2]", "line 9: the section Halls"),
        ("TWOINADAY", "TWOINAWEEK", "line 19: there is no cost"),
    ],
)
def test_a_wrong_itc_file_is_refused(saved, old, new, cause):
    with pytest.raises(kempe.InputError, match=cause):
        kempe.timetable(saved(ITC.replace(old, new), "a.exam"))


def test_an_itc_file_takes_no_other_rooms(saved):
    with pytest.raises(kempe.InputError, match="has its own rooms"):
        kempe.timetable(saved(ITC), rooms={"Hall": 9})

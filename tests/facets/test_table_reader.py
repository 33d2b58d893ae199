import csv
import ctypes
import datetime
import gzip
import io
import zipfile
from contextlib import suppress
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certificates.limits import VARIABLE
from facets import InputError
from facets.formats import read_polyhedron
from facets.formats.table import Row, looks_like_table, read_table
from tests.polyhedron_cases import damaged

PLAIN = "job,processing_time\nZoë,1.5\nb,2\n"
JOBS = [("Zoë", Fraction(3, 2)), ("b", 2)]


@pytest.fixture
def jobs(tmp_path):
    def read(content, job=Row.text):
        path = tmp_path / "jobs.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        table = read_table(path, ("job", "processing_time"), ("weight",))
        return [(job(row, "job"), row.number("processing_time")) for row in table.rows]

    return read


def workbook(*sheets, number_format=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        if number_format:
            sheet["B2"].number_format = number_format
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def with_sheet_edited(data, old, new):
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            content = source.read(name)
            copy.writestr(name, content.replace(old, new) if name.endswith("sheet1.xml") else content)
    return stream.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(jobs, encoding, line_end):
    assert jobs(PLAIN.replace("\n", line_end).encode(encoding)) == JOBS


@pytest.mark.parametrize(
    "content",
    [
        "job;processing_time\nZoë;1,5\nb;2",
        "job\tprocessing_time\nZoë\t1,5\nb\t2\n",
        "job   processing_time\n Zoë  3/2 \nb 2\n",
        'job,processing_time\n"Zoë", "1,5"\nb,200%\n',
        "sep=;\njob;processing_time\nZoë;1 1/2\nb;2e0\n",
        "Job list, 2024\nThe job and its processing_time\n,\n\n Job , Processing Time \n\nZoë,1.5\n,\nb,2\n",
        ',notes,ProcessingTime,JOB,notes\n0,"two\nlines",1.5,Zoë,\n1,,2,b,x\n,checked,,,\n',
        "job,processing_time,\nZoë,1.5,\n# a remark, with a comma\njob,processing_time,\nb,2,\n",
        "```\njob,processing_time\nZoe\u0308,１.５\nb,2\n```\n",
        gzip.compress(PLAIN.encode(), mtime=0),
    ],
)
def test_the_same_table_saved_in_other_ways(jobs, content):
    assert jobs(content) == JOBS


@pytest.mark.parametrize(
    ("delimiter", "cells", "value"),
    [
        (";", ["0,125"], "1/8"),
        (";", ["1,125", "2,5"], "9/8"),
        (";", ["1.500", "1.234,5"], "1500"),
        (";", ["1.125", "0.5"], "9/8"),
        (",", ["1.125"], "9/8"),
        ("\t", ["1,500", "1,000,000"], "1500"),
        (";", ["1\u202f500,5"], "3001/2"),
        (";", ["1'500"], "1500"),
        (";", ["12,5 %"], "1/8"),
        (",", ["−1 1/2"], "-3/2"),
    ],
)
def test_number_styles(jobs, delimiter, cells, value):
    lines = [f"job{delimiter}processing_time", *(f"a{delimiter}{cell}" for cell in cells)]
    assert jobs("\n".join(lines))[0][1] == Fraction(value)


def test_numbers_past_4300_digits(jobs):
    assert jobs("job,processing_time\na,1" + "0" * 5000)[0][1] == 10**5000


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            'job,processing_time\n\na,"1,500"',
            'line 3: processing_time is "1,500", which could be 1500 or 3/2',
        ),
        ("job;processing_time\na;1,500\nb;2.5", "line 2: .* could be 1500 or 3/2"),
        ("job;processing_time\na;1.500\nb;2,5", "line 2: .* could be 1500 or 3/2"),
        ("job;processing_time\na;1.500", "line 2: .* without the point"),
        ("job,processing_time\na,1,5", "line 2: this row has 3 cells"),
        ("job,processing_time,\na,1,5,", "line 2: this row has 4 cells"),
        ("job,processing_time\na", "line 2: processing_time is empty"),
        ("job,processing_time\na,NaN", "line 2: .* not a number"),
        ("job,processing_time\na,1/0", "line 2: .* not a number"),
        ("job,processing_time\na,1e999999999", "line 2, processing_time: .* --limit exponent"),
        ('job,processing_time,note\na,1,"oops\nb,2,\n', "line 2: a quotation mark opens"),
        ("job,processing_time\na,1\nb,2\nTotal,3", "line 4: .* row of totals"),
        ("job,time\na,1", 'line 1: there is no column processing_time.*"job", "time"'),
        ("job,processing_time,Processing time\na,1,2", "two columns are named processing_time"),
        ("\n\n", "there is no table"),
        (b"\xd0\xcf\x11\xe0" + bytes(20), r"\.xls or password"),
        (b"PK\x03\x04 cut short", "not a readable .xlsx"),
    ],
)
def test_refusals_name_place_and_cause(jobs, content, message):
    with pytest.raises(InputError, match="jobs.csv.*" + message):
        jobs(content)


def test_columns_and_benchmark_files(tmp_path):
    path = tmp_path / "items"
    path.write_text("Size\n1,5\n")
    table = read_table(path, ["size"], ["demand"])
    assert (table.columns, table.rows[0].number("size")) == (("size",), Fraction(3, 2))
    assert table.rows[0].text("demand") == ""
    assert looks_like_table(path, ["size", "demand"])
    path.write_text("2\n100\n30 4\n20 1\n")
    assert not looks_like_table(path, ["size", "demand"])


HEADER = ["Job", "Processing time"]


def test_a_workbook_gives_the_numbers_that_were_typed(jobs):
    rows = [["Jobs"], [], HEADER, [1, 0.3312], [2, 1.125], [3, "1/3"], [4, 1e-7], [5, "1\xa0002,5"]]
    # Excel stores 17 digits.
    data = with_sheet_edited(workbook(rows, [["notes"]]), b"0.3312", b"0.33119999999999999")
    values = map(Fraction, ["0.3312", "1.125", "1/3", "1e-7", "1002.5"])
    assert jobs(data) == list(zip("12345", values, strict=True))
    assert jobs(workbook([HEADER, ["a", 1 / 3]], number_format="# ?/?")) == [("a", Fraction(1, 3))]


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (datetime.date(2024, 1, 2), "the date or time 2024-01-02"),
        (1.23456789012345e22, "has rounded"),
        ("=1+1", "formula with no saved result"),
        (True, "not a number"),
    ],
)
def test_workbook_cells_that_hold_no_exact_number(jobs, value, message):
    with pytest.raises(InputError, match=f'sheet "Sheet", row 2: processing_time is .*{message}'):
        jobs(workbook([HEADER, ["a", value]]))


def test_two_sheets_with_the_table_are_ambiguous(jobs):
    with pytest.raises(InputError, match='sheet "Sheet1"'):
        jobs(workbook([HEADER, ["a", 1]], [HEADER, ["a", 2]]))


def test_workbook_sizes_are_guarded(jobs, monkeypatch):
    data = workbook([HEADER, ["a", 1]])
    assert jobs(with_sheet_edited(data, b"A1:B2", b"A1:XFD1048576")) == [("a", 1)]
    with pytest.raises(InputError, match="row number"):
        jobs(with_sheet_edited(data, b'<row r="2"', b'<row r="1000000000000"'))
    monkeypatch.setenv(VARIABLE, "unpacked-bytes=100000")
    with pytest.raises(InputError, match="--limit unpacked-bytes"):
        jobs(with_sheet_edited(data, b"<sheetData>", b"<sheetData>" + b" " * 10**6))


@given(
    st.lists(st.tuples(st.text('ab ,;"\té', min_size=1).map("j{}j".format), st.fractions()), max_size=5),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_round_trip_through_the_csv_module(jobs, rows, delimiter, quoting):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, quoting=quoting).writerows([HEADER, *rows])
    assert jobs(stream.getvalue()) == rows


@given(damaged('Title\njob;processing_time;note\n"a";1,5;x\nb;25%;\n'))
def test_damaged_text_is_read_or_refused(jobs, text):
    with suppress(InputError):
        assert all(isinstance(value, int | Fraction) for _, value in jobs(text))


WORKBOOK = workbook([HEADER, ["a", 1.5]])


@given(st.integers(4, 4000), st.integers(0, 255))
def test_a_damaged_workbook_is_read_rightly_or_refused(jobs, position, byte):
    with suppress(InputError):
        assert jobs(WORKBOOK[:position] + bytes([byte]) + WORKBOOK[position + 1 :]) == [("a", Fraction(3, 2))]


def test_a_name_wrapped_in_its_cell_is_one_line(jobs):
    assert jobs('job,processing_time\n"long\n  table",1\n', Row.name) == [("long table", 1)]


@pytest.mark.parametrize(
    ("name", "cause"), [("", "line 2: job is empty"), ("a\u200eb", "line 2: job is .* character U.200E")]
)
def test_a_missing_name_and_an_invisible_character_are_told_apart(jobs, name, cause):
    with pytest.raises(InputError, match=cause):
        jobs(f"job,processing_time\n{name},1\n", Row.name)


def test_a_changed_rounding_mode_cannot_change_a_workbook_s_numbers(jobs, tmp_path):
    data, set_rounding = workbook([HEADER, [1, 1e-7]]), ctypes.CDLL(None).fesetround
    (tmp_path / "points.xlsx").write_bytes(data)
    if all(set_rounding(upwards) for upwards in (0x800, 0x400000)):  # x86, then Arm; 0 is success
        pytest.skip("the rounding mode cannot be set here")
    try:
        for read in (lambda: jobs(data), lambda: read_polyhedron(tmp_path / "points.xlsx")):
            with pytest.raises(InputError, match="changed how the processor rounds"):
                read()
    finally:
        set_rounding(0)
    assert jobs(data) == [("1", Fraction(1, 10**7))]

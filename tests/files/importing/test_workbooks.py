"""What a workbook says of its cells besides their values, in xlsx, xls and ods alike."""

import zipfile
from datetime import timedelta

import pytest
import xlsxwriter
import xlwt

from sahhsc_gui.files.importing.formats import xlsx
from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.model.errors import InputError
from tests.files.importing.answering import answered, cells
from tests.files.importing.samples import rows_of, write_ods, write_xlsx

NODES = rows_of("id,x,y,capacity\nA,0,0,500\nB,3,0,\nC,0,4,")
FLOWS = rows_of("from,to,flow\nA,B,10\n,C,20\nB,C,30")
TIMES = rows_of(",A,B,C\nA,0,9,9\nB,9,0,9\nC,9,9,0")


def rewritten(path, part, *changes):
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    for before, after in changes:
        assert before.encode() in parts[part]
        parts[part] = parts[part].replace(before.encode(), after.encode(), 1)
    with zipfile.ZipFile(path, "w") as new:
        for name, data in parts.items():
            new.writestr(name, data)
    return path


def as_xlsx(path, formula):
    with xlsxwriter.Workbook(path) as book:
        sheets = [book.add_worksheet(name) for name in ("nodes", "flows", "times")]
        sheets[0].merge_range(1, 3, 3, 3, "")
        sheets[1].merge_range(1, 0, 2, 0, "")
        for sheet, rows in zip(sheets, (NODES, FLOWS, TIMES), strict=True):
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        sheets[1].set_row(3, options={"hidden": True})
        sheets[0].set_column(3, 3, options={"hidden": True})
        sheets[2].hide()
        if formula:
            sheets[1].write_formula(3, 2, "=5*6")
    return path


def as_xls(path, formula):
    book = xlwt.Workbook()
    sheets = [book.add_sheet(name, cell_overwrite_ok=True) for name in ("nodes", "flows", "times")]
    sheets[0].merge(1, 3, 3, 3)
    sheets[1].merge(1, 2, 0, 0)
    for sheet, rows in zip(sheets, (NODES, FLOWS, TIMES), strict=True):
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
    sheets[1].row(3).hidden = sheets[0].col(3).hidden = True
    sheets[2].visibility = 1
    if formula:
        sheets[1].write(3, 2, xlwt.Formula("5*6"))
    book.save(path)
    return path


def as_ods(path, formula):
    write_ods(path, {"nodes": NODES, "flows": FLOWS, "times": TIMES})
    start, text = "<table:table-row><table:table-cell ", 'office:value-type="string"><text:p>'
    to = f"</text:p></table:table-cell><table:table-cell {text}"
    style = (
        '<office:automatic-styles xmlns:style="urn:oasis:names:tc:opendocument:xmlns:style:1.0">'
        '<style:style style:name="off" style:family="table">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
    )
    columns = '<table:table-column table:number-columns-repeated="3"/>'
    columns += '<table:table-column table:visibility="collapse"/>'
    changes = [
        ('office:value="500.0"', 'office:value="500.0" table:number-rows-spanned="3"'),
        (f"{text}A{to}B", f'table:number-rows-spanned="2" {text}A{to}B'),
        (
            f"{start}{text}B{to}C",
            f"{start.replace('row>', 'row table:visibility=' + repr('filter') + '>')}{text}B{to}C",
        ),
        ('table:name="nodes">', f'table:name="nodes">{columns}'),
        ("<office:body>", f"{style}<office:body>"),
        ('table:name="times"', 'table:name="times" table:style-name="off"'),
    ]
    changes += [('office:value-type="float" office:value="30.0"', 'table:formula="of:=5*6"')] * formula
    return rewritten(path, "content.xml", *changes)


FORMATS = pytest.mark.parametrize("write", [as_xlsx, as_xls, as_ods])


@FORMATS
def test_merged_cells_count_for_all_they_cover_and_what_is_hidden_is_said(tmp_path, write):
    project = open_inputs([write(tmp_path / "book", formula=False)])
    assert cells(project.problem, "flows") == {"AB": 10, "AC": 20, "BC": 30}
    assert (project.problem.hub_capacity.tolist(), project.problem.times[1, 2]) == ([500] * 3, 5)
    for note in (
        "covers: D2:D4",
        "hidden rows are read like the others: 4",
        "others: D",
        "The sheet is hidden",
    ):
        assert note in project.notes


@FORMATS
def test_a_formula_that_was_never_calculated_is_refused(tmp_path, write):
    with pytest.raises(InputError, match=r"'flows', row 4, column 3 \(C\).*never calculated"):
        open_inputs([write(tmp_path / "book", formula=True)])


def test_a_calculated_zero_and_an_error_in_an_unused_column_are_no_faults(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "nodes.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows_of("id,x,y,cost,check\nA,0,0\nB,1,0")):
            sheet.write_row(number, 0, row)
        for cell, formula, value in (("D2", "=B2*9", 0), ("D3", "=B3*9", 9), ("E2", "=1/B2", "#DIV/0!")):
            sheet.write_formula(cell, formula, None, value)
    assert open_inputs([tmp_path / "nodes.xlsx"]).problem.hub_cost.tolist() == [0, 9]


def test_a_merged_flow_is_a_question(tmp_path):
    path = write_xlsx(
        tmp_path / "book.xlsx", {"flows": rows_of("from,to,flow\nA,B,10\nA,C,"), "times": TIMES}
    )
    rewritten(
        path,
        "xl/worksheets/sheet1.xml",
        ("</sheetData>", '</sheetData><mergeCells><mergeCell ref="C2:C3"/></mergeCells>'),
    )
    assert [answered([path], answer).problem.flows.sum() for answer in ("Each", "first")] == [20, 10]


def test_a_hidden_sheet_is_offered_where_nothing_else_gives_times(tmp_path):
    path = write_xlsx(tmp_path / "book.xlsx", {"flows": FLOWS[:2], "times": TIMES})
    rewritten(path, "xl/workbook.xml", ('name="times"', 'name="times" state="hidden"'))
    assert answered([path], "hidden sheet").problem.times[0, 1] == 9


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ('<c r="C1500" t="e"><v>#REF!</v></c>', "row 1500, column 3.*#REF!"),
        ('<c r="XFD1500"><v>1</v></c>', "stray cell.*XFD1500"),
    ],
)
def test_a_fault_amid_thousands_of_plain_rows_is_found(tmp_path, monkeypatch, cell, message):
    monkeypatch.setattr(xlsx, "_CHUNK", 2000)
    path = write_xlsx(tmp_path / "book.xlsx", {"flows": [FLOWS[0], *[FLOWS[1]] * 3000], "times": TIMES})
    assert open_inputs([path]).problem.flows.sum() == 30_000
    rewritten(path, "xl/worksheets/sheet1.xml", ('<c r="C1500"><v>10</v></c>', cell))
    with pytest.raises(InputError, match=message):
        open_inputs([path])


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("hours", [24, 32.25, 48, 100.5])
def test_a_time_of_over_a_day_is_no_date(tmp_path, hours, from_1904):
    with xlsxwriter.Workbook(tmp_path / "times.xlsx", {"date_1904": from_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["from", "to", "time"])
        sheet.write_row(1, 0, ["A", "B"])
        sheet.write(1, 2, timedelta(hours=hours) / timedelta(days=1), book.add_format({"num_format": "h:mm"}))
    assert open_inputs([tmp_path / "times.xlsx"]).problem.times[0, 1] == hours

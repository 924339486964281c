"""One small made-up problem, and ways to write tables."""

import zipfile
from xml.sax.saxutils import escape

import numpy as np
import xlsxwriter

NODES = """id,name,x,y,hub_cost,hub_capacity
A,Århus,0.5,0,1200.5,9000
B,Besançon,30,4.25,1500,8000
C,Córdoba,12,40,900,7000
D,Düren,55,31,1100,6500
"""
FLOWS = """id,A,B,C,D
A,0,1250.5,30,0
B,12,0,0,44
C,7,2100,0,5
D,0,18,9,0
"""
TIMES = """id,A,B,C,D
A,0,1.5,2.25,3
B,1.5,0,2,1.75
C,2.25,2,0,2.5
D,3,1.75,2.5,0
"""
CLEAN = {"nodes": NODES, "flows": FLOWS, "times": TIMES}


def rows_of(text):
    def cell(word):
        try:
            return float(word)
        except ValueError:
            return word

    return [[cell(word) for word in line.split(",")] for line in text.splitlines()]


def values_of(text):
    return np.array([row[1:] for row in rows_of(text)[1:]])


def write_xlsx(path, sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def write_ods(path, sheets):
    def cell(value):
        if isinstance(value, float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + "</table:table>"
        for name, rows in sheets.items()
    )
    urn = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{urn}:{name}:1.0"' for name in ("office", "table", "text"))
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f'<manifest:manifest xmlns:manifest="{urn}:manifest:1.0"/>')
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return path

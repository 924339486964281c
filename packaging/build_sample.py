"""Writes docs/france.xlsx, the made-up workbook that the tutorial starts from.

python packaging/build_sample.py
"""

from datetime import datetime
from itertools import permutations
from pathlib import Path

import xlsxwriter

SAMPLE = Path(__file__).resolve().parents[1] / "docs" / "france.xlsx"
TOWNS = {
    "Paris": (30, "Paris"),
    "Lille": (9, "Paris"),
    "Rouen": (5, "Paris"),
    "Rennes": (6, "Nantes"),
    "Nantes": (8, "Nantes"),
    "Tours": (4, "Paris"),
    "Bordeaux": (9, "Bordeaux"),
    "Toulouse": (10, "Toulouse"),
    "Montpellier": (6, "Marseille"),
    "Marseille": (13, "Marseille"),
    "Nice": (7, "Marseille"),
    "Lyon": (15, "Paris"),
    "Dijon": (3, "Paris"),
    "Strasbourg": (6, "Strasbourg"),
}
"""A made-up size of each town, and its hub today."""


def main() -> None:
    sheets = {
        "Towns": [("Town",), *((town,) for town in TOWNS)],
        "Flows": [
            ("From", "To", "Parcels per day"),
            *((start, end, 3 * TOWNS[start][0] * TOWNS[end][0]) for start, end in permutations(TOWNS, 2)),
        ],
        "Network": [("Town", "Hub"), *((town, hub) for town, (_, hub) in TOWNS.items())],
    }
    with xlsxwriter.Workbook(SAMPLE) as book:
        # A fixed date, so that the file changes only with its content.
        book.set_properties({"created": datetime(2026, 1, 1)})
        bold, italic = book.add_format({"bold": True}), book.add_format({"italic": True})
        for name, (header, *rows) in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 2, 16)
            sheet.write(0, 0, "A made-up parcel carrier, for the tutorial", italic)
            sheet.write_row(2, 0, header, bold)
            for number, row in enumerate(rows, 3):
                sheet.write_row(number, 0, row)


if __name__ == "__main__":
    main()

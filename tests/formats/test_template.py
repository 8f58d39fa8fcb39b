"""The workbook to fill in."""

import shutil
import subprocess

import openpyxl
import pytest

from fdpbench import DriverBreak, Terminal, load


def test_solve_takes_it_as_it_is_and_it_is_not_replaced(cli):
    assert cli("template", "day.xlsx").status == 0
    assert cli("solve", "day.xlsx", "--solver", "dp", "--json").json["served"] == 1
    book = openpyxl.load_workbook("day.xlsx")
    assert all(cell.comment.text for sheet in book for cell in sheet[1])
    lists = {str(v.sqref): v.formula1 for v in book["stations"].data_validations.dataValidation}
    assert lists["J2:J2000"] == '"high,normal,low"'
    assert "--overwrite replaces it" in cli("template", "day.xlsx").err


def test_each_column_is_understood_when_it_is_filled_in(cli):
    cli("template", "day.xlsx")
    book = openpyxl.load_workbook("day.xlsx")
    rows = {
        "stations": {
            "id": "007",
            "product": "petrol",
            "litres": 4000,
            "priority": "high",
            "status": "confirmed",
            "largest tanker (l)": 12000,
            "needs": "pump",
            "load at": "Railhead",
        },
        "fleet": {
            "id": "T2",
            "compartments": "6000+5000",
            "garage": "Harbour",
            "terminal": "Railhead",
            "break": "11:00-13:00",
            "break minutes": 45,
            "equipment": "pump",
            "status": "available",
        },
        "depots": {"id": "Railhead", "window": "05:00-20:00", "products": "petrol"},
    }
    for name, row in rows.items():
        book[name].append([row.get(cell.value) for cell in book[name][1]])
    for column, road in enumerate(
        [("Harbour", "1001", 9, 12), ("Harbour", "Railhead", 5, 8), ("Railhead", "007", 4, 6)], 2
    ):
        for place, cell in enumerate(road, 1):
            book["roads"].cell(column, place, cell)
    book.save("day.xlsx")
    instance = load("day.xlsx")
    station, tanker = instance.stations[1], instance.vehicles[1]
    assert (station.id, station.priority, station.vehicles, station.load_at) == (
        "007",
        "high",
        ("T2",),
        ("Railhead",),
    )
    assert (tanker.starts_empty, tanker.driver_break) == (
        True,
        DriverBreak(window=(660, 780), minutes=45),
    )
    assert instance.terminals == (Terminal("Railhead", products=["petrol"], window=(300, 1200)),)
    assert instance.leg("Railhead", "007") == (4, 6)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_it_reads_the_same_after_libreoffice_has_saved_it(cli, tmp_path):
    cli("template", "day.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        "saved",
        "day.xlsx",
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    saved, written = load("saved/day.xlsx"), load("day.xlsx")
    assert (saved.stations, saved.vehicles) == (written.stations, written.vehicles)

"""A small file of each format that is read."""

import io

import openpyxl

STATIONS = "id,demand\n007,1200.5\nNA,0\n1e3,30\nÖlhafen,12000\n12,7\n"
ROADS = "from,to,cost\nT,007,1.5\n007,NA,2\nNA,1e3,1300\n1e3,Ölhafen,4\nÖlhafen,12,5\n"
FLEET = "id,capacity,start,end\nbig,30000.5,T,T\nsmall,900,,\n"
MATRIX = ",A,B,C\nA,0,1,2\nB,1,0,2.5\nC,2,2.5,0\n"
COL = "c a square\np edge 4 4\ne 1 2\ne 2 3\ne 3 4\ne 4 1\n"
COL_B = b"11\np edge 4 4\n\x00\x80\x40\xa0"
GR = "c three\np sp 3 4\na 1 2 7\na 2 1 8\na 2 3 1\na 3 2 1\n"
CO = "p aux sp co 3\nv 1 24000000 60000000\nv 2 24001000 60000000\nv 3 24002000 60000000\n"
SOL = "Route #1: 2 1\nRoute #2: 3\nCost 22\n"
VRP = """NAME : four
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 0 2.5
3 3 4
4 -5 0
DEMAND_SECTION
1 0
2 4
3 6
4 9
DEPOT_SECTION
1
-1
EOF
"""
GRAPHML = """<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="x" attr.type="string"/>
  <key id="d1" for="node" attr.name="y" attr.type="string"/>
  <key id="d2" for="edge" attr.name="length" attr.type="string"/>
  <key id="d3" for="edge" attr.name="travel_time" attr.type="string"><default>9</default></key>
  <graph edgedefault="directed">
    <node id="1"><data key="d0">24.000</data><data key="d1">60.0</data></node>
    <node id="2"><data key="d0">24.001</data><data key="d1">60.0</data></node>
    <node id="3"><data key="d0">24.002</data><data key="d1">60.0</data></node>
    <edge source="1" target="2"><data key="d2">70</data><data key="d3">5</data></edge>
    <edge source="1" target="2"><data key="d2">60</data><data key="d3">6</data></edge>
    <edge source="2" target="1"><data key="d2">55.5</data></edge>
    <edge source="2" target="3"><data key="d2">50</data></edge>
  </graph>
</graphml>
"""


def workbook(edit=None, **sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(data)
    return data.getvalue()


XLSX = workbook(
    Stations=[
        ["Orders"],
        [],
        ["ID", "Litres"],
        ["007", 1200.5],
        ["NA", 0],
        ["1e3", "30"],
        ["Ölhafen", 12000],
        [12.0, 7],
    ],
    Roads=[row.split(",") for row in ROADS.splitlines()],
    Fleet=[["id", "capacity", "depot"], ["big", 30000.5, "T"], ["small", 900]],
)

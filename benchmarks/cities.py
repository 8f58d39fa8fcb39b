"""Generated CVRP instances with coordinates, in the manner of Arnold, Gendreau and Sörensen's."""

from pathlib import Path

import numpy as np

SIDE, TOWNS, IN_TOWNS = 3000, 40, 0.75
LONG_ROUTE, SHORT_ROUTE = 100, 15


def write_city(folder: Path, stations: int, long_routes: bool) -> Path:
    """Orders are of 1 to 3 units. The depot of long routes is at the edge of the map."""
    rng = np.random.default_rng([stations, long_routes])
    centres, spreads = rng.uniform(0, SIDE, (TOWNS, 2)), rng.uniform(40, 200, TOWNS)
    sizes = rng.pareto(1.5, TOWNS) + 0.3
    town = rng.choice(TOWNS, int(IN_TOWNS * stations), p=sizes / sizes.sum())
    urban = centres[town] + rng.normal(size=(len(town), 2)) * spreads[town, None]
    rural = rng.uniform(0, SIDE, (stations - len(town), 2))
    depot = [0 if long_routes else SIDE / 2, SIDE / 2]
    places = np.vstack([depot, urban, rural]).round().astype(int)
    orders = [0, *rng.integers(1, 4, stations)]
    name = f"city-{stations}-{'long' if long_routes else 'short'}"
    lines = [
        f"NAME : {name}",
        "COMMENT : generated",
        "TYPE : CVRP",
        f"DIMENSION : {stations + 1}",
        "EDGE_WEIGHT_TYPE : EUC_2D",
        f"CAPACITY : {2 * (LONG_ROUTE if long_routes else SHORT_ROUTE)}",
        "NODE_COORD_SECTION",
        *(f"{node} {x} {y}" for node, (x, y) in enumerate(places, 1)),
        "DEMAND_SECTION",
        *(f"{node} {order}" for node, order in enumerate(orders, 1)),
        "DEPOT_SECTION",
        "1",
        "-1",
        "EOF",
    ]
    path = folder / f"{name}.vrp"
    path.write_text("\n".join(lines) + "\n")
    return path

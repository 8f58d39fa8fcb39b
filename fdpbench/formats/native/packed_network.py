"""A large network and its leg table as one string: a zipped set of numpy arrays, in base 64.

As JSON objects, a region's roads take ten times as long to read.
"""

import base64
import io
import json
import zipfile
import zlib
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...model.network import LegTable, Network
from ...model.shapes import Shapes
from ..plumbing.files import require_unpacked_size


def packed(network: Network) -> str:
    assert network.table is not None
    first, counts = network.shapes.find(network.tails, network.heads)
    arrays = {
        "nodes": np.frombuffer(json.dumps(network.nodes).encode(), np.uint8),
        "xy": network.xy,
        "ends": np.array([network.tails, network.heads], np.int32),
        "roads": np.array([network.costs, network.road_times()]),
        "bend_counts": counts.astype(np.int32),
        "bends": network.shapes.points(first, counts),
        "places": network.table.nodes,
        "legs": np.array([network.table.costs, network.table.times]),
    }
    with zipfile.ZipFile(
        data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as file:
                np.save(file, array)
    return base64.b64encode(data.getvalue()).decode()


def unpacked(text: str) -> Network:
    try:
        data = base64.b64decode(text)
        with np.load(io.BytesIO(data), allow_pickle=False) as archive:
            require_unpacked_size(sum(part.file_size for part in archive.zip.infolist()), len(data))
            return _network(dict(archive))
    except InputError:
        raise
    except (ValueError, KeyError, IndexError, TypeError, EOFError, zipfile.BadZipFile, zlib.error):
        raise InputError('"packed" is damaged; import the roads again') from None


def _network(arrays: dict[str, np.typing.NDArray[np.generic]]) -> Network:
    nodes, (tails, heads) = json.loads(arrays["nodes"].tobytes()), arrays["ends"].astype(np.int64)
    costs, times = arrays["roads"].astype(float)
    network = Network.build(nodes, tails, heads, costs, True, arrays["xy"], times)
    bends = arrays["bend_counts"].astype(np.int64), arrays["bends"].astype(float)
    places = arrays["places"].astype(np.int64)
    table = LegTable(places, *arrays["legs"].astype(float).reshape(2, len(places), len(places)))
    return replace(network, shapes=Shapes.of(tails, heads, *bends, False), table=table)

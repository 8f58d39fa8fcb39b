"""The roads of an import, with the stations and depots placed on them. Begin at `building.py`."""

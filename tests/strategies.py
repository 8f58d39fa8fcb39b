"""Random small instances of every kind that the model has."""

from hypothesis import strategies as st

from fdpbench import Vehicle
from tests.support import make

AMOUNTS = st.sampled_from([0, 0, 1, 2, 3, 5, 8, 0.1, 0.2, 2.5, 3.333])
CAPACITIES = st.sampled_from([0.3, 3, 5, 8, 8, 10, 12.5, 40])
COSTS = st.one_of(st.integers(0, 30), st.sampled_from([0.1, 0.25, 7.77, 1000]))
NAMES = st.one_of(
    st.sampled_from(
        ["007", "7", "NA", "1e3", "=1+1", "-x", "'=a", "a,b", 'q"t', "Öl", "a;b", "東"]
    ),
    st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=5),
)


@st.composite
def instances(draw, most=6, names=None):
    """Mixed fleets, junctions, depots, one-way roads, split networks and both leg rules."""
    count, junctions = draw(st.integers(1, most)), draw(st.integers(0, 2))
    nodes = [f"n{i}" for i in range(count + junctions)]
    if names is not None:
        nodes = draw(st.lists(names, min_size=len(nodes), max_size=len(nodes), unique=True))
    node = st.sampled_from(nodes)
    roads = draw(
        st.lists(st.tuples(node, node, COSTS), min_size=count // 2, max_size=3 * len(nodes))
    )
    if draw(st.booleans()):
        roads += [(nodes[i - 1], nodes[i], draw(COSTS)) for i in range(len(nodes))]
    known = sorted({*nodes[:count], *(end for road in roads for end in road[:2])})
    end = st.none() | st.sampled_from(known) if draw(st.booleans()) else st.none()
    fleet = [
        Vehicle(f"v{i}", draw(CAPACITIES), draw(end), draw(end))
        for i in range(draw(st.integers(1, 3)))
    ]
    return make(
        {station: draw(AMOUNTS) for station in nodes[:count]},
        roads,
        fleet,
        directed=draw(st.booleans()),
        service_rate=draw(st.sampled_from([0, 0.44, 3])),
        legs=draw(st.sampled_from(["shortest", "direct"])),
    )

"""Signs that bar a tanker, each on the short way of a small map and on a node of that way."""

from datetime import date

import pytest

from fdpbench import load
from fdpbench.formats.osm.periods import has_ended
from tests.formats.test_osm import (
    BACKWARD,
    BARRED,
    FORWARD,
    OPEN,
    ROAD,
    SHORT,
    osm,
    run_import,
    square,
    steps,
)

WARNING = "cannot be evaluated"


def tags_in(text):
    return dict(tag.split("=", 1) for tag in text.split(" + "))


def outcome(cli, roads, *options):
    """The steps from A to B and back, and whether a doubt was reported."""
    result = run_import(cli, roads, *options)
    assert result.status == 0, result.err
    legs = (load("a.json").leg_costs / SHORT).round(2)
    return (legs[0, 1], legs[1, 0]), WARNING in result.err


@pytest.fixture(params=["way", "node"])
def signed(request):
    if request.param == "way":
        return lambda text: square(tags_in(text))
    return lambda text: square({}, tags_in(text))


@pytest.mark.parametrize(
    "tags",
    [
        "hazmat:adr_tunnel_cat=E",
        "hazmat:tunnel_cat=d",
        "hazmat:adr_tunnel_category=D/E",
        "tunnel:adr_category=Category D",
        "hazmat:adr_tunnel_cat=C + hazmat:tunnel_cat=E",
        "hazmat:explosive=no",
        "hazmat:A=no",
        "hazmat:class:3=no",
        "hazmat=yes + hazmat:water=no",
        "hazmat:water=destination",
        "hgv=no",
        "access:hgv=no",
        "motor_vehicle=destination",
        "hgv:lanes=no|no",
        "hgv:conditional=no @ (weight>7.5)",
        "hgv:conditional=No@Weight >= 40t",
        "hgv:conditional=destination @ (weight>12)",
        "hgv:conditional=destination;delivery @ (weightrating>7,5)",
        "hgv=yes + hgv:conditional=no @ (height>3.5 AND weight>7500 kg)",
        "vehicle:conditional=no @ (length>10)",
        "access:conditional=no @ hazmat",
        "access:conditional=no @ (hazmat:water AND weight>7.5)",
        "hgv:conditional=yes @ (06:00-10:00); no @ (weight>7.5)",
        "hgv:conditional=no @ (weight>50 AND wet; weight>7.5)",
        "hgv:conditional=no @ ((weight>50) OR (height>3))",
        "hgv=no + hgv:conditional=yes @ (weight<7.5)",
        "hgv=no + hgv:conditional=no @ (22:00-06:00)",
        "hgv=no + access:conditional=yes @ (weight>7.5)",
        "maxweight=7.5 + hgv:conditional=no @ snow",
        "hazmat:conditional=no @ (weight>7.5)",
        "maxweight:conditional=7.5 @ hazmat",
        "maxweight:hazmat=20",
        "maxweight=44 + maxweight:hgv=12",
        "maxgcweightrating=26 tonnes",
        "maxheight:hgv=3.5",
        "maxheight:legal=12 ft 6 in",
        "maxheight:hgv=4.5 + maxheight:physical=380 cm",
        "maxheight:lanes=3.5|3.8",
        "maxlength=10",
        "maxwidth:physical=6'",
        "maxaxleload=5",
        "width=1.5",
        "smoothness=impassable",
        "smoothness=very_horrible",
        "status=impassable",
        "impassable=yes",
        "disused=yes",
        "abandoned=yes",
        "construction=yes",
        "4wd_only=yes",
        "maxaxles=3",
        "maxaxles:hgv=2",
        "hgv:conditional=no @ (axles>3)",
        "hgv=yes + hgv:tanker=no",
        "bridge=collapsed",
        "ford=impassable",
        "access:lanes=no|yes + hazmat:lanes=yes|no",
        "access:lanes=yes|no + hgv:lanes=no|",
        "maxheight:lanes=3.5|4.5 + hgv:lanes=yes|no",
        "hgv=no + temporary:hgv=yes",
    ],
)
def test_a_ban_closes_the_road_without_a_doubt(cli, signed, tags):
    assert outcome(cli, signed(tags)) == (BARRED, False)


@pytest.mark.parametrize(
    "tags",
    [
        "hgv:conditional=no @ (22:00-06:00)",
        "hgv:conditional=no @ (Mo-Fr 07:00-09:00,16:00-18:00; Sa 07:00-09:00)",
        "hgv:conditional=no @ (weight>7.5 AND Su)",
        "hgv:conditional=no @ (weight>50); Su",
        "hgv:conditional=no @ (weight>50",
        "hgv:conditional=no @ (weight>heavy)",
        "hgv:conditional=no @ (length>15)",
        "hgv:conditional=no",
        "hgv:conditional=closed on market days",
        "hgv:conditional=no @ (weight>7.5); yes @ (06:00-10:00)",
        "hgv=no + hgv:conditional=yes @ (06:00-10:00)",
        "access:conditional=no @ (2020 Jan 01-2099 Dec 31)",
        "motor_vehicle:conditional=no @ snow",
        "hazmat:conditional=no @ (06:00-22:00)",
        "hazmat:adr_tunnel_cat=C + hazmat:adr_tunnel_cat:conditional=E @ (04:00-23:00)",
        "hazmat:adr_tunnel_cat=7",
        "hazmat:acids=no",
        "maxweight:conditional=7.5 @ (Mar-May)",
        "maxweight=7500",
        "maxlength=15",
        "maxwidth=2.3",
        "maxaxleload=10",
        "hgv_articulated=no",
        "motorcar=no",
        "hgv=sometimes",
        "smoothness:conditional=impassable @ wet",
        "winter_road=yes",
        "maxaxles=5",
        "maxheight:left=3.2 + maxheight:right=3.2",
        "temporary:access=no + hgv=yes",
        "temporary:access=no @ (2020 Dec 01-2099 Mar 01)",
        "temporary:maxweight=7.5 + temporary:date_off=2099-06-01",
        "access:lanes=no|yes + hazmat:lanes:conditional=yes|no @ (06:00-22:00)",
        "barrier=yes",
        "barrier=height_restrictor",
        "barrier=border_control + opening_hours=Mo-Fr 08:00-18:00",
    ],
)
def test_a_rule_that_cannot_be_evaluated_closes_the_road_with_a_warning(cli, signed, tags):
    assert outcome(cli, signed(tags)) == (BARRED, True)


@pytest.mark.parametrize(
    "tags",
    [
        "hazmat:adr_tunnel_cat=C",
        "hazmat:tunnel_cat=A",
        "hazmat:B=no + hazmat:C=no + hazmat:D=yes",
        "hazmat:radioactive=no + hazmat:class:1=no",
        "hazmat:note=no + source:hazmat=sign + hazmat:route=R7",
        "hgv:conditional=no @ (weight>40)",
        "hgv:conditional=no @ (weight>44 AND 22:00-06:00)",
        "hgv:conditional=no @ (height>4.2); no @ (length>25); no @ (width>3)",
        "hgv:conditional=no @ (22:00-06:00); yes @ (weight>7.5)",
        "hgv:conditional=designated @ (22:00-06:00)",
        "hgv=no + hgv:conditional=yes @ (weight<44)",
        "hgv=yes + access:conditional=no @ (22:00-06:00)",
        "hgv=yes + motorcar=no",
        "access:conditional=no @ hazmat:B",
        "access:conditional=no @ (bus; taxi)",
        "access:conditional=no @ (2019 Mar 01-2019 Jun 30)",
        "bicycle:conditional=no @ (22:00-06:00) + oneway:bus:conditional=yes @ Su",
        "maxspeed:conditional=30 @ wet + overtaking:hgv:conditional=no @ (06:00-19:00)",
        "parking:both:access:conditional=no @ Mo + toll:hgv=yes + lanes:hgv=1",
        "hazmat:adr_tunnel_cat:conditional=C @ (04:00-23:00)",
        "maxweight:conditional=44 @ wet + maxweight:bus=7.5 + maxweight:signed=no",
        "maxweight=7.5 + maxweight:hgv=44",
        "maxheight:lanes=3.5|4.5 + hgv:lanes=no|",
        "maxlength=20 + maxwidth=2.6 + maxaxleload=11.5 + width=2.5",
        "smoothness=bad + disused=no + construction=minor",
        "disused:railway=rail + proposed:access=yes + hgv:national_network=no",
        "maxaxles=6 + maxheight:left=4.2 + bridge=yes + ford=yes",
        "temporary:access=no @ (2019 Mar 01-2019 Jun 30)",
        "temporary:maxweight=7.5 + temporary:date_off=2019-06-01",
        "temporary=yes + temporary:maxspeed=30 + temporary:maxweight=44",
        "access:lanes=no|yes + hazmat:lanes=no|yes",
        "width:lanes=2|2 + width:forward=2",
        "barrier=sally_port",
        "barrier=checkpoint + opening_hours=Mo-Su 00:00-24:00",
        "barrier=toll_booth;lift_gate",
    ],
)
def test_a_rule_that_cannot_restrict_the_tanker_closes_nothing(cli, signed, tags):
    assert outcome(cli, signed(tags)) == (OPEN, False)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("hgv:forward:conditional=no @ (weight>7.5)", BACKWARD),
        ("hgv:conditional=no @ (weight>7.5) + hgv:forward=yes", FORWARD),
        ("maxheight:hgv:backward=3.5", FORWARD),
        ("hazmat:adr_tunnel_cat:backward=E", FORWARD),
    ],
)
def test_a_rule_may_hold_in_one_direction(cli, signed, tags, expected):
    assert outcome(cli, signed(tags)) == (expected, False)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("oneway:conditional=yes @ (weight>7.5)", (FORWARD, False)),
        ("oneway:conditional=-1 @ (07:00-09:00)", (BACKWARD, True)),
        ("oneway=yes + oneway:conditional=-1 @ (07:00-09:00)", (BARRED, True)),
        ("junction=roundabout + oneway:hgv=no", (OPEN, False)),
    ],
)
def test_a_one_way_road_may_have_conditions(cli, tags, expected):
    assert outcome(cli, square(tags_in(tags))) == expected


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("barrier=bollard + hgv:conditional=yes @ (weight>7.5)", (OPEN, False)),
        ("barrier=bollard + bicycle=yes", (BARRED, False)),
        ("barrier=gate + locked=yes", (BARRED, False)),
        ("barrier=gate + opening_hours=Mo-Fr 06:00-18:00", (BARRED, True)),
        ("barrier=gate + disused=yes + opening_hours=24/7", (OPEN, False)),
        ("barrier=height_restrictor", (BARRED, True)),
        ("barrier=height_restrictor + maxheight=4.3", (OPEN, False)),
        ("railway=level_crossing + maxheight=3.8", (BARRED, False)),
        ("railway=level_crossing + disused=yes", (OPEN, False)),
        ("amenity=parking + access=private", (OPEN, False)),
        ("highway=crossing + access=no", (OPEN, False)),
        ("barrier=gate;bollard", (BARRED, False)),
        ("barrier=cycle_barrier + access=yes", (BARRED, False)),
        ("barrier=cycle_barrier + motor_vehicle=yes", (OPEN, False)),
        ("barrier=yes + access=yes", (OPEN, False)),
        ("barrier=yes + access=no", (BARRED, False)),
        ("amenity=parking + maxheight=2", (OPEN, False)),
        ("amenity=parking_entrance + maxheight=2", (BARRED, False)),
        ("amenity=fuel + hgv=no + opening_hours=06:00-22:00 + maxheight=4.5", (OPEN, False)),
        ("amenity=fuel + maxheight=3.5", (BARRED, True)),
    ],
)
def test_a_nodes_tags_count_where_they_are_about_the_road(cli, tags, expected):
    assert outcome(cli, square({}, tags_in(tags))) == expected


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("barrier=block", (BARRED, True)),
        ("barrier=guard_rail", (OPEN, False)),
        ("opening_hours=May-Oct", (BARRED, True)),
        ("opening_hours=May-Oct + hgv=no", (BARRED, False)),
        ("opening_hours=24/7", (OPEN, False)),
    ],
)
def test_a_way_may_have_a_barrier_or_opening_hours(cli, tags, expected):
    assert outcome(cli, square(tags_in(tags))) == expected


def test_a_lighter_tanker_has_fewer_axles(cli):
    assert outcome(cli, square({"maxaxles": "3"}), "--weight", 18) == (OPEN, False)


def test_a_condition_is_tested_against_the_given_tanker(cli):
    roads = square(tags_in("hgv:conditional=no @ (weight>18 AND height>3.5) + maxlength=12"))
    assert steps(cli, roads, "--weight", 18) == OPEN
    assert steps(cli, roads, "--weight", 26, "--height", 3.5) == OPEN
    assert steps(cli, roads, "--weight", 26) == BARRED


@pytest.mark.parametrize(
    "tags",
    [
        "hgv:conditional=destination @ (weight>12)",
        "hgv:conditional=no @ (weight>7.5); yes @ delivery",
        "hgv:conditional=delivery @ (22:00-06:00)",
        "maxweight=7.5 + maxweight:hgv:conditional=none @ (private; destination)",
        "maxweight=7.5 + maxweight:destination=none",
    ],
)
def test_an_exception_for_local_traffic_leads_to_that_roads_stations_only(cli, signed, tags):
    assert steps(cli, signed(tags), stations={"A": (0.2, 0), "B": (1, 0)}) == (3.2, 3.2)


def test_all_doubts_share_one_warning_with_a_place_for_each_tag(cli):
    night = ROAD | {"hgv:conditional": "no @ (22:00-06:00)"}
    odd = [([1, 3], ROAD | {"maxweight": f"odd {number}"}) for number in range(8)]
    ways = [([1, 4, 5, 3], ROAD), *[([1, 2, 3], night)] * 30, *odd]
    said = run_import(cli, osm(ways)).err
    (warning,) = (line for line in said.splitlines() if WARNING in line)
    assert "on 38 ways" in warning
    assert "`hgv:conditional=no @ (22:00-06:00)` (way 2 and 29 more)" in warning
    assert warning.endswith("and 4 other tags")


@pytest.mark.parametrize(
    ("period", "ended"),
    [
        ("2025 mar 01-2025 jun 14", True),
        ("2025 mar 01-2025 jun 15", False),
        ("2025 mar 1 - may 3 mo-fr 07:00-17:00", True),
        ("2025 jun 01-20", False),
        ("2025 jun", False),
        ("2024 nov 01-aug 31", False),
        ("2023-01-05 - 2024-02-01", True),
        ("2024-2026", False),
        ("2024 mar 01+", False),
        ("2024 mar 01-", False),
        ("2024 mar 01,2026 mar 01", False),
        ("2000-2030", False),
        ("2000-0600", False),
        ("mar 01-apr 30", False),
    ],
)
def test_a_period_has_ended_only_if_its_last_day_has_passed(period, ended):
    assert has_ended(period, date(2025, 6, 15)) is ended

"""Units in the model and in the instance file."""

import json
from dataclasses import replace

import pytest

from fdpbench import InputError, Units
from fdpbench.formats.native.instance_json import dump_instance, parse_instance
from fdpbench.formats.roads.slimming import slimmed
from fdpbench.model.units import in_measure
from tests.support import line

UNITS = Units(legs="m", travel="money", amounts="kg")


@pytest.mark.parametrize(
    ("cost", "measure", "words"),
    [
        (48000, "m", "48 km"),
        (1234567, "m", "1,234.57 km"),
        (3, "m", "0.003 km"),
        (0, "m", "0 km"),
        (90, "s", "1.5 min"),
        (3599, "s", "1 h"),
        (5400, "s", "1 h 30 min"),
        (100, "mi", "100 mi"),
        (1200.5, "money", "1,200.50 in money"),
        (1200, None, "1,200"),
        (float("inf"), "km", "no way"),
    ],
)
def test_a_cost_in_words(cost, measure, words):
    assert in_measure(cost, measure) == words


def test_units_need_version_3_and_leave_the_fingerprint():
    text = dump_instance(replace(line(), units=UNITS))
    assert json.loads(text)["version"] == 3
    assert json.loads(text)["units"] == {"legs": "m", "travel": "money", "amounts": "kg"}
    read = parse_instance(text, "x")
    assert (read.units, read.fingerprint) == (UNITS, line().fingerprint)
    assert slimmed(read, large=1).units == UNITS
    assert "units" not in dump_instance(line())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"units": {"legs": "ell"}}, "the unit of legs is 'ell'; choose from m, km"),
        ({"units": {"amounts": "t"}}, "choose from l, kg"),
        ({"units": {"leg": "m"}}, "'leg'"),
        ({"units": "km"}, "it must be an object"),
        ({"units": {"legs": "m"}, "version": 2}, 'needs "version": 3'),
    ],
)
def test_bad_units_in_a_file(change, message):
    document = json.loads(dump_instance(line())) | {"version": 3} | change
    with pytest.raises(InputError, match=message):
        parse_instance(json.dumps(document), "x")


def test_bad_units_in_python():
    with pytest.raises(InputError, match="the unit of amounts is"):
        Units(amounts=None)
    with pytest.raises(InputError, match="it must be like Units"):
        replace(line(), units="km")

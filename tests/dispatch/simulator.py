"""Drives the timetables of a replanned day, as plain JSON. It uses no code of the product."""

import math
from collections import Counter

EXACT = 1e-4


class Simulator:
    """It knows what has really happened, and what each driver's sheet says."""

    def __init__(self, day, answer):
        self.positions, self.orders_loaded, self.stopped = {}, {}, set()
        self.made = Counter()
        """For each tanker, how many calls of its sheet have happened."""
        self._hand_out(day, answer)

    def _hand_out(self, day, answer):
        self.positions |= {n["id"]: (n["x"], n["y"]) for n in day["stations"] + day["junctions"]}
        self.sheets, self.loadings = {}, {}
        for call in answer["timetable"]:
            self.sheets.setdefault(call["vehicle"], []).append(call)
        for fill in answer["loading"]:
            self.loadings.setdefault((fill["vehicle"], fill["trip"]), []).append(fill)
        orders = {station["id"]: station["orders"] for station in day["stations"]}
        for tanker, calls in self.sheets.items():
            for call in calls[self.made[tanker] :]:
                if call["action"] == "load":
                    own = [c for c in calls if (c["trip"], c["action"]) == (call["trip"], "unload")]
                    self.orders_loaded[tanker, call["trip"]] = {
                        c["place"]: orders[c["place"]] for c in own
                    }

    def begun(self, tanker, now, late):
        calls = self.sheets.get(tanker, [])
        shown = sum(call["begins"] < now - late.get(tanker, 0) for call in calls)
        return calls[: max(shown, self.made[tanker])]

    def served(self, now, late):
        calls = (call for tanker in self.sheets for call in self.begun(tanker, now, late))
        return [call["place"] for call in calls if call["action"] == "unload"]

    def drive(self, day, answer, now, late, out_of_service, failed, rounding):
        """Asserts that the new plan is one that can follow what has happened."""
        fleet = {vehicle["id"]: vehicle for vehicle in day["vehicles"]}
        self.stopped |= {*out_of_service, *(self.sheets.keys() - fleet.keys())}
        old, loadings = self.sheets, self.loadings
        begun = {tanker: self.begun(tanker, now, late) for tanker in old}
        self.made = Counter({tanker: len(calls) for tanker, calls in begun.items()})
        self._hand_out(day, answer)
        unloaded = [call["place"] for call in answer["timetable"] if call["action"] == "unload"]
        assert len(unloaded) == len(set(unloaded))
        for tanker in old.keys() | self.sheets.keys():
            calls, past = self.sheets.get(tanker, []), begun.get(tanker, [])
            _assert_same_past(past, calls[: len(past)], failed, rounding)
            for trip in (call["trip"] for call in past if call["action"] == "load"):
                assert self.loadings.get((tanker, trip)) == loadings.get((tanker, trip))
            future = calls[len(past) :]
            assert all(call["begins"] >= now - EXACT for call in future)
            assert not (future and tanker in self.stopped)
            self._assert_reachable(calls, rounding)
            if future:
                sheet, delay = old.get(tanker, []), late.get(tanker, 0)
                _assert_joined(sheet, len(past), future, now, delay, rounding)
                self._assert_fuel(day, tanker, calls, len(past))
            if any(call["action"] == "unload" for call in future):
                _assert_limits(day, fleet[tanker], calls, len(past))

    def _assert_reachable(self, calls, rounding):
        here, driven = None, 0.0
        for before, call in zip([None, *calls], calls, strict=False):
            assert call["arrives"] - EXACT <= call["begins"] <= call["leaves"] + EXACT
            if before:
                assert call["arrives"] >= before["leaves"] - EXACT
                driven += call["arrives"] - before["leaves"]
            if call["action"] != "break" and call["place"]:
                if here:
                    distance = math.dist(self.positions[here], self.positions[call["place"]])
                    assert driven >= distance - 2 * rounding
                here, driven = call["place"], 0.0

    def _assert_fuel(self, day, tanker, calls, made):
        orders, tanks = {station["id"]: station["orders"] for station in day["stations"]}, Counter()
        for number, call in enumerate(calls):
            trip = tanker, call["trip"]
            if call["action"] == "load":
                tanks = Counter()
                for fill in self.loadings[trip]:
                    tanks[fill["product"]] += fill["litres"]
            elif call["action"] == "unload":
                order = self.orders_loaded[trip][call["place"]]
                assert number < made or order == orders[call["place"]]
                assert call["litres"] == sum(order.values())
                tanks.subtract(order)
                assert min(tanks.values()) >= 0


def _assert_same_past(past, stated, failed, rounding):
    assert len(stated) == len(past)
    for old, new in zip(past, stated, strict=True):
        if old["action"] == "unload" and old["place"] in failed:
            old = old | {"action": "failed", "litres": 0}
        assert all(old[key] == new[key] for key in ("action", "place", "trip", "litres"))
        assert all(abs(old[key] - new[key]) <= rounding for key in ("arrives", "begins", "leaves"))


def _assert_joined(sheet, made, future, now, late, rounding):
    """A tanker that has left finishes its leg, and a late one is as late as was said."""
    onward = [call for call in sheet[made:] if call["action"] != "break"]
    if not onward or not onward[0]["place"]:
        return
    first = next(call for call in future if call["action"] != "break")
    if not made:
        assert not late or first["begins"] >= onward[0]["begins"] + late - rounding
        return
    leaves, has_a_break = sheet[made - 1]["leaves"], sheet[made]["action"] == "break"
    if leaves >= now - late:
        assert future[0]["arrives"] >= leaves + late - rounding
    elif first["place"] != onward[0]["place"]:
        # An earlier delay may have held it at its last call.
        assert onward[0]["arrives"] - onward[0]["leg"] >= now - late - EXACT or has_a_break
    elif onward[0]["arrives"] >= now - late and not has_a_break:
        assert first["arrives"] >= onward[0]["arrives"] + late - rounding


def _assert_limits(day, vehicle, calls, made):
    stations = {station["id"]: station for station in day["stations"]}
    terminals = {terminal["id"]: terminal for terminal in day["terminals"]}
    for call in calls[made:]:
        if call["action"] == "unload":
            assert _is_within(call, stations[call["place"]]["windows"])
        elif call["action"] == "load":
            assert _is_within(call, [terminals[call["place"]]["window"]])
            assert _is_within(call, [vehicle["shift"]])
            assert call["trip"] <= vehicle["max_trips"]
        elif call["action"] == "break":
            assert _is_within(call, [vehicle["driver_break"]["window"]])
    actions, out = (
        Counter(call["action"] for call in calls),
        calls[-1]["leaves"] - calls[0]["begins"],
    )
    assert calls[-1]["action"] == "end"
    assert calls[-1]["leaves"] <= vehicle["shift"][1] + EXACT
    assert out <= vehicle["max_duration"] + EXACT
    assert actions["break"] <= 1
    if "driver_break" in vehicle and out > vehicle["driver_break"]["needed_above"] + EXACT:
        assert actions["break"]


def _is_within(call, windows):
    return any(opens - EXACT <= call["begins"] <= closes + EXACT for opens, closes in windows)

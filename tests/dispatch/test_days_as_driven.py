"""Random days are replanned five times, through each plan format, and driven after each step."""

import json
import random
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

import fdpbench
from fdpbench.dispatch.plan_files import write_plan
from tests.dispatch.simulator import EXACT, Simulator
from tests.strategies import FEWER
from tests.support import write

FUELS, TERMINALS = ("diesel", "Super 95"), ("Port", "Yard")


class Dispatcher:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.first = first = rng.choice([300, 1260])
        self.now, self.orders_taken = first, 0
        self.day = {
            "format": "fdp-instance",
            "version": 3,
            "straight": {"metric": "plane"},
            "junctions": [self.node(name) for name in (*TERMINALS, "Garage")],
            "terminals": [
                {"id": name, "window": [first, first + rng.randint(200, 700)]} for name in TERMINALS
            ],
            "stations": [self.station() for _ in range(rng.randint(5, 12))],
            "vehicles": [self.vehicle(f"T{number}") for number in range(rng.randint(2, 6))],
        }

    def node(self, name):
        return {"id": name, "x": self.rng.uniform(0, 60), "y": self.rng.uniform(0, 60)}

    def order(self):
        fuels = self.rng.sample(FUELS, self.rng.randint(1, 2))
        return {fuel: self.rng.randint(1000, 6000) for fuel in fuels}

    def windows(self):
        ends = sorted(self.rng.sample(range(0, 700, 10), self.rng.choice([2, 2, 4])))
        return [
            [self.first + a, self.first + b] for a, b in zip(ends[::2], ends[1::2], strict=True)
        ]

    def station(self):
        self.orders_taken += 1
        return self.node(f"S{self.orders_taken}") | {
            "orders": self.order(),
            "windows": self.windows(),
            "service_time": self.rng.choice([0, 15, 22.5]),
            "priority": self.rng.choice(["high", "normal", "normal", "low"]),
        }

    def vehicle(self, name):
        rng, first = self.rng, self.first
        starts_empty = rng.random() < 0.4
        rest = {"window": [first + 240, first + rng.choice([250, 400])], "minutes": 30}
        return {
            "id": name,
            "start": "Garage" if starts_empty else rng.choice(TERMINALS),
            "end": rng.choice(["Garage", "Port", None]),
            "starts_empty": starts_empty,
            "compartments": [7000, 6000, 5000, 4000][: rng.randint(2, 4)],
            "metered": rng.random() < 0.7,
            "reload_at": rng.sample(TERMINALS, rng.randint(1, 2)),
            "max_trips": rng.randint(1, 4),
            "load_time": rng.choice([0, 25]),
            "shift": [first + rng.choice([0, 60]), first + 720],
            "max_duration": rng.choice([400, 720]),
        } | (
            {"driver_break": rest | {"needed_above": rng.choice([0, 300])}}
            if rng.random() < 0.6
            else {}
        )

    def instance(self):
        return fdpbench.load(write("day.json", json.dumps(self.day)))

    def change_the_tables(self):
        rng, stations, fleet = self.rng, self.day["stations"], self.day["vehicles"]
        stations += [self.station() for _ in range(rng.randint(0, 2))]
        for station in rng.sample(stations, 2):
            station |= rng.choice([{}, {"orders": self.order()}, {"windows": self.windows()}])
        if len(stations) > 4 and rng.random() < 0.5:
            stations.remove(rng.choice(stations))
        if len(fleet) > 2 and rng.random() < 0.1:
            fleet.remove(rng.choice(fleet))
        if rng.random() < 0.2:
            rng.choice(fleet).update(rng.choice([{"max_trips": 1}, {"compartments": [9000, 9000]}]))
        if rng.random() < 0.2:
            rng.choice(self.day["terminals"])["window"][1] = self.now

    def events(self, simulator):
        rng, tankers = self.rng, [vehicle["id"] for vehicle in self.day["vehicles"]]
        late = {name: rng.randint(5, 90) for name in tankers if rng.random() < 0.2}
        return {
            "late": late,
            "out_of_service": [name for name in tankers if rng.random() < 0.06],
            "failed": [name for name in simulator.served(self.now, late) if rng.random() < 0.1],
        }

    def is_clear_cut(self, simulator, late):
        """A sheet's rounding must not decide what has begun."""
        return all(
            abs(call[key] - self.now + late.get(tanker, 0)) > 1
            for tanker, calls in simulator.sheets.items()
            for call in calls
            for key in ("arrives", "begins", "leaves")
        )


def answer_of(instance, plan):
    write_plan(path := Path("answer.json"), instance, plan)
    return json.loads(path.read_text("utf-8"))


def play(seed):
    dispatcher = Dispatcher(seed)
    rng, instance = dispatcher.rng, dispatcher.instance()
    plan = fdpbench.solve(instance, max_evals=300).plan
    if not plan.routes:
        return
    simulator, rounding = Simulator(dispatcher.day, answer_of(instance, plan)), EXACT
    kinds = rng.sample(["json", "csv", "xlsx", None], 4)
    kinds.insert(rng.randint(1, 4), "sol")  # it has a timetable only beside a record
    for kind in kinds:
        start = plan
        if kind:
            write_plan(start := Path(f"plan.{kind}"), instance, plan)
            assert fdpbench.check(instance, start) == fdpbench.check(instance, plan)
        dispatcher.now += rng.randint(0, 140)
        dispatcher.change_the_tables()
        events = dispatcher.events(simulator)
        if kind in ("csv", "xlsx") and plan.now is None:
            rounding = 1
            while not dispatcher.is_clear_cut(simulator, events["late"]):
                dispatcher.now += 1
        now, instance = dispatcher.now, dispatcher.instance()
        solution = fdpbench.solve(
            instance,
            rng.choice(["sisr", "sisr", "naive"]),
            max_evals=300,
            start=start,
            now=f"{now // 60 % 24:02}:{now % 60:02}",
            change_price=rng.choice([0, None]),
            **events,
        )
        assert solution.status == "feasible", solution.message
        plan = solution.plan
        if not plan.routes:
            return
        simulator.drive(dispatcher.day, answer_of(instance, plan), now, **events, rounding=rounding)
    for name in ("plan.html", "plan.geojson", "plan.xlsx"):
        write_plan(Path(name), instance, plan, solution.changes, changed=solution.changed)
    again = fdpbench.solve(instance, max_evals=1, start=plan, change_price=1e9)
    assert (
        again.changed == ()
        or again.score.standing.by_priority > solution.score.standing.by_priority
    )


@FEWER
@given(st.integers(0, 10**6))
def test_each_replanned_day_can_be_driven(seed):
    play(seed)

"""The times of OR-Tools' routing model: windows, shifts, terminals' hours and breaks."""

from itertools import pairwise

import numpy as np
from ortools.constraint_solver import pywrapcp

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Ints

from .integer_model import IntegerModel
from .ortools_nodes import Nodes


def add_times(
    routing: pywrapcp.RoutingModel, nodes: Nodes, numbers: IntegerModel, problem: Problem
) -> pywrapcp.RoutingDimension:
    """The dimension holds the minute at which each call begins."""
    matrices = {
        minutes: routing.RegisterTransitMatrix(_transits(problem, nodes, numbers, minutes).tolist())
        for minutes in set(problem.load_time.tolist())
    }
    last = int(numbers.at_most(np.array(np.inf)))
    transits = [matrices[minutes] for minutes in problem.load_time.tolist()]
    routing.AddDimensionWithVehicleTransits(transits, last, last, False, "time")
    time = routing.GetDimensionOrDie("time")
    for index, windows in zip(nodes.stops, numbers.windows, strict=True):
        _keep_within(time.CumulVar(index), windows)
    for vehicle, duty in enumerate(nodes.duties):
        if not duty.terminals:
            continue
        time.CumulVar(routing.Start(vehicle)).SetRange(duty.starts, duty.latest_start)
        time.CumulVar(routing.End(vehicle)).SetRange(duty.starts, duty.ends)
        if duty.longest is not None:
            time.SetSpanUpperBoundForVehicle(duty.longest, vehicle)
        if duty.rest:
            rest = routing.solver().FixedDurationIntervalVar(*duty.rest, False, f"break {vehicle}")
            time.SetBreakIntervalsOfVehicle(
                [rest], vehicle, _stays(problem, nodes, numbers, vehicle)
            )
    hours = numbers.spans(problem.terminal_window)
    for index in nodes.loadings if "terminals" in problem.rules else ():
        time.CumulVar(index).SetRange(*hours[nodes.point_at[index] - problem.stations])
    return time


def _transits(problem: Problem, nodes: Nodes, numbers: IntegerModel, load_time: float) -> Ints:
    """From the beginning of one call to the arrival at the next."""
    n = problem.stations
    stays = np.pad(numbers.at_least(problem.service_time), (0, len(problem.legs) - n))
    ticks = nodes.spread(numbers.drives(load_time) + stays[:, None])
    if not {"terminals", "breaks"}.isdisjoint(problem.rules):
        # An idle vehicle loads and drives nowhere, which the hours of any usable one allow.
        loading = int(numbers.at_least(np.array(load_time)))
        ticks[n:, n:] += loading
        ticks[problem.start, problem.end] = loading
        for vehicle, terminal, node in nodes.first_nodes():
            start = problem.start[vehicle]
            ticks[start, node] = numbers.at_least(problem.times[start, terminal])
            ticks[node, problem.end[vehicle]] = loading
    return ticks


def _keep_within(begins: pywrapcp.IntVar, windows: list[list[int]]) -> None:
    """`RemoveInterval` would take out the ticks between two windows one by one."""
    begins.SetRange(windows[0][0], windows[-1][1])
    gaps = [(a[1] + 1, b[0] - 1) for a, b in pairwise(windows) if a[1] + 1 < b[0]]
    if gaps:
        solver = begins.solver()
        solver.Add(solver.NotMemberCt(begins, *map(list, zip(*gaps, strict=True))))


def _stays(problem: Problem, nodes: Nodes, numbers: IntegerModel, vehicle: int) -> list[int]:
    """For each index, how long its call lasts. No break lies in one."""
    stays = np.zeros(len(nodes.point_at), np.int64)
    stays[nodes.stops] = numbers.at_least(problem.service_time)
    stays[nodes.loadings] = numbers.at_least(problem.load_time[vehicle])
    return list(stays.tolist())

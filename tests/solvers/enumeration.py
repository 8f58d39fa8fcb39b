"""The optimum by trying every plan, with the checker as the only judge."""

from functools import cache
from itertools import permutations, product

from fdpbench import Plan, Reload, check


def routes(vehicle, stops):
    firsts = [[Reload(at)] for at in vehicle.reload_at] if vehicle.starts_empty and stops else [[]]
    for first, order in product(firsts, permutations(stops)):
        for reloads in product([None, *vehicle.reload_at], repeat=max(0, len(order) - 1)):
            steps = [*first, *order[:1]]
            for terminal, stop in zip(reloads, order[1:], strict=True):
                steps += [Reload(terminal), stop] if terminal else [stop]
            yield steps


def optimum(instance):
    ids = [station.id for station in instance.stations]

    def rank(score):
        return not score.feasible, -score.high, -score.normal, -score.low, score.cost

    @cache
    def best_route(vehicle, stops):
        return min(
            routes(vehicle, stops), key=lambda r: rank(check(instance, Plan.of({vehicle.id: r})))
        )

    def score(owners):
        shares = {
            v: tuple(s for s, o in zip(ids, owners, strict=True) if o is v)
            for v in instance.vehicles
        }
        return check(instance, Plan.of({v.id: best_route(v, stops) for v, stops in shares.items()}))

    return min(map(score, product([None, *instance.vehicles], repeat=len(ids))), key=rank)

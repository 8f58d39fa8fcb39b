"""The optimum by trying every plan, with the checker as the only judge."""

from functools import cache
from itertools import permutations, product

from fdpbench import Plan, check


def optimum(instance):
    ids = [station.id for station in instance.stations]

    @cache
    def best_route(vehicle, stops):
        return min(
            permutations(stops), key=lambda order: check(instance, Plan.of({vehicle: order})).travel
        )

    def score(owners):
        shares = {
            v.id: tuple(s for s, o in zip(ids, owners, strict=True) if o is v)
            for v in instance.vehicles
        }
        return check(instance, Plan.of({v: best_route(v, stops) for v, stops in shares.items()}))

    scores = map(score, product([None, *instance.vehicles], repeat=len(ids)))
    return min((s for s in scores if s.feasible), key=lambda s: (-s.served, s.cost))

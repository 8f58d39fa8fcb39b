"""The `fdp-plan` format."""

from ...model.plan import Plan, Route
from ..plumbing import json_document as js
from ..plumbing.json_document import Document

FORMAT, VERSION = "fdp-plan", 1


def parse_plan(text: str) -> Plan:
    return plan_in(js.parse_document(text, FORMAT, VERSION))


def plan_in(document: Document) -> Plan:
    """The plan under the key `routes`. Any other key is passed over."""
    routes: list[Route] = []

    def read_route(item: Document) -> None:
        stops = tuple(js.as_text(stop, "a stop") for stop in js.items(item, "stops"))
        routes.append(Route(js.text(item, "vehicle"), stops))

    js.for_each(document, "routes", read_route)
    return Plan(tuple(routes))


def route_objects(plan: Plan) -> list[Document]:
    return [{"vehicle": route.vehicle, "stops": list(route.stops)} for route in plan.routes]


def dump_plan(plan: Plan, **extra: object) -> str:
    header = {"format": FORMAT, "version": VERSION}
    return js.dump_document({**header, **extra, "routes": route_objects(plan)})

"""An earlier answer, matched to today's streets."""

import collections

from kempe.errors import warn
from kempe.inputs.side_data.candidates import Candidate
from kempe.variations.protocol import Earlier
from ..candidates import Row, Services, by_number, rows_of
from ..network import Network
from ..presentation import Named, Names


def read_earlier(network: Network, candidate: Candidate) -> Earlier:
    """Return the trips, without the streets that are gone or no longer required."""
    candidate = candidate._replace(gone={})
    rows = list(rows_of(network, candidate))
    labels = candidate.with_gone(network.labels)
    services = Services(network)
    found = _services_of(network, services, rows)
    trips = collections.defaultdict[int, list[int]](list)
    gone: list[Named] = []
    repeated: list[Named] = []
    for place, row in enumerate(rows):
        if place in found:
            trips[row.trip].append(found[place])
            continue
        street = labels[row.tail], labels[row.head], *([] if row.key is None else [row.key])
        (repeated if services.fitting(row.tail, row.head, row.key) else gone).append(street)
    if repeated:
        warn(f"{candidate.name} lists the street {repeated[0]!r} more than once; only the first counts")
    names = Names(network)
    solution = [[_name(network, names, service) for service in trip] for trip in by_number(trips)]
    old = {service // 2 for service in found.values()}
    new = [names.of_service(2 * task) for task in range(len(network.tasks)) if task not in old]
    return Earlier(solution, gone=gone, new=new, noun="street")


def _services_of(network: Network, services: Services, rows: list[Row]) -> dict[int, int]:
    """Return the service at each place among the rows that has one. No task is found twice.

    Rows with keys choose first. A row that is left may name a street that is now one-way against it.
    """
    with_keys_first = sorted(range(len(rows)), key=lambda place: rows[place].key is None)
    choices = [(place, services.fitting(*rows[place][1:])) for place in with_keys_first]
    unrequired = {arc for street in network.streets if not street.required for arc in street.directions}
    for place, fitting in choices.copy():
        _, tail, head, key = rows[place]
        if not fitting and (tail, head) not in unrequired:
            choices.append((place, services.fitting(head, tail, key)))
    found = {}
    taken = set[int]()
    for place, fitting in choices:
        if free := [service for service in fitting if service // 2 not in taken]:
            found[place] = free[0]
            taken.add(free[0] // 2)
    return found


def _name(network: Network, names: Names, service: int) -> Named:
    """Return the service's name, or its reverse if only that has the street's key."""
    name = names.of_service(service)
    if network.tasks[service // 2].one_way:
        return name
    return max(name, names.of_service(service ^ 1), key=len)

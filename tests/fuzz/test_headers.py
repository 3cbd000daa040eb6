"""Damaged headers, given to everything that reads one."""

import json
from contextlib import suppress

import qasmgen
from qasmgen.draw.choice import diagram_of
from qasmgen.request.commands import COMMANDS
from qasmgen.request.options import OPTIONS, key
from tests.fuzz.fuzzing import fuzz, mutated
from tests.support import header_of, written

REQUESTS = [
    "add --bits 2 --input a=1 --measure",
    "mul --bits 1 --controlled --inverse",
    "add --modulus 3 --const 2",
    "wsum --weights 1,-0.5 --bits 1 --epsilon 0.1",
    "expr x*y --var x:u1 --var y:s2 --input x=all --measure-all",
    "compare --bits 1 --op le --qasm 3",
    "qft --bits 2",
]
KEYS = ["name", "in", "out", "below", "variable", "prepared", "measured", *map(key, OPTIONS)]
VALUES = [
    *[None, True, False, 0, 1, 2, 3, -1, 0.5, 1e308, 4096, 10**30, [], {}, [[]], [1, 2], ["a=1"], {"a": 1}],
    *["", "a", "b", "out", "work", "all", "u0", "u1", "u2", "s2", "u2f9", "u1f4096", "1/3", "3", "\ud800"],
    *["2^9999", "ripple", "floor", "ccx", "line", *COMMANDS],
]


def damaged(rng, header):
    text = json.dumps(header)
    if rng.random() < 0.2:
        return mutated(rng, text)
    header = json.loads(text)
    places = [header, header["request"], header["request"], header["registers"], *header["registers"]]
    for place in rng.sample(places, rng.choice([1, 1, 2])):
        if isinstance(place, list):
            place[rng.randrange(len(place))] = rng.choice([*place, rng.choice(VALUES)])
        elif rng.random() < 0.15:
            del place[rng.choice(list(place))]
        else:
            place[rng.choice(rng.choice([list(place), KEYS]))] = rng.choice(VALUES)
    return json.dumps(header)


def test_headers():
    circuits = {request: written(request) for request in REQUESTS}

    def make_case(rng):
        request = rng.choice(REQUESTS)
        return request, damaged(rng, header_of(circuits[request]))

    def check(case):
        circuit = circuits[case[0]]
        text = circuit.replace(json.dumps(header_of(circuit)), case[1])
        for use in (qasmgen.simulate, qasmgen.verify, lambda text: diagram_of(text, "file", False)):
            with suppress(qasmgen.QasmgenError):
                use(text)
        qasmgen.stats(text)

    fuzz(make_case, check, 300)

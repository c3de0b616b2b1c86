"""From a graph to decision diagrams: each module under whichever variable order fits first."""

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from faultsheet.errors import LimitError
from faultsheet.network.budget import Budget
from faultsheet.network.diagrams.builder import MOST_NODES, Builder, signed
from faultsheet.network.diagrams.diagram import Piece
from faultsheet.network.diagrams.literals import node_of
from faultsheet.network.diagrams.ordering import INFLUENCE, RULES, Module, order_variables, width
from faultsheet.network.diagrams.rewrite import Graph

_SMALL = 12  # a module with no more variables is small under any order, and cannot overflow the stack
_EASY_NODES, _EASY_NODES_EACH = 1 << 12, 16  # an easy diagram has so many, or so many for each variable and gate
# Node limits, and how many orders may try each. The race counts nodes, not seconds, so load does not pick the winner.
_ROUNDS = ((1 << 17, 4), (1 << 19, 2), (1 << 21, 5), (MOST_NODES, 2))
_CACHE_IN_EARLY_ROUNDS = 1 << 19
_FAVOURITES_GRACE = 3  # times the limit


class _Progress(NamedTuple):
    """How many gates an order had built when it was given up, and with how many nodes."""

    gates: int
    nodes: int


def compile_modules(graph: Graph, modules: Sequence[Module], budget: Budget, most_nodes: int) -> list[Piece]:
    """Raises `LimitError` if a module fits neither the node limit nor the budget."""
    return [race(graph, batch, budget, most_nodes) for batch in batches(modules)]


def batches(modules: Sequence[Module]) -> list[list[Module]]:
    """The small modules all together, which saves starting oxidd for each; and then each other by itself."""
    small = [module for module in modules if is_small(module)]
    large = [[module] for module in modules if not is_small(module)]
    return [small, *large] if small else large


def is_small(module: Module) -> bool:
    """Whether a module's diagram is sure to be small."""
    return len(module.variables) <= (32 if len(module.gates) < 2 else _SMALL)


def race(graph: Graph, modules: Sequence[Module], budget: Budget, most_nodes: int) -> Piece:
    """Try the orders under a growing node limit: the narrowest first, and then those that got furthest.

    Most modules are easy under any order, so the first rule has a short try before the other orders are worked out.
    The narrowest order is the favourite: if it has nearly finished at the first limit, it may go on.

    Each kept gate will cost about as much as the whole diagram. So with those the first round, which is cheap, goes on
    after an order has fitted, and the smallest diagram wins.
    """

    @functools.cache
    def orders_by(rule: str) -> dict[int, list[int]]:
        return {module.node: order_variables(graph, module, rule) for module in modules}

    def width_by(rule: str) -> int:
        return sum(width(graph, module, orders_by(rule)[module.node]) for module in modules)

    def attempt(rule: str, limit: int, grace: int) -> Piece | _Progress:
        if limit == most_nodes:
            return _attempt(Builder(graph, limit, budget), modules, orders_by(rule), limit=math.inf)
        # Close to its capacity oxidd collects garbage over and over, so a round is given up well before that.
        capacity = grace * (limit + limit // 2)
        builder = Builder(graph, capacity, budget, cache=min(limit // 2, _CACHE_IN_EARLY_ROUNDS))
        return _attempt(builder, modules, orders_by(rule), limit=limit, grace=grace)

    def supervised(rule: str, limit: int, grace: int = 1) -> Piece | _Progress:
        work = functools.partial(attempt, rule, limit, grace)
        return work() if is_small(modules[0]) else budget.supervise(work)

    size = sum(len(module.variables) + len(module.gates) for module in modules)
    easy_limit = min(max(_EASY_NODES, _EASY_NODES_EACH * size), most_nodes)
    result = supervised(RULES[0], easy_limit)
    if isinstance(result, Piece):
        return result

    rules = narrowest_first(RULES, width_by)
    for earlier_rounds, (round_limit, entrants) in enumerate(_ROUNDS):
        limit = min(round_limit, most_nodes)
        if limit < easy_limit:
            continue
        finished: list[Piece] = []
        progress: dict[str, _Progress] = {}
        for rule in islice(_distinct(rules, orders_by), entrants):
            is_the_favourite = not earlier_rounds and rule == rules[0] and not graph.kept
            grace = min(_FAVOURITES_GRACE, most_nodes // limit) if is_the_favourite else 1
            result = supervised(rule, limit, grace)
            if isinstance(result, _Progress):
                progress[rule] = result
                continue
            finished.append(result)
            if earlier_rounds or not graph.kept:
                break
        if finished:
            return min(finished, key=lambda piece: len(piece.level))
        if limit == most_nodes:
            break
        furthest = sorted(progress, key=lambda rule: (-progress[rule].gates, progress[rule].nodes))
        rules = furthest + [rule for rule in rules if rule not in progress]
    raise LimitError(f"its decision diagram needs more than {most_nodes:,} nodes")


def narrowest_first(rules: Sequence[str], width_by: Callable[[str], int]) -> list[str]:
    """The order by influence is slow to work out, and does better than its width suggests, so it comes second."""
    ranked = sorted((rule for rule in rules if rule != INFLUENCE), key=width_by)
    if INFLUENCE in rules:
        ranked.insert(1, INFLUENCE)
    return ranked


def _distinct(rules: Sequence[str], orders_by: Callable[[str], dict[int, list[int]]]) -> Iterator[str]:
    """The rules that do not repeat an earlier one's orders. No order is worked out before its turn."""
    for place, rule in enumerate(rules):
        if all(orders_by(rule) != orders_by(earlier) for earlier in rules[:place]):
            yield rule


def _attempt(
    builder: Builder, modules: Sequence[Module], orders: dict[int, list[int]], limit: float, grace: int = 1
) -> Piece | _Progress:
    """The finished piece, or how far the building got before it passed `limit` nodes."""
    try:
        variables = builder.declare(orders)
        roots = []
        for module in modules:
            functions = builder.build(module, variables, limit=math.inf if is_small(module) else limit, grace=grace)
            roots.append(signed(functions[node_of(module.literal)], module.literal))
    except MemoryError:
        return _Progress(gates=builder.gates_done, nodes=builder.manager.num_inner_nodes())
    return builder.export(roots)

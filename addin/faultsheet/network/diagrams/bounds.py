"""Proven bounds for a target whose exact diagram is out of reach.

Each gate gets two small diagrams: an *inner* one that implies it, and an *outer* one that it implies. A diagram that
grows too large is trimmed, by turning its least probable parts into false (for the inner) or true (for the outer).
Trimming only ever moves the two apart, so their probabilities enclose the exact one. The size allowed grows while there
is time.
"""

import functools
from typing import NamedTuple

import numpy as np

from faultsheet.errors import LimitError
from faultsheet.network.budget import Budget
from faultsheet.network.diagrams.builder import MOST_NODES, Builder, Function
from faultsheet.network.diagrams.circuit import BOTH_WAYS, LEAF, ODD, OPPOSES, Circuit, polarities
from faultsheet.network.diagrams.compiler import is_small
from faultsheet.network.diagrams.diagram import Diagram, Piece
from faultsheet.network.diagrams.literals import TRUE, is_negated, negate, node_of
from faultsheet.network.diagrams.ordering import INFLUENCE, OUTERMOST, Module, order_variables, split
from faultsheet.network.diagrams.rewrite import Graph

_FIRST_SIZE, _GROWTH = 64, 3
_RULES = ("heaviest", "lightest", "nearest gate", INFLUENCE)
_ROUNDING = 1e-11  # the bounds are widened by this share, which covers floating-point error
_LEAST, _MOST = 0, 1


class Bounds(NamedTuple):
    """The least and the most that the target's probability can be.

    `model` is the target with its least probable ways left out, from which the lower bound comes. It `implies_target`
    unless a trimmed module can both cause the target and prevent it.
    """

    lower: float
    upper: float
    model: Diagram
    implies_target: bool


class _Pair(NamedTuple):
    inner: Function
    outer: Function


class _Enclosure(NamedTuple):
    """`chances` is (least, most) x (true, false). The `piece` has the module's inner function, then its outer one."""

    chances: np.ndarray
    piece: Piece


def bounds(circuit: Circuit, target: int, causes: np.ndarray, budget: Budget) -> Bounds:
    """Bounds on the literal's probability. Raises `LimitError` if no round ends in time."""
    rounds = _Rounds(circuit, target, causes, budget)
    size, rules = _FIRST_SIZE, list(_RULES)
    try:
        while not rounds.is_exact:
            gaps = {rule: budget.supervise(functools.partial(rounds.tighten, size, rule)) for rule in rules}
            better_half = max(1, len(rules) // 2)  # of the orders of variables, which go on to the next size
            rules = sorted(gaps, key=gaps.__getitem__)[:better_half]
            size *= _GROWTH
    except (LimitError, MemoryError):
        if OUTERMOST not in rounds.chances:
            raise LimitError(f"even bounds need more than {budget.seconds:.3g} seconds") from None
    return rounds.result()


class _Rounds:
    """The best that the rounds so far have found. `chances` is (least, most) x (true, false), by leaf and by module."""

    def __init__(self, circuit: Circuit, target: int, causes: np.ndarray, budget: Budget) -> None:
        self.graph, self.budget = Graph(circuit, [target]), budget
        self.modules = split(self.graph)
        leaves = [node for module in self.modules for node in module.variables if self.graph.ops[node] == LEAF]
        values = circuit.leaf_values(causes, np.array(leaves, int))
        self.chances = {leaf: np.array([pair, pair]) for leaf, pair in zip(leaves, values)}
        self.exact = set(leaves)
        self.best_inner: dict[int, Piece] = {}
        self.best_outer: dict[int, Piece] = {}
        self._orders: dict[tuple[int, str], list[int]] = {}

    @property
    def is_exact(self) -> bool:
        return OUTERMOST in self.exact

    def tighten(self, size: int, rule: str) -> float:
        """One round over the modules, with diagrams of about this size. Gives the gap between its own two bounds."""
        gap = 0.0
        for module in self.modules:
            if module.node in self.exact:
                continue
            order = self._order_of(module, rule)
            builder = Builder(self.graph, 1 << 14 if is_small(module) else MOST_NODES, self.budget)
            trimmer = _Trimmer(builder, order, np.array([self.chances[variable] for variable in order]), size)
            found = trimmer.enclose(module)
            self._keep_the_best(module.node, found)
            if not trimmer.has_trimmed and self.exact.issuperset(order):
                self.exact.add(module.node)
            gap = float(found.chances[_MOST, 0] - found.chances[_LEAST, 0])
        return gap

    def result(self) -> Bounds:
        """Where a module's being true prevents the target, it is its outer function that makes the target rarer."""
        graph = self.graph
        signs = polarities(graph.ops, graph.args, graph.target, reversed(graph.order))
        pieces, implies_target = [], True
        for module in self.modules:
            is_inner_module = module.node != OUTERMOST
            if is_inner_module and signs[module.node] == BOTH_WAYS and module.node not in self.exact:
                implies_target = False
            best = self.best_outer if is_inner_module and signs[module.node] == OPPOSES else self.best_inner
            pieces.append(best[module.node])
        least, most = self.chances[OUTERMOST][:, 0].tolist()
        return Bounds(
            lower=least * (1 - _ROUNDING),
            upper=min(most * (1 + _ROUNDING), 1.0),
            model=Diagram(pieces),
            implies_target=implies_target,
        )

    def _order_of(self, module: Module, rule: str) -> list[int]:
        """The same at every size, and slow to work out by some rules."""
        if (module.node, rule) not in self._orders:
            self._orders[module.node, rule] = order_variables(self.graph, module, rule)
        return self._orders[module.node, rule]

    def _keep_the_best(self, node: int, found: _Enclosure) -> None:
        before, piece = self.chances.get(node, found.chances), found.piece
        orders = {node: piece.orders[OUTERMOST]}
        if found.chances[_LEAST, 0] >= before[_LEAST, 0]:
            self.best_inner[node] = piece._replace(orders=orders, roots=piece.roots[:1])
        if found.chances[_MOST, 0] <= before[_MOST, 0]:
            self.best_outer[node] = piece._replace(orders=orders, roots=piece.roots[1:])
        least = np.maximum(found.chances[_LEAST], before[_LEAST])
        most = np.minimum(found.chances[_MOST], before[_MOST])
        self.chances[node] = np.array([least, most])


class _Trimmer:
    """Builds one module's inner and outer functions. `ranges` is variables x (least, most) x (true, false)."""

    def __init__(self, builder: Builder, order: list[int], ranges: np.ndarray, size: int) -> None:
        self.builder, self.order, self.size = builder, order, size
        self.variables = builder.declare({OUTERMOST: order})
        self.ranges = ranges.reshape(-1, 2, 2)
        self.has_trimmed = False

    def enclose(self, module: Module) -> _Enclosure:
        builder, graph = self.builder, self.builder.graph
        pairs = {node: _Pair(function, function) for node, function in self.variables.items()}

        def pair_of(literal: int) -> _Pair:
            pair = pairs[node_of(literal)]
            return _Pair(inner=~pair.outer, outer=~pair.inner) if is_negated(literal) else pair

        for gate in module.gates:
            builder.budget.check()
            inputs = [pair_of(arg) for arg in graph.args[gate]]
            if graph.ops[gate] == ODD:
                pairs[gate] = functools.reduce(self._one_but_not_both, inputs)
            else:
                pairs[gate] = _Pair(
                    inner=builder.combine(graph.ops[gate], [pair.inner for pair in inputs], trim=self._shrink),
                    outer=builder.combine(graph.ops[gate], [pair.outer for pair in inputs], trim=self._grow),
                )
        piece = builder.export(pair_of(module.literal))
        diagram = Diagram([piece])
        lower, upper = diagram.interval(self.ranges[:, _LEAST], self.ranges[:, _MOST])
        inner, outer = diagram.roots
        chances = np.array([[lower[inner], lower[negate(outer)]], [upper[outer], upper[negate(inner)]]])
        return _Enclosure(chances, piece)

    def _one_but_not_both(self, one: _Pair, other: _Pair) -> _Pair:
        return _Pair(
            inner=self._shrink((one.inner & ~other.outer) | (other.inner & ~one.outer)),
            outer=self._grow((one.outer & ~other.inner) | (other.outer & ~one.inner)),
        )

    def _grow(self, function: Function) -> Function:
        return ~self._shrink(~function)

    def _shrink(self, function: Function) -> Function:
        """A function that implies this one: it keeps the nodes through which most of the probability flows."""
        if function.node_count() <= 2 * self.size:
            return function
        self.has_trimmed = True
        diagram = Diagram([self.builder.export([function])])
        values = diagram.forward(self.ranges.mean(axis=1))
        flow = (diagram.backward(values) * values)[diagram.first :]
        kept = np.sort(np.argpartition(flow, -self.size)[-self.size :]) + diagram.first
        false = ~self.builder.true
        rebuilt = {TRUE: self.builder.true}
        columns = (kept, diagram.level[node_of(kept)], diagram.high[kept], diagram.low[kept])
        for literal, level, high, low in zip(*(column.tolist() for column in columns)):
            rebuilt[literal] = self.variables[self.order[level]].ite(rebuilt.get(high, false), rebuilt.get(low, false))
        return rebuilt.get(diagram.target, false)

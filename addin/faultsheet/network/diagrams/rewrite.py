"""Simplifying a circuit, and splitting it into independent modules (Dutuit and Rauzy 1996)."""

import copy
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from faultsheet.network.diagrams.circuit import ALL, LEAF, Circuit
from faultsheet.network.diagrams.literals import FALSE, TRUE, is_negated, literal_of, negate, node_of

_GROUP = 24  # independent inputs are grouped so many at a time, which keeps a very wide gate shallow


class _Visits(NamedTuple):
    """By node: the times of a depth-first walk's `first` and `last` visits, and the time at which it first left."""

    first: list[int]
    last: list[int]
    done: list[int]


class Graph:
    """The part of a circuit that a target and the `kept` nodes need. Kept nodes stay in it, each as a gate of its own.

    The target is given as literals that must all be true, and `target` is then the literal of their conjunction. Every
    node of the circuit keeps its number and its meaning, even one that is simplified away.

    `order` lists the gates, arguments first. A gate in `modules` shares nothing with the rest, so that the rest can
    treat it as one variable.
    """

    def __init__(self, circuit: Circuit, target: Sequence[int], kept: Collection[int] = ()) -> None:
        self.ops, self.args = circuit.copy_of_nodes()
        self.circuit_size = len(self.ops)
        self.target = self._target_of(target)
        self.kept = dict.fromkeys(kept)
        self._walk()
        self._share()
        self._walk()
        self._merge()
        self._find_modules(self._walk())
        self._group()
        self._find_modules(self._walk())

    def is_variable(self, node: int) -> bool:
        return self.ops[node] == LEAF or node in self.modules

    def with_target(self, target: Sequence[int]) -> "Graph":
        """A copy with another target. Its `order`, `roots` and `modules` are still those of this graph."""
        graph = copy.copy(self)
        graph.ops, graph.args = list(self.ops), list(self.args)
        graph.target = graph._target_of(target)
        return graph

    def _target_of(self, literals: Sequence[int]) -> int:
        if len(literals) <= 1:
            return literals[0] if literals else TRUE
        return self._add_conjunction(list(literals))

    def _add_conjunction(self, args: list[int]) -> int:
        self.ops.append(ALL)
        self.args.append(args)
        return literal_of(len(self.ops) - 1)

    def _walk(self) -> _Visits:
        """Find `roots` and `order`. On the stack, ``~node`` stands for leaving the node."""
        args = self.args
        first, last, done = [0] * len(args), [0] * len(args), [0] * len(args)
        self.order: list[int] = []
        self.roots: list[int] = []
        clock = 0
        for root in (node_of(self.target), *sorted(self.kept, reverse=True)):
            if first[root]:
                continue
            self.roots.append(root)
            stack = [root]
            while stack:
                node = stack.pop()
                clock += 1
                if node < 0:
                    done[~node] = clock
                    self.order.append(~node)
                    continue
                last[node] = clock
                if not first[node]:
                    first[node] = clock
                    if self.ops[node] != LEAF:
                        stack.append(~node)
                        stack.extend([arg >> 1 for arg in args[node] if arg > FALSE])
        return _Visits(first=first, last=last, done=done)

    def _find_modules(self, visits: _Visits) -> None:
        """A gate is a module if all visits below it fall within its own first."""
        first, last, done = visits
        self.modules: set[int] = set()
        for node in self.order:
            below = [arg >> 1 for arg in self.args[node] if arg > FALSE]
            if below:
                earliest, latest = min([first[n] for n in below]), max([last[n] for n in below])
                if first[node] < earliest and latest < done[node]:
                    self.modules.add(node)
                first[node], last[node] = min(first[node], earliest), max(last[node], latest)

    def _share(self) -> None:
        """Fold constants, skip gates with one input, and let equal gates be one."""
        same = list(range(2 * len(self.ops)))
        seen: dict[tuple[int, ...], int] = {}
        for node in self.order:
            op, args = self.ops[node], [same[arg] for arg in self.args[node]]
            if op == ALL:
                args = _without_constants(args)
            self.args[node] = args
            if node not in self.kept:
                own = literal_of(node)
                has_one_input = op == ALL and len(args) == 1
                literal = args[0] if has_one_input else seen.setdefault((op, *sorted(args)), own)
                same[own], same[negate(own)] = literal, negate(literal)
        self.target = same[self.target]

    def _merge(self) -> None:
        """Let each AND take over the inputs of an AND that feeds nothing else; likewise OR."""
        uses = Counter(arg >> 1 for node in self.order for arg in self.args[node])
        uses[node_of(self.target)] += 1
        absorbed = set()
        for node in reversed(self.order):
            if self.ops[node] != ALL or node in absorbed:
                continue
            merged, pending = [], self.args[node][::-1]
            while pending:
                arg = pending.pop()
                child = node_of(arg)
                if not is_negated(arg) and self.ops[child] == ALL and uses[child] == 1 and child not in self.kept:
                    absorbed.add(child)
                    pending.extend(reversed(self.args[child]))
                else:
                    merged.append(arg)
            self.args[node] = list(dict.fromkeys(merged))

    def _group(self) -> None:
        """Make a new module of the variables that always appear together."""
        places: dict[int, list[int]] = defaultdict(list)
        for node in self.order:
            for arg in self.args[node]:
                if arg > FALSE and self.is_variable(arg >> 1):
                    places[arg].append(node)
        together: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for arg, gates in places.items():
            if negate(arg) in places or node_of(arg) == node_of(self.target):
                continue
            if all(self.ops[gate] == ALL for gate in gates):
                together[tuple(gates)].append(arg)
        replaced: dict[int, int] = {}
        for (gate, *others), members in together.items():
            is_a_gate_already = not others and len(members) == len(self.args[gate])
            if len(members) > (_GROUP if is_a_gate_already else 1):
                replaced.update(dict.fromkeys(members, self._conjoin(members)))
        for node in self.order:
            if self.ops[node] == ALL:
                self.args[node] = list(dict.fromkeys([replaced.get(arg, arg) for arg in self.args[node]]))

    def _conjoin(self, args: list[int]) -> int:
        if len(args) > _GROUP:
            return self._conjoin([self._conjoin(args[i : i + _GROUP]) for i in range(0, len(args), _GROUP)])
        return self._add_conjunction(args)


def _without_constants(args: list[int]) -> list[int]:
    """The inputs of an AND without repeats, and with a constant only where that is the AND's value."""
    if FALSE in args:
        return [FALSE]
    return [arg for arg in dict.fromkeys(args) if arg != TRUE] or [TRUE]

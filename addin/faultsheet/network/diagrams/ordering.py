"""Variable orders. A decision diagram's size depends on its order, and no one rule suits every tree."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from faultsheet.network.diagrams.literals import FALSE, literal_of, node_of
from faultsheet.network.diagrams.rewrite import Graph

OUTERMOST = -1
INFLUENCE = "influence"
_MOST_WEIGHINGS = 2_000_000  # variables x inputs: about half a second


class Module(NamedTuple):
    """A function of variables that appear nowhere else. `gates` has arguments first.

    `node` is the gate at its top, and `starts` are the nodes from which a walk finds all the rest. The module whose
    `node` is `OUTERMOST` has the graph's target as its function, and holds the graph's other roots too.
    """

    node: int
    literal: int
    starts: list[int]
    gates: list[int]
    variables: list[int]


def split(graph: Graph) -> list[Module]:
    """The graph's modules, each after those that it uses as variables."""
    outermost = Module(OUTERMOST, graph.target, starts=[root for root in graph.roots if root], gates=[], variables=[])
    modules = [outermost]
    owner: dict[int, Module] = {}

    def place(node: int, module: Module) -> None:
        if node and node not in owner:
            owner[node] = module
            if graph.is_variable(node):
                module.variables.append(node)

    for root in graph.roots:
        place(root, outermost)
    for node in reversed(graph.order):
        module = owner[node]
        if node in graph.modules:
            inputs = [node_of(arg) for arg in graph.args[node] if arg > FALSE]
            module = Module(node, literal_of(node), starts=inputs, gates=[], variables=[])
            modules.append(module)
        module.gates.append(node)
        for arg in graph.args[node]:
            place(arg >> 1, module)
    for module in modules:
        module.gates.reverse()
    return modules[::-1]


def order_variables(graph: Graph, module: Module, rule: str) -> list[int]:
    """The module's variables in the order of one of the `RULES`, that at the top of the diagram first."""
    if len(module.gates) < 2:
        return module.variables
    if rule in _STEP_BY_STEP:
        inputs = sum(len(graph.args[gate]) for gate in module.gates)
        if inputs * len(module.variables) <= _MOST_WEIGHINGS:
            return _STEP_BY_STEP[rule](graph, module)
        rule = "lightest"
    return _depth_first(graph, module, _SORT_KEYS[rule](graph, module))


def width(graph: Graph, module: Module, order: Sequence[int]) -> int:
    """A guess at how large the diagram will be under this order, good for comparing one order with another.

    After each variable, a diagram must remember either the gates that are begun, or the finished nodes that those gates
    wait with. The width is the smaller of the two counts, summed over the variables.
    """
    finished_at = {variable: place for place, variable in enumerate(order)}
    last_used_at: dict[int, int] = {}
    change_in_begun, change_in_waiting = [0] * len(order), [0] * len(order)
    for gate in module.gates:
        inputs = [node for node in map(node_of, graph.args[gate]) if node in finished_at]
        if not inputs:  # a constant
            continue
        places = [finished_at[node] for node in inputs]
        end = finished_at[gate] = max(places)
        change_in_begun[min(places)] += 1
        change_in_begun[end] -= 1
        for node in inputs:
            last_used_at[node] = max(last_used_at.get(node, 0), end)
    for node, end in last_used_at.items():
        change_in_waiting[finished_at[node]] += 1
        change_in_waiting[end] -= 1
    return sum(map(min, accumulate(change_in_begun), accumulate(change_in_waiting)))


class _Placing:
    """An order in the making. Sets of variables are bits, in the order of the module's own list.

    A diagram has to remember each gate that is begun and not finished. So the node to take next is the *nearest*: the
    one with the fewest variables still to place, for each that is placed already.
    """

    def __init__(self, graph: Graph, module: Module) -> None:
        self.order: list[int] = []
        self._graph = graph
        self._variables = set(module.variables)
        self._supports = _supports(graph, module)
        self._unplaced = (1 << len(module.variables)) - 1

    def unfinished(self, nodes: Iterable[int]) -> list[int]:
        return [node for node in nodes if self._supports[node] & self._unplaced]

    def distance(self, node: int) -> float:
        support = self._supports[node]
        to_place = (support & self._unplaced).bit_count()
        placed = support.bit_count() - to_place
        return to_place / (1 + placed)

    def finish(self, nodes: list[int]) -> None:
        """Place the rest of the variables that these nodes depend on: depth first, always into the nearest input."""
        choices = [nodes]
        while choices:
            choices[-1] = self.unfinished(choices[-1])
            if not choices[-1]:
                choices.pop()
                continue
            node = min(choices[-1], key=self.distance)
            if node in self._variables:
                self.order.append(node)
                self._unplaced -= self._supports[node]
            else:
                choices.append([node_of(arg) for arg in self._graph.args[node]])


def _by_nearest_input(graph: Graph, module: Module) -> list[int]:
    """One branch after another. It suits trains of equipment that share a few supplies."""
    placing = _Placing(graph, module)
    placing.finish(module.starts)
    return placing.order


def _by_nearest_gate(graph: Graph, module: Module) -> list[int]:
    """Always the nearest gate, wherever it stands. It suits a tree whose branches reuse each other's gates."""
    placing, gates = _Placing(graph, module), module.gates
    while gates := placing.unfinished(gates):
        placing.finish([min(gates, key=placing.distance)])
    placing.finish(module.starts)  # the outermost module may have variables that feed no gate
    return placing.order


def _by_influence(graph: Graph, module: Module) -> list[int]:
    """Dynamic weight assignment (Minato, Ishiura and Yajima 1990).

    A weight of 1 flows down from the top, and each gate shares what it gets equally among its inputs. The variable that
    gets most comes next. It is then taken out of the tree, so that its neighbours get more, and the flow is repeated.
    """
    inputs = {gate: [node_of(arg) for arg in graph.args[gate] if arg > FALSE] for gate in reversed(module.gates)}
    consumers: dict[int, list[int]] = {node: [] for node in (*module.variables, *module.gates)}
    for gate, nodes in inputs.items():
        for node in nodes:
            consumers[node].append(gate)

    tops = module.starts if module.node == OUTERMOST else [module.node]
    order, remaining = [], sorted(module.variables)
    while remaining:
        weight = dict.fromkeys(consumers, 0.0) | dict.fromkeys(tops, 1.0)
        for gate, nodes in inputs.items():
            if nodes:
                share = weight[gate] / len(nodes)
                for node in nodes:
                    weight[node] += share
        order.append(max(remaining, key=weight.__getitem__))
        remaining.remove(order[-1])
        emptied = [order[-1]]
        for node in emptied:
            for gate in consumers.pop(node):
                inputs[gate].remove(node)
                if not inputs[gate]:
                    del inputs[gate]
                    emptied.append(gate)
    return order


def _depth_first(graph: Graph, module: Module, key: Callable[[int], int]) -> list[int]:
    """The module's variables as a depth-first walk meets them, taking each gate's inputs in the order of `key`."""
    starts = module.starts if module.node == OUTERMOST else sorted(module.starts, key=key)
    variables = set(module.variables)
    order, seen, stack = [], {0}, starts[::-1]
    while stack:
        node = stack.pop()
        if node not in seen:
            seen.add(node)
            if node in variables:
                order.append(node)
            else:
                stack += sorted([arg >> 1 for arg in graph.args[node]], key=key)[::-1]
    return order


def _fold(graph: Graph, module: Module, leaves: Sequence[int], join: Callable[[list[int]], int]) -> dict[int, int]:
    """A number for each node: the given ones for the variables, and for a gate the `join` of its inputs' numbers."""
    values = {0: 0, **dict(zip(module.variables, leaves))}
    for gate in module.gates:
        values[gate] = join([values[arg >> 1] for arg in graph.args[gate]])
    return values


def _lightest(graph: Graph, module: Module) -> Callable[[int], int]:
    """Fewest leaves first, counting a shared leaf each time."""
    return _fold(graph, module, [1] * len(module.variables), sum).__getitem__


def _heaviest(graph: Graph, module: Module) -> Callable[[int], int]:
    weight = _lightest(graph, module)
    return lambda node: -weight(node)


def _union(sets: list[int]) -> int:
    result = 0
    for members in sets:
        result |= members
    return result


def _supports(graph: Graph, module: Module) -> dict[int, int]:
    """The variables that each node depends on, as bits."""
    return _fold(graph, module, [1 << i for i in range(len(module.variables))], _union)


def _widest(graph: Graph, module: Module) -> Callable[[int], int]:
    """Most distinct variables first."""
    support = _supports(graph, module)
    return lambda node: -support[node].bit_count()


_SORT_KEYS: dict[str, Callable[[Graph, Module], Callable[[int], int]]] = {
    "lightest": _lightest,
    "widest": _widest,
    "heaviest": _heaviest,
    "written": lambda graph, module: lambda node: 0,
}
# These choose afresh after each variable, which takes too long on a very large module.
_STEP_BY_STEP: dict[str, Callable[[Graph, Module], list[int]]] = {
    "nearest input": _by_nearest_input,
    "nearest gate": _by_nearest_gate,
    INFLUENCE: _by_influence,
}
RULES = ("lightest", "nearest input", "nearest gate", INFLUENCE, "written", "widest", "heaviest")

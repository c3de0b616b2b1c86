"""Building decision diagrams in oxidd, and copying them out as arrays."""

import math
from collections.abc import Callable, Mapping, Sequence

from faultsheet.network.budget import Budget
from faultsheet.network.diagrams import dddmp
from faultsheet.network.diagrams.circuit import ALL, ODD
from faultsheet.network.diagrams.diagram import Piece
from faultsheet.network.diagrams.library import BCDDFunction, BCDDManager
from faultsheet.network.diagrams.literals import is_negated, node_of
from faultsheet.network.diagrams.ordering import Module
from faultsheet.network.diagrams.rewrite import Graph

Function = BCDDFunction
MOST_NODES = 32_000_000  # while building: about 1 GB
_MOST_CACHED = 1 << 22
_COUNTED_EXACTLY = 200_000
_NEARLY_DONE = 0.96  # of a module's gates


class Builder:
    """One oxidd manager. Operations raise `MemoryError` past its capacity, and `LimitError` past the budget."""

    def __init__(self, graph: Graph, capacity: int, budget: Budget, cache: int = _MOST_CACHED) -> None:
        """`cache` is how many results of operations to remember. Clearing room for them takes time."""
        self.graph = graph
        self.budget = budget
        self.capacity = capacity
        self.manager = BCDDManager(capacity, min(capacity, cache, _MOST_CACHED), 1)
        self.true = self.manager.true()
        self.orders: dict[int, list[int]] = {}
        self.gates_done = 0

    def declare(self, orders: Mapping[int, list[int]]) -> dict[int, Function]:
        """Create the variables of each module, in order, and return them by graph node."""
        self.orders = dict(orders)
        variables = [variable for order in orders.values() for variable in order]
        self.manager.add_vars(len(variables))
        return {0: self.true} | {variable: self.manager.var(i) for i, variable in enumerate(variables)}

    def build(
        self,
        module: Module,
        variables: Mapping[int, Function],
        keep: bool = False,
        limit: float = math.inf,
        grace: int = 1,
    ) -> dict[int, Function]:
        """The functions of the module's variables and gates. Unless `keep`, each is dropped after its last use.

        Raises `MemoryError` once there are more than `limit` nodes, and gates still to build. For the last few gates,
        the limit is `grace` times as high.
        """
        # oxidd's quick count of its nodes lags by tens of thousands.
        count = self.manager.num_inner_nodes if limit < _COUNTED_EXACTLY else self.manager.approx_num_inner_nodes
        functions = {node: variables[node] for node in (0, *module.variables)}
        last_use = {arg >> 1: gate for gate in module.gates for arg in self.graph.args[gate]}
        last_use[node_of(module.literal)] = last_use[0] = -1
        for built, gate in enumerate(module.gates, start=1):
            functions[gate] = self.gate(gate, functions.__getitem__)
            self.gates_done += 1
            is_nearly_done = built >= _NEARLY_DONE * len(module.gates)
            if gate != module.gates[-1] and count() > (grace * limit if is_nearly_done else limit):
                raise MemoryError
            if not keep:
                for arg in self.graph.args[gate]:
                    if last_use[arg >> 1] == gate:
                        functions.pop(arg >> 1, None)
        return functions

    def gate(self, gate: int, function_of: Callable[[int], Function]) -> Function:
        """A gate's function, from those of its inputs."""
        args = [signed(function_of(arg >> 1), arg) for arg in self.graph.args[gate]]
        return self.combine(self.graph.ops[gate], args)

    def combine(self, op: int, args: list[Function], trim: Callable[[Function], Function] = lambda f: f) -> Function:
        """Apply a circuit operation. Deep arguments go first, so that each step only adds nodes on top."""
        if len(args) > 2:
            args = sorted(args, key=lambda f: -(f.node_level() or 0))
        if op in (ALL, ODD):
            if not args:
                return self.true if op == ALL else ~self.true
            result = args[0]
            for arg in args[1:]:
                self.budget.check()
                result = trim(result & arg if op == ALL else result ^ arg)
            return result
        at_least = [self.true] + [~self.true] * op  # by count; a count that can no longer reach `op` is not updated
        for seen, arg in enumerate(args, 1):
            for count in range(min(seen, op), max(0, op - 1 - len(args) + seen), -1):
                self.budget.check()
                at_least[count] = trim(at_least[count] | (arg & at_least[count - 1]))
        return at_least[op]

    def export(self, functions: Sequence[Function]) -> Piece:
        """Copy functions out as arrays. Raises `LimitError` if they have too many nodes."""
        return dddmp.export(self.manager, functions, self.orders)


def signed(function: Function, literal: int) -> Function:
    """A literal's function, from that of its node."""
    return ~function if is_negated(literal) else function

"""Putting questions to the engines: which engine, in what batches, and what stands in where none can cope."""

import contextlib
import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from faultsheet.analysis.averaging import Instants, average_over
from faultsheet.analysis.engines import DIAGRAMS, JUNCTION, PGMPY, EngineCache
from faultsheet.analysis.observed_causes import Fixed, against_true_priors, fix_observed_causes
from faultsheet.errors import LimitError, TimeLimitError
from faultsheet.network import engine
from faultsheet.network.budget import Budget
from faultsheet.network.diagrams.engine import DiagramEngine
from faultsheet.network.engine import Solution, Solutions, Wanted, side_by_side, unknown_figures
from faultsheet.network.model import Gate, Network, Ref

T = TypeVar("T")

_FIGURES_AT_ONCE = 1_000_000  # nodes x cases
_STEPS_A_SECOND = 250_000  # for each piece of exact work that an estimate can stand in for
_ENTRIES_A_STEP = 40  # a junction tree handles about so many entries in the time of one step
_SMALL_JUNCTION_TREE = 1_000_000  # entries: about as long for each case as opening a module takes
_EASY_FOR_DIAGRAMS = 1_000_000  # gates x the rows of the largest module
_HOPELESS_FOR_DIAGRAMS = 25  # that product, over the steps allowed


class _Question(NamedTuple):
    """The `nodes` given the `target`, in each of some cases. A case is a cycle of instants, or a single instant."""

    cases: Sequence[Instants]
    target: tuple[Ref, ...]
    nodes: Sequence[Ref]
    wanted: Wanted
    seconds: float
    may_estimate: bool

    def budget(self) -> Budget:
        """A fresh one. Exact work that has a stand-in is not allowed to use all the time."""
        return Budget(self.seconds, steps=self.seconds * _STEPS_A_SECOND if self.may_estimate else math.inf)


class Solver:
    """`used` names the engines whose answers were taken.

    With `instants`, every solution is an average over them, and `causes` holds each cause's own average.
    """

    def __init__(
        self,
        network: Network,
        causes: np.ndarray,
        choice: str = "auto",
        instants: Instants | None = None,
        cache: EngineCache | None = None,
    ) -> None:
        self.network, self.causes, self.choice, self.instants = network, causes, choice, instants
        self.engines = (cache or EngineCache()).engines_for(network)
        self.used: dict[str, None] = {}
        self.candidates = self.engines.suited() if choice == "auto" else [choice]
        self._cycle = instants or Instants(causes=causes[:, None], weights=np.ones(1))

    @property
    def diagrams(self) -> DiagramEngine:
        """Cut sets, bounds and sampling need diagrams, whichever engine gives the posteriors."""
        return self.engines.diagrams

    def with_gates(self, gates: Mapping[str, Gate]) -> "Solver":
        """A solver for this network with some further gates."""
        network = replace(self.network, gates={**self.network.gates, **gates})
        return Solver(network, self.causes, self.choice, self.instants, self.engines.with_further_gates)

    def remember(self, question: Hashable, answer: Callable[[], T]) -> T:
        """The answer that this question got before, with the same network and probabilities; or else a new one."""
        found: T = self.engines.answers.get((self.choice, self._probabilities, question), answer)
        return found

    def fix(self, evidence: Sequence[Ref]) -> Fixed:
        """Turn the evidence on causes into probabilities. pgmpy gets it all as it is, and so checks this too."""
        if self.choice == PGMPY:
            return Fixed(instants=self._cycle, chance=1.0, rest=tuple(evidence))
        return fix_observed_causes(self.network, self._cycle, evidence)

    def solve(
        self,
        target: Sequence[Ref],
        nodes: Sequence[Ref],
        seconds: float,
        forced: bool = False,
        may_estimate: bool = False,
    ) -> Solution:
        """The nodes against the conjunction `target`. Each engine that is tried gets the time.

        `forced` asks also for the target with each node forced. A node that does not fit is missing, unless
        `may_estimate`. Raises `LimitError` if even the target's probability is out of reach.
        """

        def answer() -> tuple[Solution, dict[str, None], list[str]]:
            wanted = Wanted.IMPORTANCE if forced else Wanted.ROV
            question = _Question([self._cycle], tuple(target), nodes, wanted, seconds, may_estimate)
            found = self._answer(question) if forced else self._answer_with_causes_fixed(question)
            return found.case(0), dict(self.used), self.candidates

        solution, used, self.candidates = self.remember(
            (tuple(target), tuple(nodes), seconds, forced, may_estimate, tuple(self.used)), answer
        )
        self.used |= used
        return solution

    def posteriors(
        self, scenarios: Sequence[Fixed], nodes: Sequence[Ref], seconds: float, may_estimate: bool = False
    ) -> Solutions:
        """The probability of each scenario's evidence and the nodes' posteriors, in one batch.

        All must have the same `rest`, unless the solver `takes_any_evidence_together`.
        """
        cases, targets = [fixed.instants for fixed in scenarios], [fixed.rest for fixed in scenarios]
        if len(set(map(frozenset, targets))) == 1:
            found = self._answer(_Question(cases, targets[0], nodes, Wanted.POSTERIORS, seconds, may_estimate))
        else:
            causes = np.hstack([case.causes for case in cases])
            found = self.engines.junction.posteriors_given_each(causes, targets, nodes, Budget(seconds))
            self.used[JUNCTION] = None
        return found._replace(probability=found.probability * [fixed.chance for fixed in scenarios])

    def takes_any_evidence_together(self, seconds: float) -> bool:
        """Evidence on a gate or a table node needs a diagram of its own, but a small junction tree serves for all."""
        if self.instants or JUNCTION not in self.candidates:
            return False
        try:
            return self.engines.junction.whole_entries(Budget(seconds)) <= _SMALL_JUNCTION_TREE
        except LimitError:
            return False

    @cached_property
    def _probabilities(self) -> Hashable:
        return self._cycle.causes.tobytes(), self._cycle.weights.tobytes()

    def _answer_with_causes_fixed(self, question: _Question) -> Solutions:
        fixed = self.fix(question.target)
        if fixed.rest == question.target:
            return self._answer(question)
        found = self._answer(question._replace(cases=[fixed.instants], target=fixed.rest))
        if question.nodes:
            before = self._answer(question._replace(target=(), wanted=Wanted.POSTERIORS))
            against_true_priors(found.figures[..., 0], priors=before.figures[engine.PRIOR, :, 0])
        if not fixed.chance:
            found.figures[[engine.POSTERIOR, engine.ROV]] = np.nan
        return found._replace(probability=found.probability * fixed.chance)

    def _answer(self, question: _Question) -> Solutions:
        """The first engine that can answer does. Any later one is asked only for what is still missing."""
        found: Solutions | None = None
        errors: list[LimitError] = []
        for name in self._engines_for(question):
            rows = _incomplete(found, question, self.network) if found else np.arange(len(question.nodes))
            if found and not len(rows):
                break
            remaining = question._replace(nodes=[question.nodes[row] for row in rows.tolist()]) if found else question
            try:
                if found and name == JUNCTION and not self._junction_is_quick(remaining):
                    continue
                more = self._ask(name, remaining)
            except LimitError as error:
                errors.append(error)
                continue
            if not found or more.solved.any():
                self.used[name] = None
            if len(self.used) == 1 and errors and name in self.candidates:  # those before it failed at the outset
                self.candidates = self.candidates[self.candidates.index(name) :]
            found = found.filled_with(more, rows) if found else more
        if found is None and errors:
            failure = TimeLimitError if any(isinstance(error, TimeLimitError) for error in errors) else LimitError
            raise failure(", and ".join(dict.fromkeys(map(str, errors))))
        found = found or self._target_alone(question)
        if question.may_estimate and DIAGRAMS in self.candidates and not found.solved.all():
            with contextlib.suppress(LimitError):
                self._estimate_the_rest(found, question)
        return found

    def _engines_for(self, question: _Question) -> list[str]:
        """The gates of a tangled tree each need a large diagram of their own, but all share one junction tree."""
        gates = sum(ref.node in self.network.gates for ref in question.nodes)
        if self.candidates[0] != DIAGRAMS or gates < 2 or not question.target:
            return self.candidates
        try:
            work = gates * self.diagrams.largest_module(question.target, question.budget())
        except LimitError:
            if len(self.candidates) == 1:
                raise
            return self.candidates[1:]
        if work > _EASY_FOR_DIAGRAMS and JUNCTION in self.candidates and self._junction_is_quick(question):
            return [JUNCTION, DIAGRAMS]
        return [] if work > _HOPELESS_FOR_DIAGRAMS * question.budget().steps else self.candidates

    def _junction_is_quick(self, question: _Question) -> bool:
        try:
            entries = self.engines.junction.entries(question.target, question.nodes, question.budget())
        except LimitError:
            return False
        instants = sum(len(case.weights) for case in question.cases)
        return entries * instants <= question.seconds * _STEPS_A_SECOND * _ENTRIES_A_STEP

    def _ask(self, name: str, question: _Question) -> Solutions:
        """One engine's answer, with as many cases or instants at a time as memory allows."""
        chosen, budget = self.engines.named(name), question.budget()
        at_once = max(1, _FIGURES_AT_ONCE // (1 + len(question.nodes)))

        def solve(causes: np.ndarray) -> Solutions:
            budget.check()
            return chosen.solve_cases(causes, question.target, question.nodes, budget, question.wanted)

        if self.instants:
            return side_by_side([average_over(case, solve, at_once) for case in question.cases])
        causes = np.hstack([case.causes for case in question.cases])
        return side_by_side([solve(causes[:, start : start + at_once]) for start in range(0, causes.shape[1], at_once)])

    def _target_alone(self, question: _Question) -> Solutions:
        """Where the nodes' posteriors are beyond hope. Their priors need far less, and may still fit."""
        probability = self._ask(DIAGRAMS, question._replace(nodes=())).probability
        figures = unknown_figures(len(question.nodes), len(question.cases))
        budget = question.budget()
        if (
            question.wanted > Wanted.POSTERIORS
            and self.diagrams.largest_module(question.target, budget) <= budget.steps
        ):
            with contextlib.suppress(LimitError):
                before = self._ask(DIAGRAMS, question._replace(target=(), wanted=Wanted.POSTERIORS))
                figures[engine.PRIOR] = before.figures[engine.PRIOR]
        return Solutions(probability, question.nodes, figures, solved=np.zeros(len(question.nodes), bool))

    def _estimate_the_rest(self, found: Solutions, question: _Question) -> None:
        """Give each unsolved node a posterior by sampling. It gets no RoV: dividing by a tiny prior would mislead."""
        from faultsheet.network.diagrams.sampling import estimate_posteriors

        rows, budget, circuit = np.flatnonzero(~found.solved).tolist(), question.budget(), self.diagrams.circuit
        literals = [circuit.literal(question.nodes[row]) for row in rows]
        _, diagram = self.diagrams.compile(question.target, budget)
        for index, case in enumerate(question.cases):
            if found.probability[index] > 0:
                estimates = estimate_posteriors(circuit, diagram, case.causes, case.weights, literals, budget)
                found.figures[engine.POSTERIOR, rows, index] = estimates.posteriors
                found.figures[engine.POSTERIOR_ERROR, rows, index] = estimates.errors
        for row in rows:
            if question.nodes[row] in question.target:  # it holds in every draw, and that is no accident
                found.figures[engine.POSTERIOR_ERROR, row] = 0
        found.solved[rows] = True


def _incomplete(found: Solutions, question: _Question, network: Network) -> np.ndarray:
    """The places of the nodes that lack something that was asked for."""
    lacking = ~found.solved
    if question.wanted == Wanted.IMPORTANCE:
        can_be_forced = np.array([ref.node not in network.tables for ref in question.nodes], bool)
        lacking |= can_be_forced & np.isnan(found.figures[engine.BIRNBAUM, :, 0])
    return np.flatnonzero(lacking)

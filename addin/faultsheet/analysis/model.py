"""A study made ready to solve: what every step of the pipeline starts from."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from faultsheet.analysis.averaging import Instants
from faultsheet.analysis.cases import cases_of, causes_at, cycle_of
from faultsheet.analysis.consequences import Consequence, consequences_of
from faultsheet.analysis.cycle import Cycle
from faultsheet.analysis.engines import EngineCache
from faultsheet.analysis.fatalities import Harm, harm_of
from faultsheet.analysis.initiators import MOMENT, ONE_INITIATOR, one_at_a_time, per_year
from faultsheet.analysis.priors import Priors, elicit
from faultsheet.analysis.risk_gate import RiskGate
from faultsheet.analysis.solver import Solver
from faultsheet.analysis.study import Observation, Study
from faultsheet.network.engine import ratio
from faultsheet.network.model import Ref

Progress = Callable[[str], None]
_LATER_PARTS = 5  # each part after the top event and the basic events gets the budget divided by this


@dataclass(frozen=True, repr=False, eq=False)
class Model:
    """`seconds` is the budget for the top event and the basic events. `progress` is told of each slow step.

    The `solver` gives probabilities, averaged over the proof tests' `cycle`. In a study with initiators they are
    probabilities within a moment (see `initiators`), which `figure` and `chance_of_evidence` turn into the user's
    units. `harm` has each outcome's lethality and fatalities: every step takes them from here.
    """

    study: Study
    priors: Priors
    cycle: Cycle
    consequences: Mapping[str, Consequence]
    harm: Mapping[str, Harm]
    risk_gate: RiskGate
    solver: Solver
    engine: str
    seconds: float
    progress: Progress

    @property
    def part_seconds(self) -> float:
        """The budget for each later part."""
        return self.seconds / _LATER_PARTS

    @cached_property
    def top(self) -> tuple[Ref, ...]:
        """The top event as a target for the solver; empty if the study has none."""
        return (self.study.top,) if self.study.top else ()

    @cached_property
    def evidence(self) -> tuple[Ref, ...]:
        """What the posteriors are given: the main evidence, or else the top event."""
        return tuple(observation.ref for observation in self.study.evidence) or self.top

    def observed(self, evidence: Sequence[Observation]) -> tuple[Observation, ...]:
        """The evidence as the solver must be given it: in a study with initiators, one of them has occurred."""
        if self.study.initiators:
            return (*evidence, Observation(ONE_INITIATOR))
        return tuple(evidence)

    @cached_property
    def total_frequency(self) -> float:
        """Of all the initiators together, per year."""
        return math.fsum(self.priors.values[self.study.initiator_rows])

    def figure(self, probability: float) -> float:
        """The solver's probability of the top event or an outcome, as a frequency if the study has initiators."""
        return per_year(probability) if self.study.initiators else probability

    @property
    def per_probability(self) -> float:
        """What turns many of the solver's probabilities into figures at once."""
        return 1 / MOMENT if self.study.initiators else 1.0

    @property
    def risk_per_probability(self) -> float:
        """What turns the probability of the `risk_gate` into the total risk."""
        return self.per_probability / self.risk_gate.link_per_fatality

    def chance_of_evidence(self, probability: float) -> float:
        """The solver's probability of some evidence; in a study with initiators, given that one of them occurs."""
        if self.study.initiators:
            return min(ratio(probability / MOMENT, self.total_frequency), 1.0)
        return probability

    @cached_property
    def event_refs(self) -> list[Ref]:
        """The basic events, and each common-cause group's shared event."""
        return [Ref(name) for name in self.study.network.causes]

    @cached_property
    def gate_refs(self) -> list[Ref]:
        return [Ref(name) for name in self.study.network.gates]

    @cached_property
    def state_refs(self) -> list[Ref]:
        """Each state of each table node."""
        return [Ref(name, state) for name, table in self.study.network.tables.items() for state in table.states]

    @cached_property
    def outcome_refs(self) -> list[Ref]:
        return [Ref(outcome.name) for outcome in self.study.outcomes]


def prepare(
    study: Study, engine: str, seconds: float, progress: Progress = lambda step: None, cache: EngineCache | None = None
) -> Model:
    """Find each event's prior, and set a solver up for the network with its outcomes."""
    priors = elicit(study)
    case = cases_of(study, priors.values[:, None])
    cycle = cycle_of(study, case)
    causes = causes_at(study, case, cycle.times)[:, 0]
    consequences = consequences_of(study)
    harm = {
        outcome.name: harm_of(outcome, consequences.get(outcome.name), study.settings.heat_probit)
        for outcome in study.outcomes
    }
    risk_gate = RiskGate({name: each.fatalities for name, each in harm.items()})

    network = study.full_network
    helpers = one_at_a_time(study) | risk_gate.gates()
    if helpers:
        network = replace(network, gates={**network.gates, **helpers})
    instants = Instants(causes=causes, weights=cycle.weights) if study.tested_rows else None
    solver = Solver(network, causes @ cycle.weights, engine, instants, cache)
    return Model(
        study=study,
        priors=priors,
        cycle=cycle,
        consequences=consequences,
        harm=harm,
        risk_gate=risk_gate,
        solver=solver,
        engine=engine,
        seconds=seconds,
        progress=progress,
    )

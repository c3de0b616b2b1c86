"""The sheets that refer to the events and the network, in the order in which they are read.

To add a sheet, declare it in `schema`, write a step for it in a module of its own, and list the step in `STEPS`.
"""

from collections.abc import Callable

from faultsheet.analysis.study import Study
from faultsheet.reading import schema
from faultsheet.reading.about import read_about
from faultsheet.reading.context import Context
from faultsheet.reading.outcomes import read_evidence_sheet, read_outcomes
from faultsheet.reading.reasons import read_reasons
from faultsheet.reading.reviews import read_checks, read_ratings
from faultsheet.reading.safeguards import read_safeguards


def _read_releases(context: Context, study: Study) -> Study:
    """The table of substances is loaded only for a workbook that may need it."""
    layouts = (schema.RELEASES, schema.WEATHER, schema.SUBSTANCES)
    if not any(layout.sheet in context.sheets.names for layout in layouts):
        return study
    from faultsheet.reading.releases import read_releases

    return read_releases(context, study)


# A step reads one sheet, logs what is wrong with it, and returns the study with that sheet's part added.
Step = Callable[[Context, Study], Study]
STEPS: tuple[Step, ...] = (
    _read_releases,
    read_outcomes,
    read_safeguards,
    read_evidence_sheet,
    read_ratings,
    read_checks,
    read_reasons,
    read_about,
)

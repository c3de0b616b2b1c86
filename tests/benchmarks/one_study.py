"""The LPG study, by the command line and by the button."""

import contextlib
import gc

import openpyxl
from measuring import FAULTSHEET, call, header, milliseconds, process, row

import faultsheet
from faultsheet.cells.grid import Limits
from faultsheet.hosts.garbage import collect_seldom
from faultsheet.hosts.messages import recompute
from faultsheet.reading import schema
from support.machine import LPG

_AN_OPINION = 3  # a column of Events


def figures(folder):
    of_the_study = [sheet for sheet in openpyxl.load_workbook(LPG) if sheet.title in schema.BY_SHEET]
    sheets = {sheet.title: {"rows": [list(cells) for cells in sheet.values]} for sheet in of_the_study}
    yield "The LPG study, 53 events: `run`", process(*FAULTSHEET, "run", LPG, "-o", folder / "results.xlsx", repeats=9)
    rows = iter(sheets["Events"]["rows"][1:])

    def edit_and_recompute():
        """No study comes twice, so no figure is answered from memory."""
        event = next(rows)
        event[_AN_OPINION] = "H" if event[_AN_OPINION] != "H" else "L"
        assert recompute({"names": list(sheets), "sheets": sheets}, Limits())["ok"]

    with as_in_a_host():
        seconds = call(edit_and_recompute, 25)
    yield "Its Recompute after an edit, from cells to laid-out sheets", milliseconds(seconds)


@contextlib.contextmanager
def as_in_a_host():
    """Garbage is collected as in the Python behind Excel, Calc and the service. Later benchmarks get the usual way."""
    usual = gc.get_threshold()
    collect_seldom()
    yield
    gc.unfreeze()
    gc.set_threshold(*usual)


def main(folder):
    header("Work", "Median")
    for figure in figures(folder):
        row(*figure)
    files = ("-o", folder / "results.xlsx", "--report", folder / "report.html")
    row("`run --report`", process(*FAULTSHEET, "run", LPG, *files, repeats=5))
    study = faultsheet.load(LPG)
    seconds = call(lambda: faultsheet.analyse(study, uncertainty=True))
    row("Analysis with 10,000 samples, in process", f"{seconds:.2f} s")

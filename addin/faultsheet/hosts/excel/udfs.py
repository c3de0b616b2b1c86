"""The module that xlwings serves to Excel on Windows: one function for each declared one, and one for the buttons."""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings

from faultsheet.cells.grid import Cell, ErrorValue, Grid, to_cell
from faultsheet.formulas import FUNCTIONS, Function, call
from faultsheet.hosts.excel.vba_text import ERROR_MARK, ERROR_NUMBERS
from faultsheet.hosts.garbage import collect_seldom
from faultsheet.hosts.pipe import reply_to

_COM_ERROR = -2146828288  # COM passes Excel's error n as this plus n; xlwings names only the older errors
_CODES = {_COM_ERROR + number: code for code, number in ERROR_NUMBERS.items()}


def _from_excel(value: Any) -> Cell:
    """Excel's numbers always arrive as floats, so an integer is an error."""
    return ErrorValue(_CODES.get(value, "#VALUE!")) if type(value) is int else to_cell(value)


def _to_excel(cell: Cell) -> Any:
    """xlwings cannot return an error value. Our VBA turns the marked text into one."""
    return ERROR_MARK + cell.code if isinstance(cell, ErrorValue) else cell


def _argument(rows: Any) -> Grid | None:
    if rows is None:
        return None
    return [[_from_excel(cell) for cell in row] for row in rows]


def _signature(function: Function) -> inspect.Signature:
    parameters = []
    for index, argument in enumerate(function.arguments):
        default = None if function.can_omit(index) else inspect.Parameter.empty
        parameters.append(inspect.Parameter(argument.name, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=default))
    return inspect.Signature(parameters)


def _udf(function: Function) -> Callable[..., Any]:
    def udf(*arguments: Any) -> Any:
        result = call(function.name, [_argument(rows) for rows in arguments])
        return [[_to_excel(cell) for cell in row] for row in result]

    vars(udf)["__signature__"] = _signature(function)
    udf.__annotations__ = {}  # xlwings would take annotations for converters
    udf.__name__ = function.name
    udf.__doc__ = function.help
    decorated: Callable[..., Any] = xlwings.func(udf, category="Faultsheet")
    for argument in function.arguments:
        decorated = xlwings.arg(argument.name, doc=argument.help, ndim=2, err_to_str=True)(decorated)
    return decorated


def send(route: str, request: str) -> str:
    return reply_to(route, request)


send.__annotations__ = {}
send = xlwings.func(send)
globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})
collect_seldom()

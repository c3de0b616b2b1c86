"""Answering a host over standard input and output: one line of JSON for each request and each reply."""

import json
import sys

from faultsheet.cells.grid import Limits
from faultsheet.errors import FaultsheetError, Problem, errors_json
from faultsheet.hosts.garbage import collect_seldom
from faultsheet.hosts.messages import ROUTES


def reply_to(route: str, text: str) -> str:
    """A failure is a reply too, in the service's form, so that a host has one way to read it."""
    try:
        return json.dumps(ROUTES[route](json.loads(text), Limits()), allow_nan=False)
    except FaultsheetError as error:
        return json.dumps(errors_json(error.problems))
    except Exception as error:  # the host must hear of it, and keep its Python
        return json.dumps(errors_json([Problem("", f"Faultsheet failed: {error!r}. Please report this.")]))


def main() -> None:
    """Each line is a route, a space and the request."""
    replies, sys.stdout = sys.stdout, sys.stderr
    collect_seldom()
    for line in sys.stdin:
        route, _, text = line.partition(" ")
        replies.write(reply_to(route, text) + "\n")
        replies.flush()


if __name__ == "__main__":
    main()

"""The warning that names the shared events."""

from support.studies import results, tree


def test_equally_important_events_are_named_in_order_whatever_the_rounding():
    alike = {f"S{number}": 0.013 for number in range(1, 10)}
    gates = [
        ("SUPPLY", "OR", ", ".join(alike)),
        ("LEFT", "OR", "SUPPLY, A"),
        ("RIGHT", "OR", "SUPPLY, B"),
        ("TOP", "AND", "LEFT, RIGHT"),
    ]
    found = results(tree(alike | {"A": 0.01, "B": 0.02}, gates))
    assert "SUPPLY (S1, S2, S3, S4 and 5 more)" in found["warnings"][0]

import csv
import io

import pytest

from isbd_marc.escaping import csv_cell, csv_rows, terminal_text


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Marées d'hiver\u00a0: \u200fשלום", "Marées d'hiver\u00a0: \u200fשלום"),
        ("\x1b[2Jgone", r"\x1b[2Jgone"),
        ("\x9b2J", r"\x9b2J"),
        ("one\r\ntwo", r"one\r\ntwo"),
        ("\u202edesrever", r"\u202edesrever"),
        ("half \udc80", r"half \udc80"),
    ],
)
def test_a_terminal_is_given_only_text(text, shown):
    assert terminal_text(text) == shown


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "\tx", "\rx", "  =1+1", "＝1+1"])
def test_a_cell_is_never_a_formula(text):
    assert csv_cell(text) == "'" + text


def test_rows_read_back():
    data = csv_rows([('a "b", c\nd', None, 3, "1+1=2", "\0é")])
    assert list(csv.reader(io.StringIO(data.decode()))) == [['a "b", c\nd', "", "3", "1+1=2", r"\x00é"]]

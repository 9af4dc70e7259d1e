import pytest

from isbd_marc.record import Field, Record


@pytest.mark.parametrize("line", ["=245  1\\$aCosts {dollar}5 \\ more$cRoe.", "=008  ab\\\\c"])
def test_a_line_reads_back(line):
    assert Field.from_line(line).line() == line


def test_subfields_are_found_by_code():
    field = Field.from_line("=880  \\1$6264-01/(N$aOne$aTwo$c1999")
    assert (field.stands_for, field.get("a"), field.get("b")) == ("264", "One", "")
    assert field.values("ac") == ["One", "Two", "1999"]
    assert field.body[slice(*field.span("c"))] == "1999"


def test_a_new_field_goes_in_tag_order_whatever_local_fields_do():
    record = Record.from_lines(["=001  x", "=999  \\\\$ax", "=300  \\\\$ax", "=650  \\0$ax", "=049  \\\\$ax"])
    added = record.with_added(Field.from_line("=336  \\\\$atext"))
    assert added.tags == ["001", "999", "300", "336", "650", "049"]

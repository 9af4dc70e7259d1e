"""The gates of the rules on areas 3 and 5 save time, and must hide nothing."""

from itertools import product

import pytest
from support import make

from isbd_marc.model.description import Description
from isbd_marc.rules.book import Selection, all_rules
from isbd_marc.rules.checker import Checker

EXTENTS = [
    *("212 p.", "xii, 212 pages", "1 page", "1 pages", "12 page", "[8], [86] pages", "[94] pages", "212"),
    *("212 p., [8] p. of plates", "8 leaves of plates, 212 pages", "713-797 p.", "212p.", "212 p", "212 pp."),
    *("1 v.", "2 v. in 2", "2 volume", "3 volumes (10; 20 pages)", "2 v., 999 p.", "two maps", "volumes"),
    *("1 map", "maps", "1 sheet", "1 poster", "1 online resource (12 pages)", "1 online resource (12 page)"),
]
DETAILS = [
    *("", " :$bill.", " :$bcol. ill., maps, ports.", " :$bports., ill.", " :$billustrations, tables"),
    *(" :$bill", " :$billus.", " :$bcolor ilustrations", " :$btwo maps", " : ill.", " :$bcolor"),
]
SIZES = [
    *("", " ;$c24 cm", " ;$c24 cm.", " ;$c8 cm", " ;$c24 x 18 cm", " ;$c23.5 cm", " ;$c28-24 cm", " ;$c24"),
    *(" ; 24 cm", " ;$c24 cm. +$e1 map ; 40 cm"),
]
PREFIXES = ("P3", "T3", "D3", "P5", "T5", "D5")


@pytest.mark.parametrize("claims", ["aacr2", "rda", "isbd", "dcrmr"])
def test_a_rule_that_would_speak_is_run(claims):
    rules = [rule for rule in all_rules().values() if rule.code.startswith(PREFIXES) and "300" in rule.fields]
    checkers = {rule: Checker(selection=Selection(select=(rule.code,))) for rule in rules}
    spoken = set()
    for pieces in product(EXTENTS, DETAILS, SIZES):
        record = make("=300  ##$a" + "".join(pieces), claims=claims)
        description = Description(record)
        for rule in rules:
            applies = rule.in_profile(description.profile.lineage) and rule.suits(description)
            if applies and any(rule.check(description.first("300"), description)):
                spoken.add(rule.code)
                assert checkers[rule].check(record), (rule.code, pieces)
    assert len(spoken) > 10

"""Makes a leader of 24 ASCII characters out of what a file has."""

from isbd_marc.formats.pieces import Damage
from isbd_marc.patterns import lazy
from isbd_marc.record import Fault

_ASSUMED = "00000nam a2200000   4500"
_ODD = lazy(r"[^ -~]")
_WHOLE = lazy(r"\d{5}[a-z]{2}...22\d{5}...4500")
# The parts that every leader has show where characters were lost or gained.
_PARTS = lazy(r"([\d ]{0,6}?)([A-Za-z].{0,6}?)22([\d ]{5})(.{0,5}?)(450.?|45)? *")


def mended(leader: str | None, faults: list[Fault]) -> str:
    if not leader or leader.isspace():
        faults.append(Fault(Damage.LEADER, "The record has no leader; it was read as a book"))
        return _ASSUMED
    if len(leader) == 24 and leader.isascii() and leader.isprintable():
        return leader
    if len(leader) != 24 and len(leader.encode("utf-8", "replace")) == 24:  # it took its neighbour's place
        leader = leader.encode("utf-8", "replace").decode("latin-1")
    if len(leader) == 24:
        at = _ODD.search(leader)
        message = f"Leader/{at.start() if at else 0:02} holds a character that no leader can; read as a blank"
        faults.append(Fault(Damage.LEADER, message))
        return _ODD.sub(" ", leader)
    faults.append(Fault(Damage.LEADER, f"The leader has {len(leader)} characters, not 24: {leader[:40]!r}"))
    leader = _ODD.sub(" ", leader.strip("\r\n\t")[:200])
    if whole := _WHOLE.search(leader):
        return whole[0]
    if parts := _PARTS.fullmatch(leader.strip()):
        length, kind, base, level, _ = parts.groups()
        if len(kind) == 4 and kind[3] == "a":  # the blank at Leader/08 is the one that gets lost
            kind = kind[:3] + " a"
        return f"{length[-5:]:0>5}{kind:5.5}22{base}{level:3.3}4500"
    return leader[:24].ljust(20) + "4500"[max(len(leader) - 20, 0) :]


def for_output(leader: str, encoding: str) -> str:
    """The leader with Leader/09 true to the encoding, and the positions that never vary as they must be."""
    if not (len(leader) == 24 and leader.isascii() and leader.isprintable()):
        leader = mended(leader, [])
    length, base = leader[:5], leader[12:17]
    return (
        f"{length if length.isdigit() else '00000'}{leader[5:9]}{' ' if encoding == 'marc-8' else 'a'}22"
        f"{base if base.isdigit() else '00000'}{leader[17:20]}4500"
    )

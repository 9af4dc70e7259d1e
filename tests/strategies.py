"""Records with punctuation of every kind, right and wrong, for property tests."""

from hypothesis import strategies as st
from support import CLAIMS, make

WORDS = [
    *(
        "Winter",
        "navigation",
        "by Ada Moss",
        "Oslo",
        "1998",
        "1998-",
        "[1998]",
        "c1998",
        "24 cm",
        "96 p.",
        "ill.",
    ),
    *(
        "Inc.",
        "...",
        "Why?",
        "C++",
        "[S.l.",
        "s.n.]",
        "(Norway)",
        '"Tides."',
        "et al",
        "Part A",
        "http://a.no/",
    ),
    *("بيروت", "Москва", "é", "1:50,000", "; maps", ""),
]
MARKS = [
    "",
    "",
    "",
    " :",
    " ;",
    " /",
    " =",
    " +",
    ",",
    ".",
    ":",
    ";",
    " ,",
    " ",
    " : :",
    "..",
    " --",
    "،",
    "\u200f",
]
SHAPES = {
    "245": ["a", "ab", "ac", "abc", "ahbc", "anpc", "akf", "acb"],
    "246": ["a", "iab", "anp"],
    "250": ["a", "ab"],
    "255": ["abc", "ade"],
    "260": ["abc", "aabbc", "ab", "abcefg", "3abc"],
    "264": ["abc", "c"],
    "300": ["a", "abce", "ac"],
    "490": ["a", "axv", "avav"],
    "500": ["a", "a5"],
    "505": ["a", "trtr", "gtgt"],
    "533": ["abcdef"],
}


def field(tag, codes, pieces):
    text = "".join(
        f"${code}{lead}{' '.join(words)}{mark}"
        for code, (lead, words, mark) in zip(codes, pieces, strict=False)
    )
    return f"={tag}  {'#1' if tag == '264' else '00'}{text}"


pieces = st.tuples(
    st.sampled_from([""] * 12 + [" ", ": ", "= "]),
    st.lists(st.sampled_from(WORDS), min_size=1, max_size=2),
    st.sampled_from(MARKS),
)
fields = st.builds(
    lambda shape, pieces: field(*shape, pieces),
    st.sampled_from([(tag, codes) for tag, shapes in SHAPES.items() for codes in shapes]),
    st.lists(pieces, min_size=6, max_size=6),
)
untidy_records = st.builds(
    lambda lines, claims, kind: make(*sorted(lines), claims=claims, kind=kind),
    st.lists(fields, min_size=1, max_size=3),
    st.sampled_from(sorted(CLAIMS)),
    st.sampled_from(["am", "as", "em"]),
)


def wording(record):
    """The letters and digits of each subfield, but for the 040."""
    return [
        (field.tag, [(code, [c for c in value.casefold() if c.isalnum()]) for code, value in field.subfields])
        for field in record.fields()
        if field.tag != "040"
    ]

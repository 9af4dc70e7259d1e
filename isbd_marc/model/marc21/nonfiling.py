"""Where a title's count of non-filing characters stands, and what it should be."""

import unicodedata

from isbd_marc import data
from isbd_marc.model.marc21.definitions import PRACTICE
from isbd_marc.model.punctuation import marks
from isbd_marc.model.vocabulary import articles
from isbd_marc.model.vocabulary.articles import Article
from isbd_marc.model.vocabulary.title_words import language_signs
from isbd_marc.patterns import lazy

MOST = 9  # the highest count that an indicator can hold
NO_DIRECTION = str.maketrans("", "", marks.DIRECTION_CONTROLS)
# For each bibliographic field, the indicator that counts: 0 for the first, 1 for the second.
PLACES: dict[str, int] = {
    tag: place for place, key in enumerate(("first", "second")) for tag in PRACTICE["nonfiling"][key].split()
}
_TITLE = lazy("\x1f[a-hj-vx-z]([^\x1f]*)")  # $i only introduces the title, and $w holds codes
_NON_SORT_MARKS = lazy("[\x88\x89\x98\x9c¬]|<<.*>>")


def title_in(body: str) -> str:
    """The start of the title, or "" where there is nothing to count."""
    match = _TITLE.search(body)
    title = match[1][: articles.REACH] if match else ""
    # Non-sorting marks say for themselves where filing starts, and a stray space must go before counting.
    return "" if title[:1] == " " or _NON_SORT_MARKS.search(title) else title


def language_of_title(tag: str, language: str) -> str:
    """008 tells the language of the resource's own title, but not that of a series, an original or a part."""
    return language if tag in ("245", "222") else ""


def count_for(title: str, article: Article) -> int:
    return len(unicodedata.normalize("NFD", title[: article.filing].translate(NO_DIRECTION)))


def is_other_word(title: str, article: Article, language: str) -> bool:
    """Whether it is an article only in other languages, and the title goes on in this one: "Y la marea"."""
    if articles.is_everyday_word(title, article, language):
        return True
    row = data.toml("articles.toml")["language"].get(language)
    if not row or article.attached or article.word in articles.sure_articles(language):
        return False
    if article.word.replace(" ", "_") in f"{row.get('usual', '')} {row.get('also', '')}".split():
        return False
    return reads_as(title[article.filing :], language)


def reads_as(text: str, language: str) -> bool:
    """Whether the text shows more signs of this language than of any other."""
    signs = language_signs(text)
    return language in signs and all(signs[language] > signs[other] for other in signs if other != language)


def may_be_no_article(title: str, article: Article, language: str) -> bool:
    """Whether a word that is usually an article in this language may be something else here."""
    if article.word in articles.sure_articles("") or article.word[-1] == "-":
        return False
    signs = language_signs(title[article.filing :])
    if signs and signs[language] < max(signs.values()):
        return True
    # Where common nouns have no capital, one suggests a name such as "La Fontaine".
    return (
        title[article.filing].isupper()
        and language not in PRACTICE["nonfiling"]["capitalised_titles"].split()
    )


def settled_count(title: str, language: str) -> int | None:
    """The count that the title calls for, or None where it takes a person to say."""
    if not title:
        return None
    article = articles.initial_article(title)
    if not article or articles.is_everyday_word(title, article, language):
        return 0
    if (
        article.word not in articles.sure_articles(language)
        or articles.only_looks_like_article(title, article)
        or may_be_no_article(title, article, language)
    ):
        return None
    count = count_for(title, article)
    return count if count <= MOST else None

"""Finding a traveler's question among a pack's. Only one that is wholly accounted for is answered."""

from collections.abc import Iterable
from typing import NamedTuple

from bot.reading.words import content_words
from flows.pack import Faq, Pack
from flows.voice import Voice

SUGGESTED = 3


class Found(NamedTuple):
    """Entries, by their place in the pack."""

    sure: int | None
    related: tuple[int, ...] = ()
    exact: bool = False
    """The question is one of the sure entry's wordings, and no more."""


class Fit(NamedTuple):
    explains: bool
    """The entry has every word of the question."""
    share: float
    """The most of any one of its wordings that the question has."""


def _words(pack: Pack, texts: Iterable[str], say: Voice) -> list[frozenset[str]]:
    return [frozenset(content_words(one)) for text in texts for one in {text, say.of(pack, text)}]


def _fit(pack: Pack, entry: Faq, asked: frozenset[str], name: frozenset[str], say: Voice) -> Fit:
    wordings = [words - name for words in _words(pack, entry.wordings, say) if words - name]
    known = frozenset().union(*wordings, *_words(pack, [entry.answer], say))
    share = max((len(asked & words) / len(words) for words in wordings), default=0)
    # The destination's name adds nothing to a whole wording, but "leave Fiji early" is not "leave quarantine early".
    return Fit(asked <= (known | name if share == 1 else known - name), share)


def find_faq(pack: Pack, text: str, say: Voice) -> Found:
    """An entry is sure if it has all the question's words, they are most of one wording, and no other does as well."""
    name, asked = frozenset().union(*_words(pack, [pack.name], say)), frozenset(content_words(text))
    fits = {at: _fit(pack, entry, asked, name, say) for at, entry in enumerate(pack.faq)}
    near = [at for at, fit in fits.items() if fit.share > 0.5 or (fit.explains and fit.share)]
    near.sort(key=fits.__getitem__, reverse=True)
    best = [at for at in near if fits[at] == fits[near[0]]]
    if len(best) == 1 and fits[best[0]].explains and fits[best[0]].share > 0.5:
        wordings = _words(pack, pack.faq[best[0]].wordings, say)
        return Found(best[0], exact=any(words - name == asked - name for words in wordings))
    return Found(None, tuple(near[:SUGGESTED]))

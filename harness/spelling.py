"""Suggestions for misspelt words."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_WORD = 100
_MOST_LISTED = 24


def nearest(word: str, choices: Iterable[str], *, likeness: float = 0.6) -> str | None:
    """The choice that `word` most resembles, in any letter case. `likeness` runs from 0 to 1 (equal)."""
    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word[:_LONGEST_WORD].casefold(), by_folded, n=1, cutoff=likeness)
    return by_folded[matches[0]] if matches else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy that ends a message about an unknown word: the nearest choice, or else a list of them."""
    known = list(choices)
    if match := nearest(word, known):
        return f"Did you mean '{match}'?"
    if not known:
        return "There is none to choose from."
    more = ", ..." if len(known) > _MOST_LISTED else "."
    return f"Choose from: {', '.join(known[:_MOST_LISTED])}{more}"

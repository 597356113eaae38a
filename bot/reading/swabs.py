"""What is said of a test. "Negative" earns a lighter plan, so it is read only when it is said plainly."""

from bot.reading.sentence import Sentence


def read_swab(sentence: Sentence) -> tuple[str | None, str | None]:
    """The result and the kind of test. The result is "unclear" where it has to be asked for."""
    results, kinds = set(sentence.said("test")), sentence.said("kind")
    hedged = {"hedged", "someone"} & sentence.marks
    kind = kinds[0] if len(kinds) == 1 else None
    if len(kinds) > 1:
        sentence.marks.add("unsure")
        kind = (
            "pcr" if "pcr" in kinds and "pending" in results else "other" if "other" in kinds else "antigen"
        )
    if "positive" in results:
        sentence.marks.add("positive")
        return "unclear" if results & {
            "negative",
            "unclear",
            "none",
        } or "someone" in hedged else "positive", kind
    if "unclear" in results or {"none", "negative"} <= results:
        return "unclear", kind
    if "pending" in results:
        return "pending", kind
    if "negative" in results:
        return "unclear" if hedged else "negative", kind
    if "none" in results:
        return "none", None
    return "unclear" if "taken" in results and "corrects" not in sentence.marks else None, kind

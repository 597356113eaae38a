"""The texts of a pack that travelers read, and the mistakes in their placeholders and translations."""

import re
from collections.abc import Iterator

from flows.mistakes import suggestion
from flows.pack import Pack

Keyed = tuple[str, str, tuple[str, ...]]
"""A text's key, the text, and the placeholders that it may hold."""


def _texts(pack: Pack) -> Iterator[Keyed]:
    yield from ((key, getattr(pack, key), ()) for key in ("name", "authority", "afterwards", "contact"))
    if pack.lifted:
        yield "lifted.text", pack.lifted.text, ()
    for number, faq in enumerate(pack.faq, 1):
        yield from ((f"faq[{number}]", text, ()) for text in (*faq.wordings, faq.answer))
    for name, status in pack.status.items():
        yield f"status.{name}.label", status.label, ()
        yield f"status.{name}.text", status.text, ("place",)
    for name, outcome in pack.outcome.items():
        yield f"outcome.{name}.headline", outcome.headline, ()
        yield f"outcome.{name}.instead", outcome.instead, ()
        yield from ((f"outcome.{name}.steps[{n}].text", s.text, ()) for n, s in enumerate(outcome.steps, 1))
        yield from ((f"outcome.{name}.notes", note, ("authority",)) for note in outcome.notes)
    yield from _fact_texts(pack)
    yield from _rule_texts(pack)


def _fact_texts(pack: Pack) -> Iterator[Keyed]:
    for name, fact in pack.fact.items():
        key, allowed = f"fact.{name}", ("date",) if fact.kind == "date" else ()
        yield from ((f"{key}.{part}", getattr(fact, part), ()) for part in ("label", "question", "none"))
        yield from ((f"{key}.values.{value}", label, ()) for value, label in fact.values.items())
        for part, spans in (("ages", fact.ages), ("bands", fact.bands)):
            yield from ((f"{key}.{part}[{n}].label", span.label, ()) for n, span in enumerate(spans, 1))
        yield from ((f"{key}.better.{value}", text, allowed) for value, text in fact.better.items())


def _rule_texts(pack: Pack) -> Iterator[Keyed]:
    for number, rule in enumerate(pack.rule, 1):
        key = f"rule[{number}]"
        yield f"{key}.measure", rule.measure, ("score",)
        yield f"{key}.history.note", rule.history.note, ()
        yield from (
            (f"{key}.test.kinds.{name}.label", kind.label, ()) for name, kind in rule.test_kinds.items()
        )
        yield from (
            (f"{key}.offer[{n}].text", offer.text, ("date",)) for n, offer in enumerate(rule.offer, 1)
        )
        if rule.movement and rule.movement.schools:
            yield f"{key}.movement.schools.closed", rule.movement.schools.closed, ()


def _placeholders(text: str) -> list[str]:
    return sorted(set(re.findall(r"\{\s*(\w+)\s*\}", text)))


def wording_mistakes(pack: Pack) -> Iterator[str]:
    texts = list(_texts(pack))
    for key, text, allowed in texts:
        for name in _placeholders(text):
            if name not in allowed or f"{{{name}}}" not in text:
                fix = (
                    f"It may hold only {{{allowed[0]}}}."
                    if allowed
                    else "It takes no placeholder; remove it."
                )
                yield f"{key}: {{{name}}} would be shown as it stands. {fix}"
    own = {text for _, text, _ in texts}
    for language, translations in pack.translation.items():
        for text, translated in translations.items():
            if text not in own:
                hint = suggestion(text, sorted(own), "Copy the text exactly, or remove the line.")
                yield f'translation.{language}: the pack has no text "{text}". {hint}'
            elif _placeholders(text) != _placeholders(translated):
                yield f'translation.{language}: "{translated}" must hold the same {{placeholders}} as "{text}".'

"""What a sentence's dates and lengths mean for the trip. Half a date is no date, and half a stay no stay."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from bot.reading.dates import Calendar, Lean, Moment, moments_in
from bot.reading.route import Route
from bot.reading.sentence import Piece, Sentence
from bot.reading.spotting import DATE, LABEL, LENGTH, NUMBER, PLACE
from bot.reading.statement import Context, Statement
from bot.reading.stays import nights_in

Moments = tuple[Moment, ...]

# The role of a date that has none, where it answers the open question.
_ASKED_FOR = {"nights": "leave", "left": "left", "depart": "depart", "age": "born", "fact": "fact_date"}
_ASKED_FOR |= dict.fromkeys(("tested", "swab", "later_tested"), "tested")
_ENDS = ("leave", "start", "alternative")
"""Roles in which a bare number is a day of the month."""


class Timing:
    def __init__(self, sentence: Sentence, context: Context, route: Route) -> None:
        self.sentence, self.context, self.route = sentence, context, route
        places = [piece.lookup.match for piece in route.origins if piece.lookup.match]
        self.origin_today = context.today_in(places) if context.today_in else context.today
        if (
            context.topic == "age"
            and len(sentence.pieces) == 1
            and sentence.pieces[0].kind in (NUMBER, LENGTH)
        ):
            sentence.pieces[0].role = "age"
        sentence.pass_over(*sentence.having(NUMBER, ""))
        self.dates = [
            piece
            for piece in sentence.pieces
            if piece.kind == DATE or (piece.kind == NUMBER and piece.role in ("arrive", "leave", "start"))
        ]
        for piece in self.dates:
            if piece.role == "half" or sentence.grammar.regex("date_part").search(
                sentence.unread_near(piece)
            ):
                piece.role = "half"
                sentence.pass_over(piece)

    def _having(self, *roles: str) -> list[Piece]:
        return [piece for piece in self.dates if piece.role in roles]

    def _moments(
        self, piece: Piece, lean: Lean, near: date | None = None, *, at_origin: bool = False
    ) -> Moments:
        """With those of any date that is given as its alternative."""
        calendar = Calendar(
            self.origin_today if at_origin else self.context.today, lean, near, self.context.language
        )
        others = [other for other in self._having("alternative") if piece in other.beside]
        moments = tuple(
            m for one in (piece, *others) for m in moments_in(self.sentence.grammar, one.text, calendar)
        )
        if not moments:
            self.sentence.pass_over(piece)
        return moments

    def _one(self, role: str, lean: Lean, near: date | None = None, *, at_origin: bool = False) -> Moments:
        """Several dates in one role are offered as a choice."""
        found = (
            m for piece in self._having(role) for m in self._moments(piece, lean, near, at_origin=at_origin)
        )
        return tuple(dict.fromkeys(found))

    def _settle_roles(self, said: Statement) -> None:
        sentence, context = self.sentence, self.context
        for piece in self._having("start", *(("tested",) if said.test == "none" else ())):
            piece.role = "arrive" if piece.role == "start" else ""
        for piece in self._having("past"):
            piece.role = "" if piece.beside[-1:] and piece.beside[-1] in self.route.visits else "past"
        if not self._having("arrive") and {"resident", "homeward"} & sentence.marks:
            for piece in self._having("back"):
                piece.role = "arrive"
        loose = self._having("", "loose")
        implied = "tested" if said.test not in (None, "none") and context.arrive else "arrive"
        role = (
            "arrive" if sentence.having(PLACE) else _ASKED_FOR.get(context.topic.partition(".")[0], implied)
        )
        if self._having(role):
            sentence.pass_over(*loose)
        else:
            for piece in loose:
                if role == implied and context.arrive and context.topic != "arrive" and not piece.role:
                    sentence.marks |= (
                        set() if "corrects" in sentence.marks or self.route.destination else {"unsure"}
                    )
                piece.role = role
        departures = self._having("depart")
        for piece in departures:
            # "Leaving" is the way home if the way there has been told.
            told = [one for one in (*self._having("arrive"), *departures) if one.at < piece.at]
            places = [other for other in piece.beside if other.kind == PLACE]
            from_there = any(place in self.route.visits and place.role == "origin" for place in places)
            known = (
                context.arrive
                and not self.route.origins
                and context.topic not in ("arrive", "depart", "left")
            )
            if from_there or (
                not places and (told or (known and not self._having("arrive", "leave", "back")))
            ):
                piece.role = "leave"
                sentence.marks |= (
                    {"unsure"} if not (from_there or told or context.topic == "nights") else set()
                )
        for piece in self._having("back"):
            piece.role = "leave"

    def _arrival(self) -> Moments:
        """In "3-6 August" the first day takes its month from the second."""
        first, last = self._having("arrive"), self._having("leave")
        parts = [
            self.sentence.grammar.slots("date_answer", piece.text) or {} for piece in (*first[:1], *last[:1])
        ]
        if len(parts) == 2 and parts[0].keys() == {"day"} and "month" in parts[1]:
            ends = self._moments(last[0], "future")
            return self._moments(first[0], "past", ends[0].day - timedelta(7)) if ends else ()
        return self._one("arrive", "future")

    def with_dates(self, said: Statement) -> Statement:
        self._settle_roles(said)
        arrive, depart = self._arrival(), self._one("depart", "future", at_origin=True)
        known = arrive or depart
        near = known[0].day if known else self.context.arrive
        tested = self._one("tested", "past", near, at_origin=True)
        for piece in self.sentence.having(LENGTH, "before", "before_flight"):
            days = self._nights(piece) or 0
            ago = (days, days + 1) if piece.role == "before_flight" else (days,)
            tested = tuple(Moment(near - timedelta(one)) for one in ago) if near else ()
            self.sentence.pass_over(*(() if near else (piece,)))
        return replace(
            said,
            arrive=arrive,
            depart=depart,
            leave=self._one("leave", "future", near),
            left=self._one("left", "past", near, at_origin=True),
            tested=tested,
            result_on=self._one("result", "past", near, at_origin=True),
        )

    def _nights(self, piece: Piece) -> int | None:
        return nights_in(self.sentence.grammar, self.sentence.grammar.slots("length", piece.text) or {})

    def with_stay(self, said: Statement) -> Statement:
        sentence, grammar = self.sentence, self.sentence.grammar
        for piece in sentence.having(LENGTH, "", "stay", "spent", "longer"):
            elsewhere = piece.role == "spent" and any(one in self.route.origins for one in piece.beside)
            change = (grammar.slots("length", piece.text) or {}).get("change")
            piece.role = (
                "elsewhere" if elsewhere else change or ("stay" if piece.role == "spent" else piece.role)
            )

        def total(*roles: str) -> int:
            return sum(self._nights(piece) or 0 for piece in sentence.having(LENGTH, *roles))

        said = replace(
            said, more_nights=total("longer") - total("shorter"), days_later=total("later") - total("earlier")
        )
        stays = sentence.having(LENGTH, "stay", "")
        unread = " ".join(sentence.unread_near(piece) for piece in sentence.pieces)
        outlasted = (
            said.arrive and said.leave and (said.leave[0].day - said.arrive[0].day).days > total("stay", "")
        )
        inexact = sentence.has("inexact") or NUMBER in unread or None in map(self._nights, stays)
        if stays and not (inexact or outlasted):
            sentence.marks |= {"unsure"} if [piece.role for piece in stays] != ["stay"] else set()
            return replace(said, nights=total("stay", ""))
        sentence.pass_over(*stays)
        changed = (stays and inexact) or "stay_changed" in sentence.marks or sentence.having(LENGTH, "struck")
        return replace(said, stay_changed=bool(changed) and not said.leave)

    def with_facts(self, said: Statement) -> Statement:
        """A pack's own facts. A label that is given no value is left unread."""
        sentence, facts = self.sentence, dict[str, str | date]()
        for piece in self._having("fact_date"):
            names = [one.label.option for one in piece.beside if one.label] or [
                self.context.topic.partition(".")[2]
            ]
            if len(days := self._moments(piece, "past")) == 1:
                facts[names[0]] = days[0].day
            else:
                sentence.pass_over(piece)
        for piece in sentence.having(LABEL):
            name, value = piece.label or ("", "")
            if bool(value) != (piece.role == "lacking"):
                facts[name] = value or "none"
            elif value or name not in facts:
                sentence.pass_over(piece)
        kind = facts.pop("test_kind", said.test_kind)
        return replace(
            said, facts=tuple(facts.items()), test_kind=str(kind) if kind else None, ages=tuple(self._ages())
        )

    def _ages(self) -> Iterator[int | date]:
        grammar, today = self.sentence.grammar, self.context.today
        for piece in self._having("born"):
            if "year" not in (grammar.slots("date_answer", piece.text) or {}):
                self.sentence.pass_over(piece)
                continue
            days = (moment.day for moment in self._moments(piece, "past"))
            yield from (day.replace(day.year - 100) if day.year > today.year + 1 else day for day in days)
        for piece in (one for one in self.sentence.pieces if one.role == "age"):
            slots = grammar.slots("length", piece.text) or {"count": piece.text, "unit": "365"}
            count, unit = grammar.number(slots.get("count", "1")), int(slots.get("unit", 1))
            day = (self.context.topic == "age" and self.context.arrive) or today
            length = 30.44 if unit == 30 else unit
            yield from (
                [count] if unit == 365 else (day - timedelta((count + part) * length) for part in (0.1, 0.9))
            )

"""What a sentence's dates and lengths mean for the trip. Half a date is no date, and half a stay no stay."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta

from bot.reading.dates import Calendar, moments_in
from bot.reading.moment import Lean, Moment, Moments
from bot.reading.route import Route
from bot.reading.sentence import Piece
from bot.reading.spotting import DATE, LABEL, LENGTH, NUMBER, PLACE
from bot.reading.statement import Statement
from bot.reading.stays import nights_in

# The role of a date that has none, where it answers the open question.
ASKED_FOR = {"nights": "leave", "left": "left", "depart": "depart", "age": "born", "fact": "fact_date"}
ASKED_FOR |= dict.fromkeys(("tested", "swab", "later_tested"), "tested")
AT_THE_ORIGIN = ("depart", "left", "tested", "result")
SHIFTS = ("longer", "shorter", "later", "earlier")
DAYS_IN_A_MONTH = 30.44


def _recast(pieces: Iterable[Piece], role: str) -> None:
    for piece in pieces:
        piece.role = role


class Timing:
    def __init__(self, route: Route) -> None:
        self.route, self.sentence, self.context = route, route.sentence, route.context
        sentence, self.grammar = self.sentence, self.sentence.grammar
        if self.context.topic == "age" and len(sentence.pieces) == 1:
            # "There are 4" may count the family.
            worded = self.grammar.without("courtesy", sentence.text.rstrip(" .!")) != NUMBER
            sentence.mark("unsure", worded and sentence.having(NUMBER, ""))
            _recast(sentence.having(NUMBER + LENGTH), "age")
        sentence.pass_over(*sentence.having(NUMBER, ""))
        partial = self.grammar.regex("date_part")
        _recast((one for one in sentence.having(DATE) if partial.search(sentence.unread_near(one))), "half")
        sentence.pass_over(*self._dates("half"))

    def _dates(self, *roles: str) -> list[Piece]:
        """In a range, a bare number is a day of the month."""
        return [
            one for one in self.sentence.having(DATE + NUMBER, *roles) if one.role or one.span.kind == DATE
        ]

    def _read(self, role: str, lean: Lean, near: date | None = None) -> Moments:
        """Several dates in one role are offered as a choice."""
        context, pieces = self.context, self._dates(role)
        places = tuple(filter(None, (piece.mention.lookup.match for piece in self.route.origins)))
        today = context.today_in(places) if pieces and role in AT_THE_ORIGIN else context.today
        pieces += [other for other in self._dates("alternative") if {*other.beside} & {*pieces}]
        read = {
            one: moments_in(self.grammar, one.text, Calendar(today, lean, near, context.language))
            for one in pieces
        }
        self.sentence.pass_over(*(piece for piece in pieces if not read[piece]))
        return tuple(dict.fromkeys(moment for moments in read.values() for moment in moments))

    def _place_loose_dates(self, said: Statement) -> None:
        sentence, context = self.sentence, self.context
        _recast(self._dates("start"), "arrive")
        _recast(self._dates("tested") if said.test == "none" else (), "")
        _recast((one for one in self._dates("past") if {*one.beside[-1:]} & {*self.route.there}), "")
        homeward = {"resident", "homeward"} & sentence.marks and not self._dates("arrive")
        _recast(self._dates("back"), "arrive" if homeward else "leave")
        implied = "tested" if said.test not in (None, "none") and context.arrive else "arrive"
        role = "arrive" if sentence.places() else ASKED_FOR.get(context.topic.partition(".")[0], implied)
        overwrites = role == implied and context.arrive and context.topic != "arrive" and not self.route.goal
        sentence.mark("unsure", overwrites and self._dates("") and "corrects" not in sentence.marks)
        of_an_event = role in ("tested", "fact_date", "left") and self._dates("")
        sentence.mark("unsure", of_an_event and "chatter" in sentence.marks)
        if self._dates(role):
            sentence.pass_over(*self._dates("", "loose"))
        else:
            _recast(self._dates("", "loose"), role)

    def _place_departures(self) -> None:
        """ "Leaving" is the way home once the way there has been told."""
        context, dates = self.context, self._dates("arrive", "depart", "leave")
        open_end = not self.route.origins and context.topic not in ("arrive", "depart", "left")
        for piece in self._dates("depart"):
            places = [one for one in piece.beside if one.span.kind == PLACE]
            from_there = any(one in self.route.there and one.role == "origin" for one in places)
            if from_there or (not places and piece is not dates[0]):
                piece.role = "leave"
            elif open_end and dates == [piece] and not places and self._is_after_arrival():
                piece.role = "leave"
                self.sentence.mark("unsure", context.topic != "nights")

    def _is_after_arrival(self) -> bool:
        return any(day > (self.context.arrive or day) for day, _ in self._read("depart", "future"))

    def _arrival(self) -> Moments:
        """In "3-6 August" the first day takes its month from the second."""
        parts = [self.grammar.slots("date_answer", one.text) or {} for one in self._dates("arrive", "leave")]
        if len(parts) == 2 and [*parts[0]] == ["day"] and "month" in parts[1] and self._dates("leave"):
            ends = self._read("leave", "future")
            return self._read("arrive", "past", ends[0].day - timedelta(7)) if ends else ()
        return self._read("arrive", "future")

    def with_dates(self, said: Statement) -> Statement:
        self._place_loose_dates(said)
        self._place_departures()
        arrive, depart = self._arrival(), self._read("depart", "future")
        near = next((moment.day for moment in arrive or depart), self.context.arrive)
        left, tested, result_on = (self._read(role, "past", near) for role in ("left", "tested", "result"))
        for piece in self.sentence.having(LENGTH, "before", "before_flight"):
            days = (self._nights(piece) + late for late in range(1 if piece.role == "before" else 2))
            tested = tuple(Moment(near - timedelta(one)) for one in days) if near else ()
        said = replace(said, arrive=arrive, depart=depart, leave=self._read("leave", "future", near))
        return replace(said, left=left, tested=tested, result_on=result_on)

    def _nights(self, *pieces: Piece) -> int:
        return sum(nights_in(self.grammar, self.grammar.slots("length", one.text) or {}) for one in pieces)

    def with_stay(self, said: Statement) -> Statement:
        sentence = self.sentence
        for piece in sentence.having(LENGTH, "spent"):
            piece.role = "elsewhere" if {*piece.beside} & {*self.route.origins} else "stay"
        for piece in sentence.having(LENGTH, "", "stay"):
            piece.role = (self.grammar.slots("length", piece.text) or {}).get("change", piece.role)
        more, less, later, earlier = (self._nights(*sentence.having(LENGTH, role)) for role in SHIFTS)
        said = replace(said, more_nights=more - less, days_later=later - earlier)
        stays = sentence.having(LENGTH, "stay", "")
        if "resident" in sentence.marks and "visitor" not in sentence.marks:
            return replace(said, stay="resident")
        until = (said.leave[0].day - said.arrive[0].day).days if said.arrive and said.leave else 0
        inexact = sentence.has("inexact") or any(
            NUMBER in sentence.unread_near(one) for one in sentence.pieces
        )
        if stays and not inexact and until <= self._nights(*stays):
            for_a_date = self.context.topic == "arrive" and sentence.pieces == stays  # "In 2 months"?
            sentence.mark("unsure", for_a_date or [piece.role for piece in stays] != ["stay"])
            return replace(said, stay=self._nights(*stays))
        sentence.pass_over(*stays)
        changed = stays or "stay_changed" in sentence.marks or sentence.having(LENGTH, "struck")
        return replace(said, stay="unclear" if changed and not said.leave else None)

    def with_facts(self, said: Statement) -> Statement:
        """A pack's own facts. A label that is given no value is left unread."""
        sentence, facts = self.sentence, dict[str, str | date]()
        dates, days = self._dates("fact_date"), self._read("fact_date", "past", self.context.arrive)
        if len(days) == 1:
            names = (one.span.label[0] for one in dates[0].beside if one.span.kind == LABEL)
            facts[next(names, self.context.topic.partition(".")[2])] = days[0].day
        sentence.pass_over(*(() if facts else dates))
        for piece in sentence.having(LABEL):
            name, value = piece.span.label
            if bool(value) != (piece.role == "lacking"):
                facts[name] = value or "none"
            elif value or name not in facts:
                sentence.pass_over(piece)
        kind = str(facts.pop("test_kind", "")) or said.test_kind
        return replace(said, facts=tuple(facts.items()), test_kind=kind, ages=tuple(self._ages()))

    def _ages(self) -> Iterator[int | date]:
        grammar, context = self.grammar, self.context
        if all("year" in (grammar.slots("date_answer", one.text) or {}) for one in self._dates("born")):
            for born, _ in self._read("born", "past"):
                yield born.replace(born.year - 100) if born.year > max(context.today.year + 1, 2000) else born
        for piece in self.sentence.having(NUMBER + LENGTH, "age"):
            slots = grammar.slots("length", piece.text) or {"count": piece.text, "unit": "365"}
            count, unit = grammar.number(slots.get("count", "1")), int(slots.get("unit", 1))
            day = (context.topic == "age" and context.arrive) or context.today
            days = DAYS_IN_A_MONTH if unit == 30 else unit
            yield from (
                [count] if unit == 365 else (day - timedelta((count + part) * days) for part in (0.1, 0.9))
            )

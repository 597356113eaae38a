"""Which of a sentence's places is the destination, and which are origins. A lost origin can lighten a plan."""

from bot.reading.sentence import Piece, Sentence
from bot.reading.spotting import LENGTH, likeliest
from bot.reading.statement import Context, Destination

GOALS = ("goal", "home_to", "back_to")
STARTS = ("origin", "start")
STAYS = ("stayed", "back_from")
UNDIRECTED = ("visit", "")


class Route:
    def __init__(self, sentence: Sentence, context: Context) -> None:
        self.sentence, self.context, places = sentence, context, sentence.places()
        self.rules = {piece: rules for piece in places if (rules := self._rules_at(piece))}
        self.goal = self._goal()
        self.destination = self.rules.get(self.goal) if self.goal else None
        there = [one for one in self.rules if self.rules[one] == self.destination and one.role != "denied"]
        others = [one for one in places if one not in (*there, self.goal) and one.role != "denied"]
        # Time spent at a connection makes it a stay.
        stops = [piece for length in sentence.having(LENGTH, "spent") for piece in length.beside]
        stopped = "stopped" in sentence.marks
        self.via = [one for one in others if one.role == "via" and one not in stops and not stopped]
        self.origins = [one for one in others if one not in self.via and self._is_origin(one)]
        self.origins = self.origins or [one for one in there if one.role in STARTS + STAYS]
        self.there = [one for one in there if one not in self.origins]
        roles = {one.role for one in self.origins}
        starts = {self.rules.get(one) for one in sentence.places(*STARTS)}
        sentence.mark("unsure", context.destination in starts - {None, self.destination})  # The next leg?
        sentence.mark("from", roles & {*STARTS})
        sentence.mark("stay", roles & {*STAYS, "home"} and not roles & {*STARTS})
        sentence.mark("resident", any(one.role in ("home", "home_to") for one in there))
        homebound = "homebound" in sentence.marks and not sentence.places(*STARTS)
        sentence.mark(
            "homeward", homebound or "back_from" in roles or {*sentence.places("back_to")} & {*there}
        )

    def _rules_at(self, piece: Piece) -> Destination | None:
        """Only after "to" may that be other than the place's likeliest meaning."""
        lookup, held = piece.mention.lookup, self.context.destination
        meanings = lookup.candidates[: None if piece.role in GOALS and not lookup.similar else 1]
        found = {self.context.destination_of(one) for one in (lookup.match, *meanings) if one} - {None}
        return held if held in found else found.pop() if len(found) == 1 else None

    def _goal(self) -> Piece | None:
        sentence, held, rules = self.sentence, self.context.destination, self.rules
        goals = [one for one in rules if one.role in GOALS or (one.role == "onward" and not held)]
        if not (goals := goals or (self._beside(held) if held else self._implied())):
            # It may have no rules; but "to Manila", alone, is not enough to give up a destination.
            told = not held or sentence.places(*STARTS)
            return next(reversed(sentence.places("goal")), None) if told else None
        goal = min(goals, key=lambda piece: (rules[piece] != held, rules[piece].visited))
        first = likeliest(goal.mention.lookup)
        sentence.mark(
            "unsure",
            len({rules[one] for one in goals}) > 1 or not (first and self.context.destination_of(first)),
        )
        return goal

    def _implied(self) -> list[Piece]:
        """ "Fiji, August 3", "a week in Fiji from Seoul", "I live in Fiji and was in Seoul"."""
        sentence, places = self.sentence, self.sentence.places()
        is_trip = sentence.pieces != places or sentence.places(*STARTS, *STAYS)
        roles = ("visit", "via", "") if is_trip and not sentence.places("goal") else ("visit", "via")
        homes = len(places) > 1 or "homebound" in sentence.marks
        implied = [one for one in self.rules if one.role in roles]
        return implied or [one for one in self.rules if one.role == "home" and homes]

    def _beside(self, held: Destination) -> list[Piece]:
        """With a destination held, another one's name is an origin, unless it comes as a correction."""
        sentence, same = self.sentence, [one for one in self.rules if self.rules[one] == held]
        if self.context.topic == "from":
            return [one for one in same if one.role == "home" and not held.visited]
        named = [one for one in sentence.places(*UNDIRECTED) if one not in same and self._is_whole(one)]
        anew = not self.context.topic and sentence.pieces != sentence.places()
        if named and (anew or "corrects" in sentence.marks) and "adds" not in sentence.marks:
            sentence.mark("unsure", not {*sentence.places("denied")} & {*same})
            return named
        return [one for one in same if one.role not in (*STARTS, *STAYS, "denied")]

    def _is_whole(self, piece: Piece) -> bool:
        place, rules = piece.mention.lookup.match, self.rules.get(piece)
        return bool(place and rules and place.finest == rules.area and place.kind not in ("town", "airport"))

    def _is_origin(self, piece: Piece) -> bool:
        sentence, place = self.sentence, piece.mention.lookup.match
        if piece.role in (*GOALS, "onward"):  # On the way there, or on from it.
            sentence.mark("unsure", True)
            return piece.at < self.goal.at if self.goal else piece.role == "goal"
        told = sentence.places("origin") or (piece.role != "start" and sentence.places("start"))
        if told and piece.role in ("start", *UNDIRECTED) and not {*piece.beside} & {*sentence.having(LENGTH)}:
            # The origin is told elsewhere, and many an everyday word is also some town's name.
            sentence.mark("unsure", True)
            if not place or (piece.mention.text.islower() and "-" in place.area and place.kind != "state"):
                sentence.pass_over(piece)
                return False
        expected = self.context.topic == "from" or {"corrects", "adds", "only"} & sentence.marks
        sentence.mark("unsure", not (piece.role or expected or (place and "bare" in sentence.marks)))
        return True

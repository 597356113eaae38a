"""A person chatting with the dialogue, with no channel in between."""

import shutil
from importlib.resources import files

from bot.chat.dialogue import Dialogue
from bot.chat.messages import Incoming

# Parts of the questions under two example rules, and one traveler's answers.
AMBER = (
    ("10 days before", "Spain"),
    ("When do you arrive", "2021-07-26"),
    ("change planes", "No stops"),
    ("How old", "18 or over"),
    ("PCR test or antigen test", "Negative"),
    ("swab", "Fri 23 Jul"),
    ("do you depart", "Mon 26 Jul"),
    ("last dose", "2021-07-12"),
)
KENYA = (
    ("6 days before", "Nairobi"),
    ("When do you arrive", "Mon 10 Mar"),
    ("yellow fever shot", "I have no certificate"),
    ("How old", "9 months or more"),
    ("changing planes", "I was outside the airport"),
    ("Kenya", "Fri 7 Mar"),
)


class Traveler:
    def __init__(self, app, chat="telegram:7", language=None):
        self.app, self.chat, self.language = app, chat, language
        self.replies = []

    def send(self, **incoming):
        # A new Dialogue each time: nothing may depend on what one holds in memory.
        self.replies = Dialogue(self.app).respond(self.chat, Incoming(language=self.language, **incoming))
        return self.replies[-1]

    def says(self, *lines):
        for line in lines:
            reply = self.send(text=line)
        return reply

    @property
    def buttons(self):
        return {
            choice.label: choice.data for reply in self.replies for row in reply.choices for choice in row
        }

    def taps(self, *labels):
        for label in labels:
            reply = self.send(choice=self.buttons[label])
        return reply

    @property
    def heard(self):
        """All that the last message brought."""
        return "\n\n".join(reply.text for reply in self.replies)

    @property
    def held(self):
        """The answers that stand, by label."""
        return {one.label: one.value for one in Dialogue(self.app).current(self.chat).answers}


def add_example(home, name):
    shutil.copy(files("flows") / "examples" / f"{name}.toml", home / "packs")

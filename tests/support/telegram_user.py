"""A person with a Telegram client, for the loopback Bot API server."""

import itertools
import time

BOT = {"id": 123456, "is_bot": True, "first_name": "Pratique", "username": "pratique_test_bot"}
_serial = itertools.count(1)


def chat_json(chat):
    return {"id": chat, "type": "private" if chat > 0 else "group"}


class User:
    """Each action returns its update, which `api.repeat` can deliver again. A negative chat is a group."""

    def __init__(self, api, chat, language="en", topic=None):
        self.api, self.chat, self.topic, self._read = api, chat, topic, 0
        self.person = {"id": abs(chat), "is_bot": False, "first_name": "Maria", "language_code": language}

    def message(self, **content):
        header = {"message_id": next(_serial), "date": int(time.time()), "chat": chat_json(self.chat)}
        where = {"message_thread_id": self.topic, "is_topic_message": True} if self.topic else {}
        return header | {"from": self.person} | where | content

    def send(self, **content):
        return self.api.push(message=self.message(**content))

    def type(self, text):
        command = {"type": "bot_command", "offset": 0, "length": len(text.partition(" ")[0])}
        return self.send(text=text, **({"entities": [command]} if text.startswith("/") else {}))

    def tap(self, label, on=None):
        """The button whose label contains `label`, on that message or on the latest that has one."""
        for sent in [on] if on else reversed(self.inbox):
            if found := [text for text in sent.buttons if label.casefold() in text.casefold()]:
                return self.tap_data(sent.buttons[min(found, key=len)], sent.message_id)
        raise AssertionError(f"no button {label!r} in {[sent.buttons for sent in self.inbox]}")

    def tap_data(self, data, message_id=1):
        message = self.message(message_id=message_id, text="…") | {"from": BOT}
        query = {"id": str(next(_serial)), "from": self.person, "chat_instance": "1", "message": message}
        return self.api.push(callback_query=query | {"data": data})

    def sticker(self):
        file = {"file_id": "s", "file_unique_id": "s", "width": 512, "height": 512, "type": "regular"}
        return self.send(sticker=file | {"is_animated": False, "is_video": False})

    def location(self, latitude, longitude):
        return self.send(location={"latitude": latitude, "longitude": longitude})

    def edit(self, text):
        return self.api.push(edited_message=self.message(text=text, edit_date=int(time.time())))

    def migrate(self, to):
        self.api.migrated[self.chat] = to
        return self.send(migrate_to_chat_id=to)

    def block(self):
        self.api.blocked.add(self.chat)
        return self._membership({"status": "member"}, {"status": "kicked", "until_date": 0})

    def unblock(self):
        self.api.blocked.discard(self.chat)
        return self._membership({"status": "kicked", "until_date": 0}, {"status": "member"})

    def _membership(self, old, new):
        change = {"old_chat_member": old | {"user": BOT}, "new_chat_member": new | {"user": BOT}}
        about = {"chat": chat_json(self.chat), "from": self.person, "date": int(time.time())}
        return self.api.push(my_chat_member=about | change)

    def inline(self, text):
        """Waits for the results."""
        query = {"id": str(next(_serial)), "from": self.person, "query": text, "offset": ""}
        self.api.push(inline_query=query)
        self.api.wait(lambda: query["id"] in self.api.inline_answers)
        return self.api.inline_answers[query["id"]]

    @property
    def inbox(self):
        return self.api.inboxes[self.chat]

    def receive(self, containing="", timeout=30):
        """Waits for the next unread message that contains that text, reading past any others."""

        def found():
            unread = enumerate(self.inbox[self._read :], self._read + 1)
            return next(((read, sent) for read, sent in unread if containing in sent.text), None)

        self._read, sent = self.api.wait(found, timeout, lambda: f"{containing!r} is not in {self.inbox}")
        return sent

    def ask(self, text, containing=""):
        self._read = len(self.inbox)
        self.type(text)
        return self.receive(containing)

    def choose(self, label, containing=""):
        self._read = len(self.inbox)
        self.tap(label)
        return self.receive(containing)

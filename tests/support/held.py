"""What a chat holds, as opposed to what it shows."""

import msgspec

from bot.chat.state import Conversation
from data.store import chats


def conversation(traveler):
    row = chats.get(traveler.app.db, traveler.chat)
    return msgspec.json.decode(row.state, type=Conversation) if row else Conversation()

import email
import email.policy
from email.headerregistry import Address

from hypothesis import example, given
from hypothesis import strategies as st

from bot.messengers.email.mime import Mail, as_bytes

SENDER = Address("渡航のお知らせ", "alerts", "pratique.example")
LINK = "https://a-long-name.pratique.example/email/unsubscribe/" + "0a" * 40


@given(st.text("ab é,:→旅행=?\r\n.🍎", max_size=150).filter(str.strip))
@example("Japón, para Guam: bajo riesgo → alto riesgo, desde el mié 5 ago y una línea más, todavía más larga")
@example("Guam\r\nBcc: other@example.org")
def test_any_subject_and_text_arrive_as_written(text):
    raw = as_bytes(Mail("ana@example.org", text, text, unsubscribe=LINK), SENDER, "key")
    message = email.message_from_bytes(raw, policy=email.policy.default)
    assert message["Subject"].strip() == " ".join(text.split())
    assert message.get_content().splitlines() == text.splitlines()
    assert (message["Bcc"], message["From"].addresses) == (None, (SENDER,))
    assert raw.isascii()
    assert f"\r\nList-Unsubscribe: <{LINK}>\r\n".encode() in raw
    assert all(len(line) <= 78 for line in raw.split(b"\r\n") if LINK.encode() not in line)

import pytest

from bot.messengers.email.addresses import inbox_digest, read_address


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        (" Ana.O'Neil+trip@Example.ORG\n", "Ana.O'Neil+trip@example.org"),
        ("ｈａｎａｋｏ＠ｅｘａｍｐｌｅ．ｊｐ", "hanako@example.jp"),
        ("Ana Ruiz <ana@example.org>", "ana@example.org"),
        ("mailto:ana@example.org", "ana@example.org"),
        ("ana@bücher.example", "ana@xn--bcher-kva.example"),
    ],
)
def test_an_address_as_people_type_it(typed, address):
    assert read_address(typed) == address


@pytest.mark.parametrize(
    "typed",
    [
        *("", "ana", "ana@", "@example.org", "ana@example", "ana@example..org", "ana ruiz@example.org"),
        *(
            "a@example.org, b@example.org",
            "a@example.org <b@example.org>",
            "a@example.org\r\nBcc: b@example.org",
        ),
        *("a%example.net@example.org", '"a@example.net"@example.org', "ana@[127.0.0.1]", "ana@127.0.0.1"),
        *("=?utf-8?q?a?=@example.org", "花子@example.jp", "ana@straße.example", "ana@\ud800.example"),
        "a" * 65 + "@example.org",
    ],
    ids=ascii,
)
def test_anything_but_one_plain_address_is_refused(typed):
    assert read_address(typed) is None


def test_spellings_of_one_inbox_count_together():
    spellings = ("ana.ruiz@gmail.com", "AnaRuiz+1@gmail.com", "a.n.a.ruiz@googlemail.com")
    assert len(set(map(inbox_digest, spellings))) == 1
    assert inbox_digest("ana@example.org") != inbox_digest("ben@example.org")

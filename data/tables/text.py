"""Bytes to text, whatever the encoding."""

import codecs
import re

from data.tables.model import TableError

_SAMPLE_BYTES = 65_536
# UTF-32's mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"PK\x03\x04": "a zip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_HIGH_BYTES = rb"[\x80-\xff]+"
_STRAY_BYTE = "[\udc80-\udcff]"
_EAST_ASIAN = ["cp932", "gb18030", "big5"]
# Chinese saved as GBK can be valid Korean too, but then most of its syllables are ones that nobody writes.
_EVERYDAY_HANGUL = frozenset(
    "가각간감갑값강같개갱거건걸검것게겠겨격견결겼경계고골곳공과곽관광괜교구국권귀규균그근금급기길김깁까꺼"
    "껐께꾸뀌뀐뀝끄끝나난날남났낮내낼냅너넓넘넣네녀년노누뉴느는늘능늦늬니님닙다단닫달답당대더덕던데덴델도"
    "독돌동되된될됩두뒤드든들등디따때떠떤떻또뛰뜻라란람랑래량러런럼렀렌려력렸령례로록론롬롭료루룹류률르른"
    "를름릅리린릴림립링마만많말맞매맹머먼메멕며면명몇모목못몽무묶문물므미민및바박반받발밤방배백버번범법베"
    "변별병보복본봅봉부북분불붙비빈빠빨사삭산상새색생서석선설섭성세셉소속손솔솟송쇄수숙순숫스습승시식신실"
    "심싱써쓸씀씁아안않알았야약양어억언엄업없엇었에여역연열염였영예오옥온올옴옵와완왔왕외요욕용우욱운울웅"
    "워원웨웹위유육윤율으은을음의이익인일읽임입있자작잘잠장재잴저적전절점접정제져졌조족존종죄주준줄중즉증"
    "지직진질집짜짧째찍차착찮참창찾채처천철첨청체쳐초촉최추출충취치친칠카캐캘케켜켰코콜콩쿄쿠크큰키타탁탄"
    "탈태택터텍통트튼티팅파판팸페편평포표프피필하학한할함합항해했행향허험헨혁현형혜호혹홍화확환황회획효후"
    "훈흥희히"
)
_IN_LATIN_WORD = r"(?<=[A-Za-z])[^\x00-\x7f]|[^\x00-\x7f](?=[A-Za-z])"
# Shift-JIS has kana and everyday kanji under this lead byte.
_RARE_KANJI = 0x99


def decode(raw: bytes) -> str:
    """The text of a file, without its byte-order mark. Raises TableError if it is not text."""
    for magic, what in _NOT_TEXT.items():
        if raw.startswith(magic):
            raise TableError(f"the file is {what}, not text")
    text = _decode(raw)
    if _CONTROL.search(text, 0, _SAMPLE_BYTES) or "\x00" in text:
        raise TableError("the file is binary, not text")
    # DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _decode(raw: bytes) -> str:
    declared = next((name for mark, name in _MARKS if raw.startswith(mark)), None) or _unmarked_utf16(raw)
    try:
        return raw.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        if declared and error.end >= len(raw):
            raise TableError("the file is cut off in the middle of a character") from None
        if declared:
            raise TableError(f"the file is damaged: byte {error.start:,} is not {declared}") from None
    lines = [line for line in raw[: 16 * _SAMPLE_BYTES].splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:200])
    if _is_mostly_utf8(sample):
        return re.sub(_STRAY_BYTE, _as_western, raw.decode(errors="surrogateescape"))
    return raw.decode(_legacy_encoding(sample), errors="replace")


def _is_mostly_utf8(sample: bytes) -> bool:
    """As when a line from another program is pasted into a UTF-8 file."""
    text = sample.decode(errors="surrogateescape")
    strays = len(re.findall(_STRAY_BYTE, text))
    return sum(not char.isascii() for char in text) - strays > 2 * strays


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _unmarked_utf16(raw: bytes) -> str | None:
    """In UTF-16, digits and punctuation put zero bytes at every second place."""
    sample = raw[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 10 <= len(sample) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy_encoding(sample: bytes) -> str:
    """Windows-1252 unless the bytes clearly say otherwise: detectors misjudge short Western files."""
    if _is_japanese(sample):
        return "cp932"
    runs = re.findall(_HIGH_BYTES, sample)
    # Western accents come one or two at a time, among ASCII letters; other scripts fill whole words.
    if sum(len(run) for run in runs if len(run) > 2) * 4 <= sum(map(len, runs)):
        return "cp1252"
    if _is_korean(sample):
        return "cp949"
    if _is_simplified_chinese(sample):
        return "gb18030"

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_EAST_ASIAN, "cp1251", "cp1252"]).best()
    return best.encoding if best else "cp1252"


def _is_korean(sample: bytes) -> bool:
    try:
        letters = [char for char in sample.decode("cp949") if char.isalpha() and not char.isascii()]
    except UnicodeDecodeError:
        return False
    return 3 * sum(char in _EVERYDAY_HANGUL for char in letters) >= 2 * len(letters) > 0


def _is_simplified_chinese(sample: bytes) -> bool:
    """Every character is among the commoner half of GB 2312, which other text never manages for long."""
    try:
        letters = [char for char in sample.decode("gb2312") if char.isalpha() and not char.isascii()]
    except UnicodeDecodeError:
        return False
    return bool(letters) and all(0xB0 <= char.encode("gb2312")[0] <= 0xD7 for char in letters)


def _is_japanese(sample: bytes) -> bool:
    """Other text, read as Shift-JIS, turns into half-width kana, or rare kanji inside Latin words."""
    try:
        text = sample.decode("cp932")
    except UnicodeDecodeError:
        return False
    foreign = [char for char in text if not char.isascii()]
    common = sum(len(code := char.encode("cp932")) == 2 and code[0] < _RARE_KANJI for char in foreign)
    return common * 2 > len(foreign) and len(re.findall(_IN_LATIN_WORD, text)) * 2 < len(foreign)

import pytest

from bot.reading.answers import (
    read_control,
    read_stay,
    read_test,
    read_test_kind,
    read_transport,
    read_yes_no,
)

ANSWERS = [
    (read_stay, 0, "0|day trip|a day trip|日帰り|당일치기|el mismo día"),
    (
        read_stay,
        3,
        "3|three nights|3 days|just 3 nights|3 nights 4 days|4D3N|3泊4日|３泊|三泊|3박4일|tres noches",
    ),
    (read_stay, 5, "3-5 nights|4 or 5|5泊です|about five days"),
    (read_stay, 11, "a week and a half|1 week and 4 days"),
    (read_stay, 14, "two weeks|a fortnight|a couple of weeks|二週間|2주|dos semanas"),
    (read_stay, 30, "a month|1ヶ月|한 달|un mes"),
    (read_stay, -3, "-3|−3 nights"),
    (read_stay, "resident", "I live there|resident|going home|住んでいます|거기 살아요|vivo allí"),
    (read_stay, None, "|a few days|I don't live there|not a resident|more than 4|4+|住んでいません|2.5"),
    (read_transport, "air", "plane|I'm flying|by air|飛行機で|비행기로|en avión"),
    (read_transport, "car", "driving|my own car|a rental car|車で|자동차|en coche"),
    (read_transport, "train", "Amtrak|by train|電車|기차|tren"),
    (read_transport, "bus", "the bus|バス|버스|en autobús"),
    (read_transport, None, "not by car|fly then drive|自転車"),
    (read_transport, "sea", "boat|by ferry|船で|배로|en barco"),
    (
        read_test,
        "negative",
        "neg|NEG|Negative.|not detected|it came back negative|PCR陰性|陰性でした|음성입니다|negativo",
    ),
    (read_test, "positive", "pos|I tested positive|detected|陽性|양성|di positivo"),
    (
        read_test,
        "pending",
        "still waiting|no result yet|waiting for a negative|結果待ち|결과 대기 중|pendiente",
    ),
    (
        read_test,
        "none",
        "no|no test|not yet|I haven't been tested|didn't take one|受けていません|안 받았어요|sin prueba",
    ),
    (
        read_test,
        "unclear",
        "not negative|isn't negative|not positive|negative?|hopefully negative|yes|inconclusive",
    ),
    (
        read_test,
        "unclear",
        "my wife is negative|陰性ではない|陰性じゃありません|음성 아님|no es negativo|non-negative",
    ),
    (read_test, None, "|Tokyo|not Tokyo, Osaka|3 nights"),
    (read_test_kind, "pcr", "PCR|RT-PCR|rapid PCR|ＰＣＲ検査|PCR 검사"),
    (read_test_kind, "antigen", "rapid|lateral flow|抗原検査|신속항원|antígenos"),
    (read_test_kind, "other", "antibody|not PCR|self test|抗体検査|자가검사|anticuerpos"),
    (read_test_kind, None, "not sure|not antigen|pcr or antigen|swab"),
    (read_yes_no, True, "Yes!|y|yes please|はい|네|sí"),
    (read_yes_no, False, "no|No, thanks|いいえ|아니요"),
    (read_yes_no, None, "maybe|yes and no|Norway"),
    (read_control, "back", "go back|戻る|뒤로|atrás"),
    (read_control, "restart", "start over|最初から|처음부터|reiniciar"),
    (read_control, "cancel", "never mind|キャンセル|취소|cancelar"),
    (read_control, "help", "?|help|ヘルプ|도움말|ayuda"),
    (read_control, "greeting", "Hello!|Håfa adai|こんにちは|안녕하세요|¡Hola!"),
    (read_control, "thanks", "ok, thanks|ありがとうございます|감사합니다|muchas gracias"),
    (read_control, "add_traveler", "add my wife|another traveler|同行者を追加|여행자 추가|añadir un viajero"),
    (
        read_control,
        "trip_cancelled",
        "My trip is cancelled|not going any more|旅行は中止になりました|여행이 취소됐어요|ya no voy",
    ),
    (read_control, None, "back on Friday|hi, from Tokyo|HI"),
]


@pytest.mark.parametrize(
    ("read", "meaning", "texts"), ANSWERS, ids=[f"{r.__name__}-{m}" for r, m, _ in ANSWERS]
)
def test_answers(read, meaning, texts):
    assert {text: read(text) for text in texts.split("|") if read(text) != meaning} == {}

"""Headings in Japanese, Korean, Spanish and French, by the English that they stand for."""

from bot.passengers.heading_patterns import Meanings, first_meaning, without

WHOLE = {
    word: english
    for english, words in {
        "name": "nombre|nombres|nombre completo|nombre y apellidos|apellido|apellidos|pasajero|nom|prenom"
        "|氏名|名前|お名前|姓|名|フリガナ|ふりがな|이름|성명|성함",
        "nationality": "nacionalidad|nationalite|国籍|국적",
        "passport": "pasaporte|passeport|旅券番号|여권번호",
        "date of birth": "fecha de nacimiento|date de naissance|生年月日|생년월일",
        "age": "edad|年齢|나이|연령",
        "origin": "origen|procedencia|origine|provenance|出発地|출발지",
        "origin country": "pais de origen|pais de procedencia|出発国|출발국가|출발국",
        "countries visited": "paises visitados|pays visites|滞在国|방문국가",
        "nights": "noches|nuits|泊数|宿泊数|숙박일수",
        "test result": "resultado|resultado de la prueba|resultat du test|検査結果|검사결과",
        "test date": "fecha de la prueba|date du test|検査日|검사일",
        "arrival date": "fecha de llegada|到着日|도착일",
        "symptoms": "sintomas|symptomes|症状|증상",
    }.items()
    for word in words.split("|")
}
PAST = r"過去|以内|直近|最近|以前|前に|した|최근|지난|이내|이전|했|셨|\b(?:ultim\w+|anterior\w*|antes|estuvo|pasad\w+)\b"
ABOUT_TEST = r"検査|検体|採取|검사|검체|채취|\b(?:prueba|muestra)\b"
AFTER_ARRIVAL = r"後|回目|再|후|차 |재검|\b(?:segund\w|despues|posterior|tras)\b"
WHEN = r"日(?:付|時|は|を|$)|いつ|날짜|일자|일시|일$|언제|\b(?:fecha|cuando)\b"
NOT_WHEN = without(rf"{WHEN}|時刻|時間|시간|시각|\bhora\b")
DENIAL = r"ない|なし|無し|ません|없|않|\b(?:sin|no|libre)\b"
# The first whose patterns all match. Accents are gone by now.
PHRASES: Meanings = (
    ("temperature", r"体温|체온|\btemperatura\b", without(r"以上|이상|\d")),
    (
        # "Yes, I have none" and "No, I have none" are both said, so a denial is left for staff.
        "symptoms",
        r"症状|発熱|咳|体調|健康状態|接触"
        r"|증상|발열|기침|건강 ?상태|접촉"
        r"|\b(?:sintomas?|symptomes?|fiebre(?! amarilla)|tos|estado de salud|contacto con)\b",
        without(f"{DENIAL}|良|좋"),
    ),
    ("", DENIAL),
    (
        "other countries visited",
        r"(?:滞在|訪問|渡航)(?:した|された)(?:国|地域|都市)|(?:滞在|渡航)歴|訪問国|滞在国"
        r"|(?:방문|체류)(?:한|하신|했던)? ?(?:국|나라|지역|도시)"
        r"|\b(?:paises|lugares|ciudades)\b.*\b(?:visit[ao](?:d\w+)?|estado)\b",
        without(r"予定|예정|\bva a\b"),
        NOT_WHEN,
    ),
    ("via", r"経由|乗り?継|경유|환승|\b(?:escalas?|conexion(?:es)?)\b", NOT_WHEN),
    (
        "consent",
        r"同意|タイムスタンプ|メール|電話|性別|座席|便名|パスポート|署名|^(?:開始|完了|最終変更)時刻$"
        r"|동의|타임스탬프|이메일|전화|연락처|성별|좌석|편명|여권|서명|^(?:시작|완료) 시간$"
        r"|\b(?:acepto|autorizo|marca temporal|correo|telefono|sexo|asiento|pasaporte|firma)\b"
        r"|^hora de (?:inicio|finalizacion)$|^(?:numero de )?vuelo$",
        without(PAST),
    ),
    ("", ABOUT_TEST, AFTER_ARRIVAL),
    ("result date", r"結果|証明|결과|증명|확인서|\b(?:resultado|certificado)\b", WHEN, ABOUT_TEST),
    ("test date", ABOUT_TEST, WHEN),
    ("test type", ABOUT_TEST, r"種類|方法|種別|종류|방법|\btipo\b"),
    ("test result", ABOUT_TEST, r"結果|결과|\bresultado\b", NOT_WHEN),
    ("have you had a test", ABOUT_TEST, r"受けましたか|받(?:으셨|았)|\b(?:se (?:ha|hizo)|ha hecho)\b"),
    (
        "origin",
        r"(?:どこ|どちら|どの国)から|出発(?:地|国|空港|都市)|搭乗地|어디에?서 ?(?:출발|오)|출발 ?(?:지|국|공항|도시)"
        r"|\b(?:de|desde) (?:donde|que (?:pais|ciudad))\b.*\b(?:viaja|viene|llega|sale)s?\b"
        r"|\bde (?:origen|procedencia|embarque)$",
        NOT_WHEN,
    ),
    ("", PAST),
    (
        "nights",
        r"何泊|泊数|^(?:予定)?滞在(?:予定)?(?:日数|期間)$|몇 ?박|^(?:숙박|체류) ?(?:예정 )?(?:일수|기간)$"
        r"|\bcuantas noches\b|^(?:numero de noches|duracion de la estancia)$",
    ),
    ("arrival date", r"到着|도착|\bllega(?:da|ra)?\b", WHEN),
)


def in_english(words: str) -> str:
    """Or as they are."""
    return first_meaning(PHRASES, words) or words

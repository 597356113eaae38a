"""What a heading means, as staff would type it or a form would ask it."""

import re
import unicodedata
from functools import lru_cache

from bot.passengers.foreign_headings import WHOLE, in_english
from bot.passengers.heading_patterns import Meanings, first_meaning, without

IGNORED = "ignore"
"""The role of a column that is known not to bear on a plan. One that is not known either way has the role ""."""
LONGEST_HEADING = 300

DATE = r"\b(?:date|dated|day|on|when|dt)\b"
TEST = r"\b(?:tests?|tested|testing|pcr|swab|swabbed|sample|specimen|collection|collected|covid)\b"
LATER = r"\b(?:later|second|post arrival|after arrival|day \d+)\b"
ARRIVAL = r"\b(?:arriv\w*|arr|eta|landing|land)\b"
DEPARTURE = r"\b(?:depart\w*|dep|etd)\b"
ORIGIN = r"\b(?:origins?|originating|from|embark\w*|boarded|boarding point|stayed)\b"
PLACES = (
    r"(?:countr(?:y|ies)|city|cities|states?|regions?|places?|locations?|areas?|ports?|airports?|points?)"
)
WHERE = rf"\b(?:{PLACES}|where|anywhere|elsewhere|abroad|overseas)\b"
EARLIER = r"\b(?:previous\w*|prior|recent\w*|last|past|before|other|another)\b"
LENGTH = r"\b(?:nights?|stay|staying|duration|days|weeks|months)\b"
ASKS = r"^(?:have|has|had|did|do|does|are|is|were|was)\b"
VISITED = r"\b(?:visit|visited|been|travell?ed|spent)\b"
SYMPTOMS = (
    r"\b(?:symptom\w*|(?<!yellow )fever\w*|cough\w*|ill|illness|sick\w*|unwell|breath\w*|sore throat|smell"
    r"|diarrh\w*|vomit\w*|rash|infect\w*|diagnos\w*|expos\w*|close contact|contact with)\b"
)
NAMES = re.compile(
    r"(?:(?:what is )?(?:your|full|last|first|middle|family|given|passengers?|pax|crew|travell?ers?|guest|s|and|of) )*"
    r"(?:names?|surnames?|forenames?|lastname|firstname|passenger|pax|travell?er)(?: (?:given|first|names?|of|passenger))*"
)


UNDATED = without(r"\b(?:date|time|when)\b")
TIME_ALONE = r"^(?!.*\bdate\b).*\btime\b"
NO_HISTORY = without(
    r"\b(?:visited|been (?:to|in)|travell?ed|spent|previous\w*|recent\w*|history|stayed|days|weeks|origin|positive)\b"
    r"|(?<!issued )\bfrom\b|\b(?:last(?! name)|past|prior|before|earlier|other|months?|rout\w+|itinerar\w*|sectors?|legs?"
    r"|health|medical)\b"
)
# The first role whose patterns all match is the column's.
ROLES: Meanings = (
    ("well", rf"(?<!yes )\b(?:no|without|free of|free from|not have|not had) (?:any |covid |19 )*{SYMPTOMS}"),
    ("well", r"\b(?:symptom free|asymptomatic|feel(?:ing)? well|good health|fit to (?:fly|travel))\b"),
    ("well", r"^i .*\b(?:not|never) (?:visited|been|travell?ed)\b"),
    (
        "symptoms",
        rf"{SYMPTOMS}|\bexperienc\w* any\b|^(?:health(?: status| condition| check| screening)?|screening)$",
    ),
    ("temperature", r"\btemp(?:erature)?\b"),
    (
        "birth",
        r"\b(?:dob|d o b|birth ?date|birthday|date of birth)\b|^born$|^when were you born$",
        without(WHERE),
    ),
    ("age", r"^(?:(?:what is )?your )?age(?: in years| years| on arrival)?$|^how old are you$"),
    (
        "left",
        r"^left$|\blast day\b|\b(?:date|day) (?:you )?left\b|\bleft (?:on|date)\b|^when did you leave\b",
    ),
    ("visited", WHERE, VISITED, UNDATED, without(r"\b(?:will|plan\w*|intend\w*|to visit|to be|from)\b")),
    (
        "visited",
        ASKS,
        r"\byou (?:\w+ )?(?:visit|visited|been to|been in|travell?ed)\b",
        without(TEST + "|quarantine"),
    ),
    (
        IGNORED,
        r"\b(?:birth|nationality|citizen\w*|passport|issu\w*|expir\w*|destinations?|(?:de|disem)bark\w*|residence"
        r"|address|vaccin\w*|document|visa|consent|agree|declare|certify|timestamp|signature)\b"
        r"|^where (?:will you|are you staying)\b|^place of stay$|^staying (?:at|with)$"
        r"|\b(?:hotel|accommodation|insurance)\b",
        NO_HISTORY,
    ),
    (
        IGNORED,
        rf"^(?:to|arrival {PLACES}|.*\b{PLACES} of (?:arrival|entry)|.* of arrival port|.*\bto from\b.*)$",
    ),
    ("", r"\b(?:birth|passport|destination|notes?|comments?|remarks?|vaccin\w*|recover\w*)\b"),
    ("positive", r"\bpositive\b", r"^(?!.*\bneg)"),
    ("positive", r"^ct(?: value)?$"),
    ("test", r"^pos\w* (?:or )?neg\w*$|^neg\w* (?:or )?pos\w*$|^lab\w* results?$"),
    ("test_kind", r"^(?:test name|name of test|assay)$"),
    ("visited", r"\b(?:visited|stop ?overs?|connecting from|ports of call)\b", UNDATED),
    ("origin", r"^(?:origin|from|departure) (?:location|name|id)$|^location (?:of origin|from)$"),
    ("country", r"^country name$"),
    (
        "via",
        r"\b(?:via|transit\w*|connect\w*|layovers?|change planes)\b",
        UNDATED,
        without(r"\b(?:hours?|duration|length|long|flight (?:no|number)|passenger)\b|^connecting flight$"),
    ),
    (IGNORED, r"\b(?:lab|laboratory|site|location|provider|where|place)\b", TEST),
    (
        IGNORED,
        r"\b(?:lab|laboratory|provider|id|(?:sur|fore)?names?|phone|e ?mail)\b",
        without(WHERE),
        NO_HISTORY,
    ),
    ("", r"\b(?:lab|laboratory|site|location|provider|id|name|phone|address|transit|connect\w*)\b"),
    ("later_tested", LATER, DATE + r"(?! \d)|\btested\b"),
    ("later_test", LATER, TEST + r"|\bresult\b"),
    ("negative", r"\bnegative\b", rf"{ASKS}|^(?:tested )?negative$", without(r"\bpos")),
    ("took_test", ASKS, TEST, without(r"\b(?:results?|antigen|rapid|kind|type)\b")),
    ("tested_time", TEST, TIME_ALONE),
    ("arrive_time", ARRIVAL, TIME_ALONE),
    ("result_on", r"\bresults?\b", DATE),
    # Taken for the swab's date, a certificate's would make an old swab look fresh.
    ("result_on", TEST, DATE, r"\b(?:receive\w*|report\w*|cert\w*)\b"),
    ("test_kind", TEST, r"\b(?:type|kind|method|sort)\b|^which test\b"),
    ("tested", TEST, DATE + r"|^(?:tested|swabbed|collected)(?: at)?$|\btaken\b", without(r"\bresults?\b")),
    ("test", TEST + r"|\bresults?\b"),
    (
        "leave",
        r"\b(?:return\w*|leave|leaves|leaving|check ?out)\b",
        without(rf"\b(?:resident|from|origin)\b|{WHERE}"),
    ),
    ("depart_time", DEPARTURE, TIME_ALONE),
    ("depart", rf"{DEPARTURE}|\bembarkation\b", r"\b(?:date|day|when)\b|^(?:departure|departs|etd)$"),
    ("visited", r"\b(?:travel history|also|countries)\b|^(?:in )?(?:the )?(?:last|past) \w+ (?:days|weeks)$"),
    ("origin", r"^last port(?: of call)?$"),
    (
        "visited",
        EARLIER,
        rf"\b(?:{PLACES}|travel(?:s|l?ed|l?ing)?|trips?|been)\b",
        without(r"\b(?:date|time|origin|from|embark\w*)\b"),
    ),
    # The length of something other than the stay.
    (IGNORED, LENGTH, r"\b(?:flight|layover|quarantine|abroad|away|since|ago|hours?|(?:in|at) origin)\b"),
    ("zip", r"\b(?:zip|zipcode|postal|postcode)\b"),
    ("state", r"^(?:(?:origin|from|home) )?(?:state|province|territory|region|prefecture)(?: of origin)?$"),
    # In a long heading, "from" alone says little.
    (
        "origin",
        ORIGIN,
        UNDATED,
        rf"^\w+(?: \w+){{0,2}}$|{WHERE}|\b(?:origin\w*|embark\w*|(?:travel|com|arriv|fly|driv)\w* from)\b",
    ),
    ("origin", r"^(?:place|airport|iata)\b"),
    ("origin", WHERE, rf"{DEPARTURE}|\b(?:start\w*|beg[ia]n|board\w*)\b", UNDATED),
    (
        "arrive",
        ARRIVAL + r"|^(?:flight )?date$",
        without(rf"{WHERE}|\b(?:gate|flight (?:no|number)|by|mode|how)\b"),
    ),
    ("nights", LENGTH, without(rf"{EARLIER}|{WHERE}|\b(?:did|spent|were)\b")),
    ("resident", r"\bresident\b|^do you live\b"),
    (
        "by",
        r"\b(?:mode|transport\w*|vehicle)\b|^(?:travel\w* |arriv\w* )?by$|^how (?:\w+ )+(?:travel|arriv)\w*",
        without(r"\b(?:registration|plate|number)\b"),
    ),
    ("town", r"^(?:home )?(?:city|town|county)(?: town| city)?$"),
    ("country", r"^(?:home )?country(?: code| region| territory)?$"),
    (
        IGNORED,
        r"\b(?:no|nr|number|srno|serial|seq\w*|ref\w*|seat|row|class|cabin|gate|flight|airline|carrier|ticket"
        r"|pnr|booking|sex|gender|title|rank|rating|crew|passenger|pax|travell?er|meal|bag\w*|luggage"
        r"|wheelchair|assistance|ssr|vip"
        r"|check(?:ed)? ?in|paid|flyer|member\w*"
        r"|first visit|reason|registration|emergency|modified|username|occupation|employer|company|language|purpose|blood"
        r"|infant|child|minor|mobile|tel|telephone|td|customs|effects"
        r"|(?:start|completion) time|submi\w*|created)\b",
        without(WHERE),
        NO_HISTORY,
    ),
)


@lru_cache(maxsize=4096)
def words_of(heading: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKD", heading[:LONGEST_HEADING]))
    plain = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", spaced.lower()))
    # A hint in brackets, as in "Result (date optional)", is not the column's meaning; nor is a question's number.
    words = " ".join(re.findall(r"[^\W_]+", re.sub(r"(?s)(?<=.)\(.*?\)|^q?\d\d?[.):] ", " ", plain)))
    return WHOLE.get(words) or WHOLE.get(words.replace(" ", ""), words)


@lru_cache(maxsize=4096)
def role_of(heading: str) -> str:
    words = in_english(words_of(heading))
    if NAMES.fullmatch(words):
        return IGNORED
    if words in ("tested", "test taken") and heading.endswith("?"):
        return "took_test"
    return first_meaning(ROLES, words)


def names_people(heading: str) -> bool:
    return NAMES.fullmatch(words_of(heading)) is not None

"""What each heading means, as staff would type it."""

import re
import unicodedata
from functools import lru_cache

from data.tables import TableError

DATE = r"\b(?:date|dated|day|on|when|dt)\b"
TEST = r"\b(?:tests?|tested|testing|pcr|swab|swabbed|sample|specimen|collection|collected|covid)\b"
LATER = r"\b(?:later|second|post arrival|after arrival|day \d+)\b"
ARRIVAL = r"\b(?:arriv\w*|arr|eta|landing)\b"
ORIGIN = r"\b(?:origins?|originating|from|embark\w*|boarded|boarding point|stayed)\b"
PLACES = r"(?:countr(?:y|ies)|city|cities|states?|places?|locations?|areas?|ports?|airports?|points?)"
EARLIER = r"\b(?:previous\w*|prior|recent\w*|last|past|before|other)\b"
LENGTH = r"\b(?:nights?|stay|staying|duration|days|weeks|months)\b"
# The first role whose patterns all match is the column's; "" is a column that is only carried along.
ROLES: tuple[tuple[str, ...], ...] = (
    (
        "",
        r"\b(?:birth|dob|nationality|citizen\w*|passport|issu\w*|expir\w*|destination|notes?|comments?|remarks?"
        r"|vaccin\w*|symptom\w*)\b",
    ),
    ("positive", r"\bpositive\b", r"^(?!.*\bneg)"),
    ("test", r"^pos\w* (?:or )?neg\w*$|^neg\w* (?:or )?pos\w*$|^lab\w* results?$"),
    ("test_kind", r"^(?:test name|name of test|assay)$"),
    ("visited", r"\b(?:visited|stop ?overs?|connecting from)\b", r"^(?!.*\b(?:date|time)\b)"),
    ("origin", r"^(?:origin|from|departure) (?:location|name|id)$|^location (?:of origin|from)$"),
    ("country", r"^country name$"),
    ("", r"\b(?:lab|laboratory|site|location|provider|id|name|phone|address|via|transit|connect\w*)\b"),
    ("later_tested", LATER, DATE + r"(?! \d)|\btested\b"),
    ("later_test", LATER, TEST + r"|\bresult\b"),
    ("tested_time", TEST, r"^(?!.*\bdate\b).*\btime\b"),
    ("arrive_time", ARRIVAL, r"^(?!.*\bdate\b).*\btime\b"),
    ("result_on", r"\bresults?\b", DATE),
    # Taken for the swab's date, a certificate's would make an old swab look fresh.
    ("result_on", TEST, DATE, r"\b(?:received|report\w*|cert\w*)\b"),
    ("test_kind", TEST, r"\b(?:type|kind|method)\b"),
    ("tested", TEST, DATE + r"|^(?:tested|swabbed|collected)(?: at)?$|\btaken\b"),
    ("test", TEST + r"|\bresults?\b"),
    ("leave", r"\b(?:return\w*|leave|leaves|leaving|check ?out)\b", r"^(?!.*\b(?:resident|from|origin)\b)"),
    ("visited", r"\b(?:travel history|also|countries)\b|^(?:in )?(?:the )?(?:last|past) \w+ (?:days|weeks)$"),
    (
        "visited",
        EARLIER,
        rf"\b(?:{PLACES}|travel\w*|trips?|been)\b",
        r"^(?!.*\b(?:date|time|origin|from|embark\w*)\b)",
    ),
    # The length of something other than the stay.
    ("", LENGTH, r"\b(?:flight|layover|quarantine|abroad|away|since|ago|hours?|(?:in|at) origin)\b"),
    ("zip", r"\b(?:zip|zipcode|postal|postcode)\b"),
    ("state", r"^(?:(?:origin|from|home) )?(?:state|province|territory)(?: of origin)?$"),
    ("origin", ORIGIN, r"^(?!.*\b(?:date|time)\b)"),
    (
        "origin",
        r"^(?:(?:departure|departing|dep) (?:airport|city|point|port|place|country)|place|airport|iata)\b",
    ),
    ("origin", rf"^{PLACES} of departure$"),
    (
        "arrive",
        ARRIVAL + r"|^(?:flight )?date$",
        r"^(?!.*\b(?:airport|port|gate|flight (?:no|number)|by|mode)\b)",
    ),
    ("nights", LENGTH, rf"^(?!.*{EARLIER})"),
    ("resident", r"\bresident\b"),
    ("by", r"\b(?:mode|transport\w*|vehicle)\b|^(?:travel\w* |arriv\w* )?by$"),
    ("town", r"^(?:home )?(?:city|town|county)(?: town| city)?$"),
    ("country", r"^(?:home )?country$"),
)
PLACE_ROLES = ("origin", "zip", "town", "state", "country")
PLACE_HEADING_WORDS = (
    ORIGIN
    + r"|\b(?:of|in|at|last|home|country|state|county|city|town|airport|iata|code|zip|zipcode|postal|postcode"
    r"|place|places|location|name|id|point|port|dep\w*|coming|travel\w*|arriv\w*|flying|driving|passenger|\d)\b"
)
REPEATABLE = ("origin", "visited", "town")
BLANKS = frozenset({"", "-", "--", "–", "—", "n/a"})
MAX_CELL = 200

Columns = dict[str, list[int]]


def filled(cell: str) -> str:
    return "" if cell.lower() in BLANKS else cell


def cell_of(row: list[str], columns: Columns, role: str) -> str:
    return filled(row[columns[role][0]]) if role in columns else ""


def _words(heading: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", heading[:80]))
    # A hint in brackets, as in "Result (date optional)", is not the column's meaning.
    return " ".join(re.findall(r"[a-z0-9]+", re.sub(r"(?<=.)\(.*?\)", " ", spaced.lower())))


@lru_cache(maxsize=1024)
def role_of(heading: str) -> str:
    words = _words(heading)
    return next((role for role, *patterns in ROLES if all(re.search(one, words) for one in patterns)), "")


def names_airports(heading: str) -> bool:
    return bool(re.search(r"airport|iata", heading, re.IGNORECASE))


def _names_a_place_column(heading: str) -> bool:
    return role_of(heading) in PLACE_ROLES and not re.sub(PLACE_HEADING_WORDS, "", _words(heading)).strip()


def is_header(cells: list[str]) -> bool:
    """A title may hold the same words ("Arrivals from Tokyo"), or be a form ("From:", "Tokyo", "28/7")."""
    filled = [cell for cell in cells if cell]
    roles = set(map(role_of, filled))
    if any(re.search(r"^\d|\d{4}", cell) for cell in filled) and len(roles - {""}) < 3:
        return False
    plainly = any(_names_a_place_column(cell) and not cell.endswith(":") for cell in filled)
    return plainly or (bool(roles.intersection(PLACE_ROLES)) and len(roles - {""}) > 2)


def find_columns(header: list[str]) -> Columns:
    columns: Columns = {}
    for at, heading in enumerate(header):
        if role := role_of(heading):
            columns.setdefault(role, []).append(at)
    for role, found in columns.items():
        if len(found) > 1 and role not in REPEATABLE:
            both = " and ".join(f"“{header[at]}”" for at in found[:2])
            raise TableError(f"the columns {both} seem to hold the same thing; rename or remove one")
    return columns

"""The publishers' codes, as area ids."""

from babel.core import get_global

# Postal codes in order of FIPS number; a dash stands for a number that is not used.
_POSTAL = (
    "- AL AK - AZ AR CA - CO CT DE DC FL GA - HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM "
    "NY NC ND OH OK OR PA - RI SC SD TN TX UT VT VA - WA WV WI WY"
)
_TERRITORIES = {60: "AS", 66: "GU", 69: "MP", 72: "PR", 78: "VI"}
_STATES = {fips: code for fips, code in enumerate(_POSTAL.split()) if code != "-"} | _TERRITORIES
_KOSOVO = "OWID_KOS"


def area_of_fips(fips: float) -> str | None:
    """A state or county. Blanks, "Out of RI" (80044), "Unassigned" (90044) and ships are no place."""
    if not fips > 0:
        return None
    state, county = divmod(int(fips), 1000)
    if state == 0:
        return f"US-{_STATES[county]}" if county in _STATES else None
    return f"US-{int(fips):05}" if state in _STATES and 0 < county < 888 else None


def area_of_postal(code: str) -> str | None:
    return f"US-{code.upper()}" if code.upper() in _STATES.values() else None


def area_of_iso3(code: str) -> str | None:
    """A country. The US territories are left to the state feed, which alone has their tests."""
    if code.upper() == _KOSOVO:
        return "XK"
    aliases = get_global("territory_aliases").get(code.upper(), []) if code.isalpha() else []
    return str(aliases[0]) if len(aliases) == 1 and aliases[0] not in _TERRITORIES.values() else None

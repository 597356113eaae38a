"""Headings of a carrier's, a hotel's or an office's own business, whose cells can look like places or a yes."""

import re

PEOPLE = (
    "first|last|given|family|middle|mi|initials|guest|customer|client|person|employee|student|spouse|guardian|parent"
    "|next of kin|(?:local|us|uk) contact|contact person|officer|agent|agency|doctor|physician|host|sponsor|driver"
    "|(?:checked|entered|booked|verified) by"
)
PAPERS = (
    "nat|natl|ctz|birthplace|pob|esta|military|lang|position|role|job|department|dept"
    "|(?:health )?(?:form|declaration)(?: complete\\w*| received| signed| submitted)?|verified|mask|app(?: installed)?"
)
BOOKING = (
    "ptc|cls?|rbd|cmpt|compartment|fare(?: basis)?|tier|fqtv|ff|al|op|operator|aircraft|ship|vessel|tour operator"
    "|(?:record )?locator|confirmation|order|amount|price|rate|currency|payment|diet|lounge|priority|upgrade|um|umnr"
    "|on ?board|present|(?:booked|updated|printed)(?: on| at)?|plate|car|make|model|year|room"
)
ONWARD = "(?:final )?dest|onward(?: to)?|going to|lodging"
CLERICAL = re.compile("|".join((PEOPLE, PAPERS, BOOKING, ONWARD)))


def is_clerical(words: str) -> bool:
    """Only a whole heading: "Last" is a name, and "Last port" is not."""
    return CLERICAL.fullmatch(words) is not None

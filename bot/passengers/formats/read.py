"""A file of any kind that is read, told by its content."""

import re
from datetime import date

from bot.passengers.columns import Roles
from bot.passengers.formats.boarding_pass import holds_passes, read_passes
from bot.passengers.formats.edifact import is_edifact
from bot.passengers.formats.itinerary import IsInside
from bot.passengers.formats.paxlst import read_paxlst
from bot.passengers.formats.tables import Tables
from bot.passengers.listing import LIMITS, Listing
from data.tables import TableError, decode
from data.tables.workbook import is_workbook, named_sheets

TELETYPE_NAMES = {
    "PNL": "passenger name list",
    "ADL": "additions and deletions list",
    "PRL": "passenger reconcile list",
    "PTM": "passenger transfer message",
    "PSM": "passenger service message",
    "PFS": "passenger final sales",
}
TELETYPE = re.compile(rf"(?m)^\W*({'|'.join(TELETYPE_NAMES)})\s+\w{{2,3}} ?\d{{1,4}}[A-Z]?/\d\d[A-Z]{{3}}")
PNRGOV_XML = re.compile(r"<(?:\w+:)?IATA_PNRGOV")
TELETYPE_CONTROLS = b"\x01\x02\x03\x04"
HEAD = 4000
INSTEAD = "which is not read. Ask the airline for the flight's PAXLST, or a CSV"


def read_listing(raw: bytes, roles: Roles, inside: IsInside, today: date, *, arrival_given: bool) -> Listing:
    """Raises TableError."""
    LIMITS.check_bytes(len(raw))
    tables = Tables(roles, arrival_given=arrival_given)
    if is_workbook(raw):
        return tables.of_sheets(
            (name, (cells for _, cells in rows)) for name, rows in named_sheets(raw, LIMITS)
        )
    text = decode(
        raw.translate(None, TELETYPE_CONTROLS) if raw.lstrip().startswith((b"\x01", b"\x02")) else raw
    )
    if is_edifact(text):
        return read_paxlst(text, inside, today)
    if found := TELETYPE.search(text, 0, HEAD):
        raise TableError(f"it is an airline's {found[1]} ({TELETYPE_NAMES[found[1]]}), {INSTEAD}")
    if PNRGOV_XML.search(text, 0, HEAD):
        raise TableError(f"it is a PNRGOV message (bookings), {INSTEAD}")
    if holds_passes(text):
        return read_passes(text, inside, today, arrival_given=arrival_given)
    return tables.of_text(text)

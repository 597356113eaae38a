"""Whatever is done to a file, it is read the same or refused."""

import csv
import gzip
import io
import os
import zipfile
from contextlib import suppress

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from data.feeds.read import FeedError
from tests.support.feeds import daily, days

FEEDS = [
    daily("date,state,new_case", "IN,900", "CO,500", "AR,600", "TX,1000"),
    daily(
        "date,county,state,fips,new cases", "Santa Cruz,California,06087,2", "Delaware,Pennsylvania,42045,60"
    ),
    daily(
        "Date_reported,Country_code,Country,New_cases",
        "JP,Japan,9",
        "GE,Georgia,20",
        "CG,Congo,3",
        ",Other,0",
    ),
    daily("date,country,region_name,nuts_code,new cases", "Italy,Molise,ITF2,3", "Italy,Lombardia,ITC4,4000"),
    daily("date,country,prefecture,new cases", "Japan,Tokyo,2000"),
    daily("date,country,age_group,new_cases", "Malta,15-49,2", "Malta,50+,2"),
]
HEADINGS = [
    *(
        "zzz",
        "",
        "area",
        "location",
        "name",
        "code",
        "state",
        "country",
        "county",
        "region",
        "district",
        "city",
    ),
    *("date", "day", "week", "cases", "age", "notes", "value", "type", "tests"),
]
CELLS = ["", "X", "0", "7", "Europe", "2021-03-22", "US", "IN", "Japan", "Washington", "All", "0.5"]

renames = st.tuples(st.just("rename"), st.integers(0, 9), st.sampled_from(HEADINGS))
additions = st.tuples(st.just("add"), st.sampled_from(HEADINGS), st.sampled_from(CELLS))


@settings(max_examples=20_000 if os.environ.get("PRATIQUE_LONG_TESTS") else 250)
@given(st.sampled_from(FEEDS), st.lists(renames | additions, max_size=2), st.randoms(use_true_random=False))
def test_changing_columns_gives_no_other_area_and_no_fewer_cases(newest, text, changes, chance):
    columns = [list(column) for column in zip(*csv.reader(io.StringIO(text)), strict=True)]
    # To hide the cases and head other numbers "cases" is to give another file.
    renamed = any(change[0] == "rename" for change in changes)
    assume(not (renamed and len(changes) > 1 and any("cases" in change for change in changes)))
    for change, first, second in changes:
        if change == "rename":
            columns[first % len(columns)][0] = second
        else:
            columns.append([first, *[second] * (len(columns[0]) - 1)])
    chance.shuffle(columns)
    changed = "".join(",".join(row) + "\n" for row in zip(*columns, strict=True))
    with suppress(FeedError):
        assert newest(changed).items() <= newest(text).items()


def packed(text):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("cases.csv"), text)
    return target.getvalue()


SHAPES = [
    *(text.encode()[:400].rpartition(b"\n")[0] + b"\n" for text in FEEDS),
    b"UID,FIPS,Admin2,Province_State,Combined_Key,7/12/20,7/13/20\n1,9001,Fairfield,Connecticut,x,1,2\n",
    b"iso_code,continent,location,date,total_cases,total_tests,new_tests,population\nJPN,,,2020-07-13,5,9,1,9\n",
    b"date,state,positive,totalTestResults\n20200713,CT,10,200\n",
    b"area,status,since,announced\nJapan,red,2020-07-01,2020-06-28\n",
    b"region,population\nTokyo,100\nOsaka,50\n",
    b"Province/State,Country/Region,Lat,Long,3/14/21,3/15/21\n,Japan,0,0,1,2\nVictoria,Australia,0,0,1,3\n",
    b"Date,ALL,Japan,Iceland\n2021/3/14,4,1,3\n2021/3/15,4,1,3\n",
    b"year,week,country,indicator,value,population\n2021,9,Malta,cases,5,9\n2021,9,Malta,deaths,1,9\n",
    b"Country,Cases,Date\n#country+name,#affected+infected+new,#date\nMalta,10,2021-W11\n",
    packed(f"date,area,new cases\n{days()[0]},Japan,1\n"),
    gzip.compress(f"date,area,new cases\n{days()[0]},Japan,1\n".encode(), mtime=0),
]
damage = st.tuples(
    st.integers(0, 400),
    st.integers(0, 12),
    st.text(',;"\n\r-.9eéW#', max_size=4).map(str.encode) | st.binary(max_size=2),
)


@settings(max_examples=400)
@given(st.sampled_from(SHAPES), st.lists(damage, min_size=1, max_size=3))
def test_a_damaged_feed_is_read_or_refused(read, raw, damages):
    for at, removed, inserted in damages:
        raw = raw[: at % len(raw)] + inserted + raw[at % len(raw) + removed :] or b" "
    with suppress(FeedError):
        assert read(raw).areas

import json
import re

import msgspec
import pytest
from jsonschema import Draft202012Validator

from bot.advice.options import CheckOptions
from bot.web.api import DESCRIPTION
from bot.web.context import APP

SPEC = json.loads(DESCRIPTION.read_text())
TOKYO = {"to": "guam", "from": ["Tokyo"], "arrive": "2020-07-28", "nights": 10, "test": "none"}


async def described(response, path=None):
    """The body, once its status, media type and shape are found to be as described."""
    answer = SPEC["paths"][path or response.url.path][response.method.lower()]["responses"][
        str(response.status)
    ]
    if "$ref" in answer:
        answer = SPEC["components"]["responses"][answer["$ref"].rpartition("/")[2]]
    assert all(name in response.headers for name in answer.get("headers", ()))
    body = json.loads(await response.read())
    schema = answer["content"][response.content_type]["schema"] | {"components": SPEC["components"]}
    Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER).validate(body)
    return body


async def test_the_description_has_exactly_the_routes_and_the_options(client):
    served = {(route.resource.canonical, route.method.lower()) for route in client.app.router.routes()}
    assert {(path, method) for path, method in served if path.startswith("/api") and method != "head"} == {
        (path, method) for path, methods in SPEC["paths"].items() for method in methods
    }
    options = {field.encode_name for field in msgspec.structs.fields(CheckOptions)}
    assert set(SPEC["components"]["schemas"]["Trip"]["properties"]) == options
    for schema in SPEC["components"]["schemas"].values():
        Draft202012Validator.check_schema(schema)
    for kind, name in re.findall(r"#/components/(\w+)/(\w+)", DESCRIPTION.read_text()):
        assert name in SPEC["components"][kind]


async def test_the_descriptions_own_examples_are_answered(client):
    served = await described(await client.get("/api/v1/openapi.json"))
    for path, methods in served["paths"].items():
        ((method, operation),) = methods.items()
        examples = {one["name"]: one["example"] for one in operation.get("parameters", ())}
        query = {name: value for name, value in examples.items() if f"{{{name}}}" not in path}
        body = operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("example")
        response = await client.request(method, path.format(**examples), params=query, json=body)
        assert response.status == 200, path


async def test_a_response_may_gain_keys_and_all_that_it_has_are_described(client):
    assert DESCRIPTION.read_text().count('"additionalProperties": false') == 1
    assert SPEC["components"]["schemas"]["Trip"]["additionalProperties"] is False
    plan = await described(await client.post("/api/v1/check", json=TOKYO | {"arrive": "2026-01-05"}))
    assert set(plan) == set(SPEC["components"]["schemas"]["Plan"]["properties"])
    assert (plan["lifted"]["since"], plan["outcome"]) == ("2023-01-07", "facility_quarantine")


async def test_a_packs_own_facts_are_asked_for_and_taken(client, pratique):
    pratique("packs", "add", "us-air")
    client.app[APP].packs.rescan()

    async def checked(**facts):
        trip = {"to": "us-air", "arrive": "2021-12-15", "test": "none", "facts": facts}
        return await described(await client.post("/api/v1/check", json=trip))

    assert (await checked(age=30, citizenship="citizen"))["missing"] == ["fact.recovery"]
    assert (await checked(age=1))["outcome"] == "board"
    assert (await checked(age="1990-01-01", recovery="none"))["refused"] is True
    assert (await checked(age=30.0, citizenship="citizen", recovery=None))["missing"] == ["fact.recovery"]
    assert (await checked(age=0.5))["option"] == "fact.age"
    problem = await checked(citizenship="maybe")
    assert (problem["option"], "citizen, visitor" in problem["detail"]) == ("fact.citizenship", True)


async def test_a_check_gives_the_commands_plan(client, pratique):
    response = await client.post("/api/v1/check", json=TOKYO)
    plan = await described(response)
    assert plan["outcome"] == "facility_quarantine"
    assert [(step["kind"], step["date"]) for step in plan["steps"]] == [
        ("test_optional", "2020-08-04"),
        ("quarantine_ends", "2020-08-11"),
    ]
    assert response.headers["Cache-Control"] == "no-store"
    command = "check --to guam --from Tokyo --arrive 2020-07-28 --nights 10 --test none --json"
    assert plan == json.loads(pratique(*command.split()).stdout)


async def test_a_check_that_lacks_an_answer_has_no_outcome(client):
    response = await client.post(
        "/api/v1/check", json={"to": "guam", "from": "Tokyo", "arrive": "2020-07-28"}
    )
    plan = await described(response)
    assert (response.status, plan["outcome"], plan["missing"]) == (200, None, ["test"])


async def test_a_bad_check_names_its_cause(client):
    for body, status, cause in (
        (b"", 400, "not JSON"),
        (b'{"to": "\xff"}', 400, "UTF-8"),
        (b"[" * 5000, 422, "object"),
        (b" " * 64_001, 413, "more than"),
        (TOKYO | {"nigths": 3}, 422, "nigths"),
        (TOKYO | {"test": "maybe"}, 422, "$.test"),
        (TOKYO | {"nights": -1}, 422, "Nights must be"),
        (TOKYO | {"nights": 10**30}, 422, "ights"),
        (TOKYO | {"to": "narnia"}, 422, "narnia"),
        (TOKYO | {"from": "Georgia"}, 422, "several places"),
        (TOKYO | {"arrive": "9999-12-31"}, 422, "2020-07-28"),
    ):
        response = await client.post(
            "/api/v1/check", data=body if isinstance(body, bytes) else json.dumps(body)
        )
        problem = await described(response)
        assert (response.status, problem["status"]) == (status, status), problem
        assert cause in problem["detail"]


async def test_statuses_and_places(client, app):
    found = await described(await client.get("/api/v1/status?place=Tokyo"))
    assert [(one["pack"], one["status"], one["score"]) for one in found["statuses"]] == [
        ("guam", "not_low_risk", 5.5)
    ]
    ambiguous = await described(await client.get("/api/v1/status?place=Georgia"))
    assert {one["area"] for one in ambiguous["candidates"]} >= {"GE", "US-GA"}
    assert (await described(await client.get("/api/v1/status?place=JP&on=soon")))["option"] == "on"
    assert (await described(await client.get("/api/v1/places")))["option"] == "q"
    assert (await described(await client.get("/api/v1/places?q=05401")))["match"]["area"] == "US-50007"
    app.clock.replay = app.clock.replay.replace(month=9)
    tiers = await described(await client.get("/api/v1/status?place=Fresno County&on=2020-09-15"))
    assert next(one for one in tiers["statuses"] if one["pack"] == "california")["outlook"]


async def test_every_packs_areas(client, app):
    app.clock.replay = app.clock.replay.replace(month=9)
    path = "/api/v1/packs/{pack}/areas"
    packs = [one["id"] for one in await described(await client.get("/api/v1/packs"))]
    areas = {pack: await described(await client.get(path.format(pack=pack)), path) for pack in packs}
    assert sorted(areas) == ["california", "guam", "vermont"]
    assert len(areas["california"]) == 58
    assert (await described(await client.get(path.format(pack="narnia")), path))["status"] == 404


async def test_a_list_is_sent_again_only_when_it_changes(client, app):
    path = "/api/v1/packs/guam/areas"
    known = {"If-None-Match": (await client.get(path)).headers["ETag"]}
    assert (await client.get(path, headers=known)).status == 304
    app.clock.replay = app.clock.replay.replace(month=8, day=7)
    assert (await client.get(path, headers=known)).status == 200


@pytest.mark.parametrize(
    ("path", "status", "allow"), [("/api/v2/check", 404, None), ("/api/v1/check", 405, "POST")]
)
async def test_routing_errors_are_problem_documents(client, path, status, allow):
    response = await client.get(path)
    assert (response.content_type, response.headers.get("Allow")) == ("application/problem+json", allow)
    assert (await response.json())["status"] == response.status == status

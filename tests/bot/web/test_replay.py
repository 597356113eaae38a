from datetime import date

from tests.support.site import client_for, read, tell


async def test_there_is_no_control_unless_asked_for(app):
    async with client_for(app, replay_control=False) as client:
        page = await (await client.get("/")).text()
        assert "Today is 24 Jul 2020" in page and "/replay" not in page
        assert (await client.post("/replay", data={"move": "forward"})).status == 404
        assert (await client.get("/replay")).status == 404


async def test_each_move(client, app):
    for form, status, day in (
        ({"move": "forward"}, 303, date(2020, 7, 25)),
        ({"move": "publication"}, 303, date(2020, 7, 31)),
        ({"move": "back"}, 303, date(2020, 7, 30)),
        ({"day": "2099-12-31"}, 303, date(2099, 12, 31)),
        ({"move": "forward"}, 400, date(2099, 12, 31)),
        ({"move": "publication"}, 409, date(2099, 12, 31)),
        ({"day": "soon"}, 400, date(2099, 12, 31)),
    ):
        response = await client.post("/replay", data=form, allow_redirects=False)
        assert (response.status, app.clock.today()) == (status, day)


async def test_a_move_shows_what_changed_and_the_alert_in_either_direction(client, app):
    app.clock.replay = date(2020, 9, 7)
    await tell(client, "to California")
    await tell(client, "Santa Cruz County, CA")
    forward = await read(client.post("/replay", data={"day": "2020-09-08"}))
    # The state moved five counties that day.
    assert "tier 1 (Widespread, purple) → tier 2 (Substantial, red) (5) Amador County" in forward
    assert "The alert for followers of Santa Cruz County" in forward
    back = await read(client.post("/replay", data={"move": "back"}))
    assert "tier 2 (Substantial, red) → tier 1 (Widespread, purple) (5)" in back
    assert app.clock.today() == date(2020, 9, 7)


async def test_the_way_back_stays_on_this_site(client):
    for back, link in (("/desk?q=NRT", "/desk?q=NRT"), ("//other.example", "/"), ("/\\other.example", "/")):
        page = await (await client.get("/replay", params={"back": back})).text()
        assert f'<a class="button" href="{link}">' in page

from bot.home.packs import EXAMPLES


def test_the_examples_are_listed_as_examples(pratique):
    listed = pratique("packs", "add").stdout
    assert all(path.stem in listed for path in EXAMPLES.glob("*.toml"))
    assert "check it against its authority's own text" in listed


def test_an_added_example_is_a_destination(pratique):
    assert "india" not in pratique("packs", "list").stdout
    added = pratique("packs", "add", "India")
    assert (added.exit_code, "not advice" in added.stderr) == (0, True)
    assert "india" in pratique("packs", "list").stdout


def test_a_file_that_is_there_is_kept(pratique, home):
    own = home / "packs" / "India.toml"
    own.write_text("# mine")
    refused = pratique("packs", "add", "india")
    assert (refused.exit_code, "India.toml is already there" in refused.stderr) == (2, True)
    assert [path.read_text() for path in own.parent.iterdir()] == ["# mine"]


def test_an_unknown_name_gets_the_nearest(pratique):
    refused = pratique("packs", "add", "indai")
    assert (refused.exit_code, 'Did you mean "india"?' in refused.stderr) == (2, True)

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from data.places import Gazetteer


def test_threads_that_start_together_leave_one_whole_index(tmp_path):
    with ThreadPoolExecutor(3) as pool:
        areas = list(pool.map(lambda _: Gazetteer(tmp_path).find("Tokyo").match.area, range(3)))
    assert areas == ["JP"] * 3
    assert [path.suffix for path in tmp_path.iterdir()] == [".sqlite"]


def test_a_truncated_index_is_unpacked_again(gazetteer, index_folder, tmp_path):
    [whole] = index_folder.iterdir()
    (tmp_path / whole.name).write_bytes(whole.read_bytes()[:100_000])
    assert Gazetteer(tmp_path).find("03431").match.area == "US-33005"
    assert (tmp_path / whole.name).stat().st_size == whole.stat().st_size


def test_it_answers_when_the_folder_cannot_be_written(tmp_path):
    (tmp_path / "file").touch()
    assert Gazetteer(tmp_path / "file" / "cache").find("Seoul").match.area == "KR"


def test_an_exact_lookup_loads_nothing_heavy(gazetteer, index_folder):
    script = (
        "import sys, pathlib, data.places as p; p.Gazetteer(pathlib.Path(sys.argv[1])).find('Keene NH');"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script, index_folder], text=True).split()
    assert {"rapidfuzz", "babel", "numpy", "pycountry"}.isdisjoint(loaded)

from concurrent.futures import ThreadPoolExecutor

from support import run_python

SCRIPT = """
import logging, kempe
logging.basicConfig()
logging.getLogger("kempe.compilation").setLevel(logging.INFO)
print(kempe.Graph([(1, 2), (2, 3), (2, 1)]).edge_count)
"""


def compiles(folder):
    done = run_python("-c", SCRIPT, env={"NUMBA_CACHE_DIR": str(folder)})
    assert done.stdout == "2\n", done.stderr
    return "compiling" in done.stderr


def test_two_processes_fill_the_cache_at_once_and_damage_is_repaired(tmp_path):
    with ThreadPoolExecutor() as pool:
        assert any(list(pool.map(compiles, [tmp_path, tmp_path])))
    assert not compiles(tmp_path)
    first, second, third, *_ = tmp_path.rglob("*.bin")
    first.write_bytes(b"")
    second.write_bytes(second.read_bytes()[:-100])
    third.write_bytes(third.read_bytes()[::-1])
    assert compiles(tmp_path)
    assert not compiles(tmp_path)


def test_a_cache_that_cannot_be_written_only_costs_time(tmp_path):
    (tmp_path / "file").touch()
    assert compiles(tmp_path / "file" / "folder")

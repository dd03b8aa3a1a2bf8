"""Threads, processes, progress and Ctrl-C."""
import io
import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from shapes import assert_same, two_balls

import tomomesh

LENGTHS = [1.5, 2, 2.5, 3]


def through_hdf5(edge_length):
    name = f"{edge_length}.xdmf"
    tomomesh.mesh(two_balls(), edge_length=edge_length).write(name)
    return tomomesh.read(name)


@pytest.mark.parametrize("kind", ["threads", "fork", "spawn"])
def test_side_by_side_gives_the_same_meshes(kind):
    alone = [through_hdf5(length) for length in LENGTHS]  # so a fork comes after threads have worked
    with ThreadPoolExecutor(2) if kind == "threads" else multiprocessing.get_context(kind).Pool(2) as pool:
        for ours, theirs in zip(alone, list(pool.map(through_hdf5, LENGTHS))):
            assert_same(ours, theirs)


def test_an_error_comes_back_from_a_pool():
    with multiprocessing.Pool(1) as pool, pytest.raises(tomomesh.InputError, match="absent.obj"):
        pool.map(tomomesh.read, ["absent.obj"])


def test_progress_is_heard_in_order(rooms):
    heard = []
    rooms.mesh(progress=lambda stage, fraction: heard.append((stage, fraction)))
    assert ("Remeshing", 0) in heard
    assert all(0 <= b[1] <= 1 and (b[1] == 0 or (a[0] == b[0] and a[1] < b[1])) for a, b in zip(heard, heard[1:]))


@pytest.mark.parametrize("terminal, wanted", [(True, True), (True, False), (False, True)])
def test_progress_is_shown_only_to_someone(rooms, monkeypatch, terminal, wanted):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(tomomesh._progress, "QUIET_SECONDS", 0)
    rooms.mesh(progress=wanted)
    assert ("%" in stream.getvalue()) == (terminal and wanted)


def started_workers(pid):
    """A child that was halted before it became the worker would block its parent inside posix_spawn."""
    try:
        children = "".join(path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/children")).split()
        return [child for child in children if Path(f"/proc/{child}/comm").read_text() == "tomomesh-worker\n"]
    except OSError:  # A thread or a child has ended meanwhile.
        return []


def test_ctrl_c_stops_work_that_reports_no_progress():
    # The worker is halted, so only Ctrl-C can end the call. Python runs meanwhile, so the GIL is free.
    script = """if True:
        import signal, tomomesh
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
        cube = tomomesh.cube()
        try:
            tomomesh.sphere(subdivisions=6).tetrahedralize(progress=lambda *_: print(flush=True))
        except KeyboardInterrupt:
            print("then", len(cube.mesh().tetrahedra) > 0)"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        try:
            process.stdout.readline()
            workers = []
            while not workers and process.poll() is None:
                workers = started_workers(process.pid)
            os.kill(int(workers[0]), signal.SIGSTOP)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=600)[0].endswith("then True\n")
            assert not Path(f"/proc/{workers[0]}").exists()
        finally:
            process.kill()

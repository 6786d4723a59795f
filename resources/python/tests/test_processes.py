import copy
import gc
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from conftest import FIXTURES, SHEET
from numpy.testing import assert_array_equal

import selvage

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="These tests look into /proc.")

PLAIN = FIXTURES / "model-1-plain.safetensors"
#: A step takes minutes.
SLOW = {
    **SHEET,
    "mesh": {"kind": "sheet", "resolution": 65},
    "integrator": "accurate",
    "frameRate": 1,
    "tolerance": 1e-9,
}


def state_of(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except (FileNotFoundError, ProcessLookupError):
        return "gone"


def wait_until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def wait_until_busy(pid):
    def ticks():
        return int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11])

    before = ticks()
    wait_until(lambda: ticks() > before + 15)


def start_python(code):
    """Returns the program, and the process id that it printed first."""
    program = subprocess.Popen(
        [sys.executable, "-u", "-c", f"import os, selvage, time\n{code}"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )
    return program, int(program.stdout.readline())


def test_the_engine_ends_on_close_and_when_nothing_uses_it():
    with selvage.LearnedCloth.load(PLAIN) as cloth:
        assert state_of(cloth.pid) != "gone"
    assert state_of(cloth.pid) == "gone"
    cloth.close()
    with pytest.raises(selvage.EngineError, match="closed"):
        cloth.rest_poses()
    cloth = selvage.LearnedCloth.load(PLAIN)
    pid, batch = cloth.pid, cloth.batch(2)
    del cloth
    assert batch.frame == 0
    del batch
    assert state_of(pid) == "gone"


def test_a_failed_load_leaves_no_process():
    gc.collect()
    children = Path(f"/proc/self/task/{os.getpid()}/children")
    before = children.read_text()
    with pytest.raises(selvage.InputError) as caught:
        selvage.LearnedCloth.load(b"no model")
    assert children.read_text() == before, caught


def test_a_dead_engine_is_reported():
    cloth = selvage.Simulator.from_scene(SLOW)
    with ThreadPoolExecutor() as pool:
        step = pool.submit(cloth.step, cloth.rest_poses())
        wait_until_busy(cloth.pid)
        os.kill(cloth.pid, signal.SIGKILL)
        for act in (step.result, cloth.save):
            with pytest.raises(selvage.EngineError, match="ended by signal 9"):
                act()


def test_close_ends_the_call_of_another_thread():
    cloth = selvage.Simulator.from_scene(SLOW)
    with ThreadPoolExecutor() as pool:
        step = pool.submit(cloth.step, cloth.rest_poses())
        wait_until_busy(cloth.pid)
        cloth.close()
        with pytest.raises(selvage.EngineError, match="closed"):
            step.result()


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT])
def test_a_busy_engine_does_not_outlive_python(ending):
    program, pid = start_python(
        f"cloth = selvage.Simulator.from_scene({json.dumps(SLOW)})\n"
        "print(cloth.pid)\n"
        "cloth.step(cloth.rest_poses())"
    )
    wait_until_busy(pid)
    os.killpg(program.pid, ending)
    program.communicate()
    wait_until(lambda: state_of(pid) in ("gone", "Z"))


def test_a_cloth_goes_on_after_ctrl_c_at_any_moment():
    class Interrupt(BaseException):
        pass

    def interrupt(*_):
        raise Interrupt

    cloth = selvage.LearnedCloth.load(PLAIN)
    batch, poses = cloth.batch(2000), cloth.rest_poses()
    expected = [cloth.positions] + [cloth.step(poses) for _ in range(3)]
    usual = signal.signal(signal.SIGALRM, interrupt)
    try:
        for delay in np.random.default_rng(1).uniform(1e-5, 2e-3, 150):
            cloth.reset()
            try:
                signal.setitimer(signal.ITIMER_REAL, delay)
                for _ in range(3):
                    cloth.step(poses)
                while True:
                    assert batch.positions.shape[0] == 2000
            except Interrupt:
                assert_array_equal(cloth.positions, expected[cloth.frame])
    finally:
        signal.signal(signal.SIGALRM, usual)


def test_a_forked_child_makes_its_own_and_leaves_the_parent_s():
    program, pid = start_python(
        f"load = lambda: selvage.LearnedCloth.load({str(PLAIN)!r})\n"
        "cloth = load()\n"
        "print(cloth.pid)\n"
        "if os.fork() == 0:\n"
        "    try: cloth.frame\n"
        "    except selvage.EngineError as error: print(error)\n"
        "    print(load().frame)\n"
        "    raise SystemExit\n"
        "os.wait()\n"
        "cloth.step(cloth.rest_poses())\n"
        "print(cloth.frame)"
    )
    lines = program.stdout.read().splitlines()
    assert (program.communicate()[1], program.returncode) == ("", 0)
    assert "after a fork" in lines[0]
    assert lines[1:] == ["0", "1"]
    assert state_of(pid) == "gone"


def test_threads_share_a_cloth_that_an_ended_thread_made():
    made = []
    maker = threading.Thread(target=lambda: made.append(selvage.LearnedCloth.load(PLAIN)))
    maker.start()
    maker.join()
    [cloth] = made

    def roll_out(size):
        batch = cloth.batch(size)
        return [batch.step(np.tile(cloth.rest_poses(), (size, 1, 1))) for _ in range(30)][-1]

    with ThreadPoolExecutor(4) as pool:
        for size, shapes in enumerate(pool.map(roll_out, range(1, 9)), 1):
            assert_array_equal(shapes, roll_out(size))


def test_a_copy_is_refused():
    cloth = selvage.LearnedCloth.load(PLAIN)
    for act in (pickle.dumps, copy.deepcopy):
        with pytest.raises(TypeError, match="each process"):
            act(cloth)

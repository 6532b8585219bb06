"""Signals, workers, threads, and a host that lacks them all."""

import os
import signal
import subprocess
import sys
import threading
import time
from types import SimpleNamespace

import psutil
import pytest

from denote import PcfError
from denote.cli.interrupts import interruptible
from denote.harness import workers
from operational.memory import Meter
from tests.helpers import DENOTE

SUM = "let rec sum n = ifz n then 0 else n + sum (n - 1) in sum "
BOUNDLESS = ["--depth", "1000000000", "--timeout", "100"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells so much of a thread")


@pytest.fixture(autouse=True)
def heeded_ctrl_c():
    """A shell has its background jobs ignore Ctrl-C, and their children would too."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def started():
    """Starts a command, and returns it once it has so many children, and them too."""
    family = []

    def start(*arguments, children, typed=""):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        parent = psutil.Popen([*DENOTE, *arguments], text=True, start_new_session=True, **pipes)
        family.append(parent)
        parent.stdin.write(typed)
        parent.stdin.close()
        while len(found := parent.children()) < children:
            assert parent.poll() is None
            time.sleep(0.01)
        family.extend(found)
        return parent, found

    yield start
    for process in filter(psutil.Process.is_running, family):
        process.kill()


def python(script):
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=100)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15), (signal.SIGKILL, -9)])
def test_no_worker_outlives_check(number, status, started):
    parent, found = started("check", "--random", "1000000", "--jobs", "2", children=2)
    (os.killpg if number == signal.SIGINT else os.kill)(parent.pid, number)
    assert (parent.stderr.read(), parent.wait()) == ("", status)  # The pipe closes when its last holder has ended.
    assert number == signal.SIGKILL or not any(worker.is_running() for worker in found)


def test_ctrl_c_ends_a_deep_run_and_its_copy(started):
    parent, (copy,) = started("run", *BOUNDLESS, SUM + "100000000", children=1)
    parent.send_signal(signal.SIGINT)
    assert (parent.wait(), copy.is_running(), parent.stdout.read(), parent.stderr.read()) == (130, False, "", "")


def test_the_repl_outlives_a_deep_run(started):
    parent, _ = started("repl", *BOUNDLESS, children=1, typed=f"a = 6\na = 0; {SUM}100000000\na * 7\n")
    os.killpg(parent.pid, signal.SIGINT)
    assert "= 42" in parent.stdout.read() and (parent.stderr.read().strip(), parent.wait()) == ("interrupted", 0)


def test_a_copy_answers_once_and_the_session_goes_on():
    script = """
import os
from denote.cli import forking
from denote.cli.session import Session
from operational.limits import Budget, growth

def tick(budget, tick=Budget.tick):
    if watch := growth.get():
        watch(10**9)
    tick(budget)

Budget.tick, session = tick, Session(supervise=forking.supervised)
os.register_at_fork(after_in_parent=lambda: os.write(1, b"forked "))
session.handle(":eval a = 6; a + 1")
session.handle(":eval a * 7")
"""
    out = python(script)
    assert (out.count("forked"), out.count("⇓ 7"), out.count("⇓ 42")) == (2, 1, 1)


def test_the_repl_finishes_an_import_before_it_is_interrupted(tmp_path, monkeypatch):
    (tmp_path / "slow.py").write_text("import signal\nsignal.raise_signal(signal.SIGINT)\nfinished = True\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(KeyboardInterrupt), interruptible():
        import slow

        for _ in range(1000):
            time.sleep(0.01)
    assert slow.finished


def test_workers_keep_the_order_and_pass_on_a_failure():
    assert list(workers.in_order(sum, iter([range(300_000), [1], [2], [3]]), 2))[1:] == [1, 2, 3]
    with pytest.raises(ValueError, match="invalid literal"):
        list(workers.in_order(int, iter(["1", "one"]), 2))
    with pytest.raises(PcfError, match="a worker was killed"):
        list(workers.in_order(os._exit, iter([1]), 1))


def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch):
    asked, start = [], workers._workers
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(workers, "_workers", lambda work, jobs: asked.append(jobs) or start(work, 1))
    assert (list(workers.in_order(abs, iter([-1]), 128)), asked) == ([1], [61])


def test_another_thread_keeps_its_guard_against_overflow():
    script = """
import threading
from operational.limits import deep

class Endless:
    def __repr__(self):
        return repr(self)

def other():
    lifted.wait()
    try:
        repr(Endless())
    except RecursionError:
        print("guarded")

def down(n):
    return n and 1 + down(n - 1)

lifted, thread = threading.Event(), threading.Thread(target=other)
thread.start()
with deep:
    lifted.set()
    thread.join()
    print(down(50_000))
try:
    down(50_000)
except RecursionError:
    print("restored")
"""
    assert python(script).split() == ["guarded", "50000", "restored"]


@on_linux
def test_a_thread_with_a_small_stack():
    script = """
import functools, os, threading, denote

def work():
    nested = "f(" * 300 + "x{}" + ")" * 300
    print(denote.equiv("fun f x. " + nested.format(" + 0"), "fun f x. " + nested.format("")).verdict)
    functional = lambda f: functools.partial(lambda n: n and 1 + f(n - 1))
    try:
        denote.interpret("fix(F) 190", depth=200)({"F": functional})
    except RecursionError:
        print("refused")

threading.stack_size(max(64 * 1024, os.sysconf("SC_THREAD_STACK_MIN")))
thread = threading.Thread(target=work)
thread.start()
thread.join()
"""
    assert python(script).split() == ["equivalent", "refused"]


@on_linux
def test_only_this_threads_memory_counts():
    kept, size, meter = [], 50 * 10**6, Meter()

    def take():
        kept.extend(b"x" * 10**6 for _ in range(size // 10**6))

    other = threading.Thread(target=take)
    other.start()
    other.join()
    assert meter.taken() < size / 5
    kept.append(b"x" * size)
    assert meter.taken() > size * 0.8


def test_a_session_in_a_host_like_a_browser():
    script = """
import os, sys, time
del time.thread_time, os.fork
sys.modules.update(dict.fromkeys(["psutil", "signal", "multiprocessing", "resource"]))
sys.platform = "emscripten"
from denote.cli.lines import Lines, inputs
from denote.cli.session import Session

session = Session()
for text in inputs(session, Lines([":trace 1 +", "2", ":eval --timeout 0.2 rec{0; x.y.y + y}(90)"])):
    session.handle(text)
"""
    out = python(script)
    assert "a value after 1 step" in out and "out of time" in out

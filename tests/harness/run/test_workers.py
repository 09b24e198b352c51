import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack
from importlib.metadata import version
from pathlib import Path

import psutil
import pytest
from long_study import SLOW_POINTS, STUDY, calls
from processes import start, tables, wait_until

from laguerre_lab.harness import load_run
from laguerre_lab.harness.run import workers

pytestmark = pytest.mark.usefixtures("small_parts")


@pytest.fixture
def cluster(tmp_path_factory):
    """An address, a scheduler and two workers, on loopback and in a folder of their own."""
    folder = tmp_path_factory.mktemp("cluster")
    contact = folder / "scheduler.json"
    # The workers find this before the real one, as if they had another SciPy.
    (folder / "scipy-0.9.dist-info").mkdir()
    (folder / "scipy-0.9.dist-info/METADATA").write_text("Name: scipy\nVersion: 0.9\n")
    with ExitStack() as stack:

        def dask(line):
            local = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *f"{line} {local}".split()],
                cwd=folder,
                env=os.environ | {"PYTHONPATH": str(folder)},
                stderr=subprocess.DEVNULL,
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        scheduler = dask(f"scheduler --port 0 --scheduler-file {contact.name}")
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        yield (
            address,
            scheduler,
            [dask(f"worker {address} --nthreads 2 --no-nanny") for _ in range(2)],
        )


def test_a_cluster_that_loses_a_worker_gives_the_same_tables(cluster, unbroken):
    address, _, both = cluster
    Path("hold").touch()
    process = start(f"{STUDY} --scheduler {address} --out run")
    wait_until(lambda: "3.0" in calls())
    # From here on, the target can reach a worker only by being shipped.
    Path("mine.py").unlink()
    Path("helper.py").unlink()
    first = calls()["3.0"]
    [busy] = [worker for worker in both if worker.pid == psutil.Process(int(first)).ppid()]
    busy.kill()
    wait_until(lambda: calls()["3.0"] != first)
    Path("hold").unlink()
    out, err = process.communicate(timeout=120)
    assert process.returncode == 0, err
    assert tables(Path("run")) == unbroken
    assert load_run("run").info["versions"]["scipy"] == "0.9"
    assert f"other versions: scipy 0.9 (here {version('scipy')})" in out


def test_a_slow_target_on_a_cluster_loses_seconds_of_work_and_not_its_part(cli, cluster):
    line = f"study slow.py:slow {SLOW_POINTS} --scheduler {cluster[0]} --out run"
    Path("hold").touch()
    process = start(line)
    wait_until(lambda: len(calls()) > 28 and any(Path("run/.parts").glob("*.jsonl")))
    process.kill()
    process.communicate()
    Path("hold").unlink()
    wait_until(lambda: len(calls()) == 32)  # a part under way runs to its end
    Path("calls").unlink()
    assert cli(f"{line} --resume").status == 0
    assert len(calls()) < 32
    errors = load_run("run").errors
    assert errors["value"].tolist() == [1 - x for x in range(32)]


def test_losing_the_scheduler_is_one_line_and_the_run_resumes_here(cli, cluster, unbroken):
    address, scheduler, _ = cluster
    Path("hold").touch()
    process = start(f"{STUDY} --scheduler {address} --out run")
    wait_until(lambda: "3.0" in calls())
    scheduler.kill()
    _, err = process.communicate(timeout=120)
    Path("hold").unlink()
    assert process.returncode == 2
    assert "lost the Dask scheduler" in err.splitlines()[-1]
    assert cli(f"{STUDY} --out run --resume").status == 0
    assert tables(Path("run")) == unbroken


def test_a_scheduler_that_does_not_answer_is_named(cli, monkeypatch):
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        status, _, err = cli(f"{STUDY} --scheduler {address}")
    assert status == 2
    assert f"cannot reach a Dask scheduler at {address}" in err

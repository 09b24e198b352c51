import gc
import resource
import signal
from pathlib import Path

import pytest
from long_study import ALPHAS, SLOW_POINTS, STUDY, calls
from processes import start, survivors, tables, wait_until

from laguerre_lab.harness import InputError, load_run, study

pytestmark = pytest.mark.usefixtures("small_parts")


def held_run(jobs):
    """Start the study, and return once it is waiting in its third part with two saved."""
    Path("hold").touch()
    process = start(f"{STUDY} --jobs {jobs} --out run")
    wait_until(lambda: "3.0" in calls() and len(list(Path("run/.parts").glob("00000[01].*"))) == 2)
    return process


def release():
    Path("hold").unlink(missing_ok=True)
    Path("calls").unlink()


def assert_unfinished(cli):
    assert not Path("run/index.html").exists()
    with pytest.raises(InputError, match="unfinished"):
        load_run("run")
    assert cli("report run").status == 2


@pytest.mark.parametrize(
    ("blow", "jobs", "status"),
    [(signal.SIGINT, 1, 130), (signal.SIGINT, 2, 130), (signal.SIGKILL, 2, -9)],
)
def test_a_stopped_run_resumes_to_the_same_tables(cli, unbroken, blow, jobs, status):
    process = held_run(jobs)
    process.send_signal(blow)
    _, err = process.communicate(timeout=60)
    assert process.returncode == status
    assert "Traceback" not in err
    wait_until(lambda: not survivors(), 20)
    assert_unfinished(cli)
    release()
    assert cli(f"{STUDY} --out run --resume").status == 0
    assert {"3.0"} <= set(calls()) <= {"3.0", "4.0"}
    assert tables(Path("run")) == unbroken


def test_a_full_disk_loses_no_finished_work(cli, unbroken):
    def fill_at_last_table():
        room = len(unbroken["bounds.csv"]) - 1
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    process = start(f"{STUDY} --jobs 1 --out run", preexec_fn=fill_at_last_table)
    _, err = process.communicate(timeout=120)
    assert process.returncode == 2
    assert err.count("\n") == 1
    assert "bounds.csv" in err
    assert "--resume" in err
    assert_unfinished(cli)
    release()
    Path("run/.parts/000001.json").write_text('{"tables": {"err')  # as after a power cut
    assert cli(f"{STUDY} --out run --resume").status == 0
    assert set(calls()) == {"2.0"}
    assert tables(Path("run")) == unbroken


def test_an_unfinished_run_is_guarded_from_other_runs(cli):
    def refusal(line):
        status, _, err = cli(f"{line} --out run")
        assert status == 2
        return err

    assert cli("study modified --n 1 --alpha 0 --x 1 --out run").status == 0
    process = held_run(1)
    assert "another run is writing" in refusal(f"{STUDY} --resume")
    process.kill()
    process.communicate()
    assert_unfinished(cli)  # the earlier run's report is gone too
    saved = {file: file.read_bytes() for file in Path("run").rglob("*") if file.is_file()}

    assert "holds an unfinished run" in refusal(STUDY)
    assert "the argument x has changed" in refusal(f"{STUDY},8 --resume")
    assert "the list of targets has" in refusal(
        STUDY.replace("study", "study standard") + " --resume"
    )
    for file in (Path("mine.py"), Path("helper.py")):
        original = file.read_text()
        file.write_text(original.replace("alpha - x", "(alpha - x)"))
        assert "the source of polynomial/mine has changed" in refusal(f"{STUDY} --resume")
        file.write_text(original)
    assert all(file.read_bytes() == data for file, data in saved.items())


def test_jobs_do_not_change_the_tables_and_a_finished_run_is_not_redone(cli, unbroken):
    assert cli(f"{STUDY} --jobs 3 --out run --resume").status == 0
    assert set(calls()) == ALPHAS
    assert tables(Path("run")) == unbroken
    release()
    assert cli(f"{STUDY} --out run --resume").status == 0
    assert not calls()


@pytest.mark.parametrize("target", ["slow", "remembers"])
def test_a_slow_target_loses_seconds_of_work_and_not_its_part(cli, target):
    line = f"study slow.py:{target} {SLOW_POINTS}"
    Path("hold").touch()
    process = start(f"{line} --out run")
    wait_until(lambda: len(calls()) > 28)
    process.kill()
    process.communicate()
    release()
    assert "holds an unfinished run" in cli(f"{line} --out run").err
    assert cli(f"{line} --out run --resume").status == 0
    errors = load_run("run").errors
    added = sorted(errors["value"] - (1 - errors["x"]))
    if target == "slow":
        assert len(calls()) <= 4 + 20 + 1  # those to come, two seconds' worth, and one as a check
        assert added == [0] * 32
    else:  # its part is done again, so that it counts as in an unbroken run
        assert added == list(range(1, 33))


def test_a_run_without_out_goes_in_silence():
    folder = study("modified", n=1, alpha=0, x=1).folder
    gc.collect()  # pytest would raise a ResourceWarning from here
    assert not folder.exists()


def test_a_targets_own_packages_are_recorded_and_may_not_change(cli, here, monkeypatch):
    def install(version):
        folder = here / version / "site-packages"
        (folder / f"fancy_one-{version}.dist-info").mkdir(parents=True)
        about = folder / f"fancy_one-{version}.dist-info"
        (about / "METADATA").write_text(f"Name: fancy-one\nVersion: {version}\n")
        (about / "top_level.txt").write_text("fancy\n")
        (folder / "fancy.py").write_text("ONE = 1\n")
        monkeypatch.syspath_prepend(folder)

    Path("uses.py").write_text("from fancy import ONE\ndef f(n, alpha, x): return ONE - x\n")
    line = "study uses.py:f --n 1 --alpha 0 --x 3 --out run --resume"
    install("1.5")
    assert cli(line).status == 0
    assert load_run("run").info["versions"]["fancy-one"] == "1.5"
    install("1.6")
    assert "the version of fancy-one has changed" in cli(line).err

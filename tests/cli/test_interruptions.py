"""Real processes that are killed, interrupted or starved of disk, and then resumed."""

import os
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest

import fragility

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")

SAMPLES = 1500
IN_SMALL_CHUNKS = (
    "from fragility.study.run import execution; execution.SECONDS_PER_CHUNK = 0.1; "
    "from fragility.cli.main import main; main()"
)
COMMAND = [sys.executable, "-c", IN_SMALL_CHUNKS, "run", "warth", "--samples", str(SAMPLES)]


@pytest.fixture(scope="module")
def uninterrupted():
    return fragility.Study.example("warth").replace({"analysis.samples": SAMPLES}).run(jobs=1).samples


def stop_when(reached, folder, signal_number, *options):
    def listen():  # a shell's background jobs inherit an ignored SIGINT
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    process = subprocess.Popen([*COMMAND, *options], cwd=folder, stderr=subprocess.PIPE, text=True, preexec_fn=listen)
    while not reached():
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.002)
    process.send_signal(signal_number)
    message = process.communicate()[1]
    return process.returncode, message


@pytest.mark.slow
def test_a_run_killed_at_several_moments_resumes_to_the_same_samples(tmp_path, uninterrupted):
    out = tmp_path / "warth-results"

    def chunks():
        return len(list(out.glob("chunks/0*.arrow")))

    assert stop_when((out / "run.json").exists, tmp_path, signal.SIGKILL)[0] == -signal.SIGKILL
    status, message = stop_when(lambda: chunks() >= 1, tmp_path, signal.SIGINT, "--jobs", "1")
    assert (status, "resume" in message, "Traceback" in message) == (1, True, False)
    kept = chunks()
    assert "Resuming" in stop_when(lambda: chunks() > kept, tmp_path, signal.SIGKILL, "--jobs", "2")[1]
    stop_when((out / "samples.parquet").exists, tmp_path, signal.SIGKILL)
    assert subprocess.run(COMMAND, cwd=tmp_path, capture_output=True).returncode == 0
    assert [path.name for path in tmp_path.iterdir()] == ["warth-results"]
    pd.testing.assert_frame_equal(fragility.Result.load(out).samples, uninterrupted, check_exact=True)


def test_a_full_disk_loses_nothing(tmp_path, uninterrupted):
    """The disk is a small file system that only this test's processes see, or else a limit on file size."""
    run = f"{subprocess.list2cmdline(COMMAND)} --out disk/out"
    (tmp_path / "disk").mkdir()
    fill = f"{run}; echo $?; ls disk/out/chunks | wc -l; cp -r disk/out out"
    private = ["unshare", "--mount", "--map-root-user", "sh", "-c"]
    mount = "mount -t tmpfs -o size=2m none disk"
    try:
        can_mount = subprocess.run([*private, mount], cwd=tmp_path, capture_output=True).returncode == 0
    except FileNotFoundError:
        can_mount = False
    shell = [*private, f"{mount} && {fill}"] if can_mount else ["sh", "-c", f"ulimit -f 3000; {fill}"]
    done = subprocess.run(shell, cwd=tmp_path, capture_output=True, text=True)
    status, chunks = map(int, done.stdout.split())
    assert (status, "No space left" in done.stderr, "Traceback" in done.stderr) == (1, True, False)
    assert chunks > 0
    study = fragility.Study.example("warth").replace({"analysis.samples": SAMPLES})
    pd.testing.assert_frame_equal(study.run(out=tmp_path / "out").samples, uninterrupted, check_exact=True)

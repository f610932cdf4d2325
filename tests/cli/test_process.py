"""The command as a process: pipes, signals and terminals."""

import json
import os
import re
import signal
import subprocess
import sys

import pytest

import naive
import proofs_check._cli
from ridgevol._cli import main

COMMAND = [sys.executable, "-m", "ridgevol"]


def test_standard_input():
    result = subprocess.run(
        [*COMMAND, "oracle", "-", "-k", "1", "--json"], input=b"1\n2\n", capture_output=True
    )
    assert json.loads(result.stdout)["marginals"] == ["1/5", "4/5"]


def test_a_closed_pipe_is_quiet(four):
    line = [*COMMAND, "sample", four, "--draws", "50000", "--engine", "float"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_ctrl_c_ends_a_long_computation_without_a_traceback(save):
    path = save("".join(f"row,{a},{b}\n" for a, b in naive.integer_rows(60, 2)))
    line = [*COMMAND, "oracle", path, "-k", "30", "--engine", "enumerate", "--force"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        while not (line := process.stderr.readline()).endswith(b"should take months or more\n"):
            assert line.startswith(b"note:")
        process.send_signal(signal.SIGINT)
        assert process.communicate() == (b"", b"")
        assert process.returncode in (130, -signal.SIGINT)


def test_a_terminal_without_unicode(save):
    narrow = os.environ | {"PYTHONIOENCODING": "ascii"}
    result = subprocess.run(
        [*COMMAND, "oracle", save("Größe\n1\n"), "-k", "1"], env=narrow, capture_output=True
    )
    assert result.stdout.startswith(b"1 row, 1 column: Gr\\xf6\\xdfe")


def test_the_examples_are_copied_whole_and_never_over_a_users_file(cli, root, tmp_path):
    def files(folder):
        paths = (path for path in folder.rglob("*.*") if path.suffix != ".pyc")
        return {path.relative_to(folder): path.read_bytes() for path in paths}

    assert cli("examples", tmp_path / "new").status == 0
    assert files(tmp_path / "new") == files(root / "examples")
    (tmp_path / "four.json").write_text("mine")
    cli("examples", tmp_path).refused("four.json", "--force")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["four.json", "new"]
    assert cli("examples", tmp_path, "--force").status == 0
    assert (tmp_path / "four.json").read_text() != "mine"


@pytest.mark.parametrize("entry", [main.run, proofs_check._cli.run])
def test_no_summary_is_cut_and_each_example_in_the_help_runs(invoke, entry, root, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.chdir(root)
    commands, tried = invoke(entry, "--help").out.partition("Commands:")[2], 0
    assert "..." not in commands
    for name in re.findall(r"^  (\S+)", commands, re.M):
        for text in re.findall(r"Example: (.*?)\n\n", invoke(entry, name, "--help").out, re.S):
            if name != "check":  # The manual runs that one, which takes a while.
                assert invoke(entry, *text.partition(">")[0].split()[1:]).status == 0
                tried += 1
    assert tried

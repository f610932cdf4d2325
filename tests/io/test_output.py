import os
import shutil
import subprocess

import pytest

from _ridgevol_io.files import write_whole
from _ridgevol_io.text import markdown, shell, spreadsheet, table


@pytest.mark.parametrize(
    ("text", "cell"),
    [("=A1", "'=A1"), (" @x", "' @x"), ("-1+2", "'-1+2"), ("\t=x", "\\t=x"), ("-1.5e3", "-1.5e3")],
)
def test_a_spreadsheet_runs_nothing(text, cell):
    assert spreadsheet(text) == cell


def test_markdown_stays_in_its_cell():
    assert markdown("a|<b>\n[c](d)") == r"a\|\<b\>\\n\[c\](d)"


def test_a_table_aligns_wide_characters():
    assert table([["name", "", "x"], ["名前", "", "1"], ["a\u202e", "", "2"]]).splitlines() == [
        "name     x",
        "名前     1",
        "a\\u202e  2",
    ]


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_a_command_survives_the_shell():
    words = ["it's", "$(x) `y`", "a\nb\x1b'\\", "é", ""]
    line = shell(["printf", "%s\\0", *words])
    assert line.isprintable()
    assert subprocess.check_output(["bash", "-c", line]).decode().split("\0")[:-1] == words


def test_files_are_written_together_or_not_at_all(tmp_path):
    (old := tmp_path / "old").write_text("before")
    with pytest.raises(FileNotFoundError, match="absent"):
        write_whole({old: "after", tmp_path / "absent" / "new": "text"})
    assert (old.read_text(), os.listdir(tmp_path)) == ("before", ["old"])
    old.chmod(0o600)
    (link := tmp_path / "link").symlink_to(old)
    write_whole({link: "after"})
    assert (old.read_text(), old.stat().st_mode & 0o777, link.is_symlink()) == (
        "after",
        0o600,
        True,
    )

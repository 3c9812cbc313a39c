import errno
from pathlib import Path

import pytest

from harness.errors import InputError
from harness.files import inside, locked, write_atomic


def test_a_write_makes_its_folders_and_leaves_nothing_else(tmp_path):
    write_atomic(tmp_path / "a" / "b" / "c.bin", b"data")
    assert [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()] == [b"data"]


def test_a_full_disk_keeps_the_old_file_and_names_it(tmp_path, monkeypatch):
    path = tmp_path / "file"
    path.write_bytes(b"old")
    write_bytes = Path.write_bytes

    def write_half(self, data):
        write_bytes(self, data[:2])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(OSError, match="No space") as raised:
        write_atomic(path, b"newer")
    assert raised.value.filename == str(path)
    assert {each.name: each.read_bytes() for each in tmp_path.iterdir()} == {"file": b"old"}


@pytest.mark.parametrize(
    "name", ["../a", "a/../../b", "/etc/a", "C:/a", "a\\..\\b", "a/.. /b", "", "a//b", "a\0"]
)
def test_a_name_cannot_leave_its_folder(tmp_path, name):
    with pytest.raises(InputError):
        inside(tmp_path, name)


def test_a_name_may_hold_what_ids_do(tmp_path):
    assert inside(tmp_path, "a b/x=0.5,y=é#1.png") == tmp_path / "a b" / "x=0.5,y=é#1.png"


def test_a_lock_leaves_no_file(tmp_path):
    with locked(tmp_path):
        pass
    assert list(tmp_path.iterdir()) == []


def test_a_file_that_windows_holds_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    replace, refusals = Path.replace, [PermissionError()]

    def reluctant(source, target):
        if refusals:
            raise refusals.pop()
        return replace(source, target)

    monkeypatch.setattr("harness.files._PAUSES_BEFORE_RETRY", (0,))
    monkeypatch.setattr(Path, "replace", reluctant)
    write_atomic(tmp_path / "a", b"new")
    assert (tmp_path / "a").read_bytes() == b"new"

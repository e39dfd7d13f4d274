import errno
import os
from unittest import mock

import pytest

from trisat import InputError
from trisat._formats import output
from trisat._formats.output import check_writable


def test_a_check_leaves_everything_as_it_was(tmp_path):
    old = tmp_path / "old"
    old.write_text("kept")
    for path in (old, tmp_path / "new", os.devnull):
        check_writable(str(path))
    assert (os.listdir(tmp_path), old.read_text()) == (["old"], "kept")


def test_a_folder_is_no_output(tmp_path):
    with pytest.raises(InputError, match="it is a folder"):
        check_writable(str(tmp_path))


@pytest.mark.parametrize("refused", ["ab", "xb"], ids=["file", "folder"])
def test_a_read_only_file_or_folder_is_no_output(refused, tmp_path):
    # Permissions do not stop root, so the refusal is mocked.
    def guarded(path, mode):
        if mode == refused:
            raise PermissionError(errno.EACCES, "Permission denied", path)
        return open(path, mode)

    (tmp_path / "old").touch()
    with (
        mock.patch.object(output, "open", guarded, create=True),
        pytest.raises(InputError, match=r"cannot write '.*old': Permission denied"),
    ):
        check_writable(str(tmp_path / "old"))

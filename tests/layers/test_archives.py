"""A zip's members stay in their folder and within their size."""

import stat
import struct
import zipfile

import pytest

from hazmap.inputs.errors import InputError
from hazmap.layers import limits
from hazmap.layers.opening.archives import unpack_zip


def packed(folder, *members, content=b"data"):
    with zipfile.ZipFile(folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for member in ("first.txt", *members):
            archive.writestr(member, content)
    return folder / "a.zip"


def patch_last_entry(archive, offset, raw):
    content = bytearray(archive.read_bytes())
    start = content.rindex(b"PK\1\2") + offset
    content[start : start + len(raw)] = raw
    archive.write_bytes(content)
    return archive


def refusal(archive):
    with pytest.raises(InputError) as caught:
        unpack_zip(archive, archive.parent / "out", "a.zip")
    assert [path for path in archive.parent.rglob("*") if path.is_file()] == [archive]
    return caught.value.message.key.removeprefix("error.")


@pytest.mark.parametrize("encoding", ["cp866", "utf-8"])
def test_russian_names_come_out_right(tmp_path, encoding):
    name = "слои\\Дома.shp".encode(encoding)
    archive = packed(tmp_path, "x" * len(name))
    archive.write_bytes(archive.read_bytes().replace(b"x" * len(name), name))
    written = unpack_zip(archive, tmp_path / "out", "a.zip")
    assert written == [tmp_path / "out/first.txt", tmp_path / "out/слои/Дома.shp"]
    assert written[1].read_bytes() == b"data"


@pytest.mark.parametrize(
    "member", ["/a", "../a", "a/../../b", "..\\a", "\\\\host\\a", "C:a", "C:/a", "a/NUL.txt", "com1", "a:b", "a. /b"]
)
def test_a_name_that_leads_elsewhere(tmp_path, member):
    assert refusal(packed(tmp_path, member)) == "unsafe_member"


def test_links_passwords_and_twins(tmp_path):
    link = zipfile.ZipInfo("link")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    assert refusal(packed(tmp_path, link)) == "unsafe_member"
    assert refusal(patch_last_entry(packed(tmp_path), 8, b"\1")) == "encrypted_zip"
    assert refusal(packed(tmp_path, "FIRST.TXT")) == "repeated_member"


def test_sizes_declared_and_actual(tmp_path, monkeypatch):
    monkeypatch.setitem(limits.MOST, "members", 2)
    monkeypatch.setitem(limits.MOST, "unpacked_mb", 1)
    assert refusal(packed(tmp_path, "b", "c")) == "layer_too_large"
    archive = packed(tmp_path, "b", content=bytes(600_000))
    assert refusal(archive) == "layer_too_large"
    assert refusal(patch_last_entry(archive, 24, struct.pack("<I", 10))) == "damaged_zip"

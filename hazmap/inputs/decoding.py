"""Bytes to text, for files saved by Notepad and its kin."""

import codecs

from hazmap.inputs.errors import InputError, refuse
from hazmap.text.catalogue import say

# UTF-32's mark begins with UTF-16's, so it stands first.
_MARKS = {
    (codecs.BOM_UTF8,): "utf-8-sig",
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
_COMMON_LETTERS = "оеаинтсрвлкмдпу"
_SAMPLE_BYTES = 65_536


def detect_encoding(raw: bytes) -> str:
    """Name the encoding by its byte-order mark, else UTF-8, else the code page that gives the likelier Russian.

    >>> [detect_encoding("Склад хлора".encode(name)) for name in ("utf-8", "cp1251", "cp866", "utf-16-be")]
    ['utf-8', 'cp1251', 'cp866', 'utf-16-be']
    """
    for marks, encoding in _MARKS.items():
        if raw.startswith(marks):
            return encoding
    if wide := _unmarked_utf16(raw[:_SAMPLE_BYTES]):
        return wide
    text = raw.decode("utf-8", "replace")
    stray = text.count("\ufffd") - raw.count("\ufffd".encode())
    # UTF-8 with a stray byte stays UTF-8, and is refused, rather than turning into a code page's gibberish.
    if not stray or stray <= _russian_score(text) // 2:
        return "utf-8"
    return max(("cp1251", "cp866"), key=lambda name: _russian_score(raw.decode(name, "replace")))


def known_encoding(name: str) -> str:
    """Return Python's name for an encoding that the user has given."""
    try:
        # Encoding something shuts out the codecs that are not for text, such as zlib.
        "a".encode(name)
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise refuse("unknown_encoding", "encoding", name=name) from None


def decode_text(raw: bytes) -> str:
    encoding = detect_encoding(raw)
    try:
        return without_padding(raw.decode(encoding), encoding)
    except UnicodeDecodeError as error:
        raise InputError(say("error.not_text"), line=raw.count(b"\n", 0, error.start) + 1) from None


def decode_head(head: bytes) -> str:
    """Decode a file's first bytes, which may end in mid-letter, well enough to tell its format."""
    return head.decode(detect_encoding(head), "ignore")


def without_padding(text: str, encoding: str) -> str:
    """Drop the NULs after the last line. Any others stand where a crash or a broken download has lost text."""
    if "\0" not in text:
        return text
    body = text.rstrip("\0")
    is_whole = "\0" not in body and (body.endswith(("\n", "\r", "\x1a")) or len(text) - len(body) == 1)
    # Programs that write UTF-16 leave NULs inside their texts too.
    if is_whole or encoding.startswith("utf-16"):
        return body
    raise refuse("nul_bytes", line=text.count("\n", 0, text.index("\0")) + 1)


def _unmarked_utf16(head: bytes) -> str | None:
    """Detect UTF-16 with no byte-order mark. In Latin or Russian text, every other byte is then 0 or 4."""
    if b"\0" not in head:
        return None
    even, odd = (half.count(0) + half.count(4) for half in (head[::2], head[1::2]))
    if max(even, odd) <= max(len(head) / 4, 2 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _russian_score(text: str) -> int:
    lower = text.lower()
    return sum(lower.count(letter) for letter in _COMMON_LETTERS)

"""Reading a file within the limits, whatever its encoding and line ends."""

import codecs
import os
import re
import stat

from .._support import limits
from .._support.errors import ParetoError, suggestion
from .._support.files import FilePath, as_path

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_ARCHIVES = (b"PK\x03\x04", b"\x1f\x8b", b"\xfd7zXZ", b"7z\xbc\xaf")
_RESAVE = "Save it as UTF-8."


def name_of(path: FilePath) -> str:
    """How messages name a file."""
    return as_path(path).name or str(path)


def read_bytes(path: FilePath) -> bytes:
    """The whole of an ordinary file that is within the size limit."""
    file = as_path(path)
    try:
        status = file.stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder, not a file" if stat.S_ISDIR(status.st_mode) else "not a plain file"
            raise ParetoError(f"{path} is {kind}.")
        limits.check(status.st_size, limits.FILE_BYTES, f"bytes in {file.name}")
        return file.read_bytes()
    except FileNotFoundError:
        hint = suggestion(file.name, _neighbours(file.parent))
        if "://" in str(path):
            hint = " Addresses are not fetched: download the file first."
        raise ParetoError(f"There is no file {path}.{hint}") from None
    except (OSError, UnicodeError) as error:
        raise ParetoError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from error


def _neighbours(folder: FilePath) -> list[str]:
    try:
        return os.listdir(folder)
    except OSError:
        return []


def read_text(path: FilePath, remarks: list[str] | None = None) -> str:
    """A file's text with "\\n" line ends. An assumed encoding is noted in `remarks`."""
    return decode(read_bytes(path), name_of(path), remarks)


def decode(
    data: bytes, source: str, remarks: list[str] | None = None, declared: str | None = None
) -> str:
    """Text from bytes: by a byte-order mark, as UTF-8, as `declared`, or else as Windows-1252."""
    if data.startswith(_ARCHIVES):
        raise ParetoError(f"{source} is a compressed file or a workbook, not text. Unpack it.")
    encoding = _evident_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise ParetoError(
                f"{source}, byte {error.start:,}: the file is not valid {encoding.upper()}, "
                f"though it starts so. {_RESAVE}"
            ) from None
        text = _decode_legacy(data, source, [] if remarks is None else remarks, declared)
    if "\0" in text:
        raise ParetoError(f"{source} is not a text file, or it is damaged. {_RESAVE}")
    # Old DOS programs end a file with Ctrl+Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and not min(even, odd):
        return "utf-16-le" if odd else "utf-16-be"
    return None


def _decode_legacy(data: bytes, source: str, remarks: list[str], declared: str | None) -> str:
    encoding = declared if declared and "utf" not in declared.lower() else None
    try:
        text = data.decode(encoding or "cp1252")
    except (LookupError, ValueError):
        raise ParetoError(f"{source} is not text in a known encoding. {_RESAVE}") from None
    if not encoding and (word := re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)):
        remarks.append(
            f"{source} is not UTF-8 and was read as Windows-1252. "
            f"If {word[0]!r} looks wrong, save it as UTF-8."
        )
    return text

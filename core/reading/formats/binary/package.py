"""Opens an xlsx file's zip archive, within the limits, and streams its XML parts."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from xml.parsers import expat

from ....errors import InputError
from ....limits import MAX_UNPACKED_BYTES

Attributes = dict[str, str]
_MOST_PARTS = 20_000
_MOST_LISTED = 100_000
_DEEPEST = 100
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    EOFError,
    OSError,
    LookupError,
    ValueError,
    OverflowError,
    RuntimeError,
)


@dataclass(frozen=True)
class Package:
    archive: zipfile.ZipFile

    def scan(
        self,
        path: str,
        opened: Callable[[str, Attributes], None],
        closed: Callable[[str, str], None] | None = None,
    ) -> None:
        """Calls back with each element's local name, and its attributes or its text."""
        pieces: list[str] = []
        depth = 0

        def start(name: str, attributes: Attributes) -> None:
            nonlocal depth
            depth += 1
            if depth > _DEEPEST:
                raise ValueError("nested too deeply")
            pieces.clear()
            opened(name.rpartition(":")[2], attributes)

        def end(name: str) -> None:
            nonlocal depth
            depth -= 1
            if closed:
                closed(name.rpartition(":")[2], "".join(pieces))
            pieces.clear()

        def refuse_doctype(*_: object) -> None:
            raise ValueError("entities could expand past the size limit")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = pieces.append
        parser.StartDoctypeDeclHandler = refuse_doctype
        with self.archive.open(path) as part:
            while chunk := part.read(1 << 20):
                parser.Parse(chunk)
        parser.Parse(b"", True)

    def elements(self, path: str, *names: str) -> list[tuple[str, Attributes]]:
        found = []

        def collect(name: str, attributes: Attributes) -> None:
            if name in names:
                found.append((name, attributes))
            if len(found) > _MOST_LISTED:
                raise ValueError("too many entries")

        self.scan(path, collect)
        return found

    def links(self, path: str) -> list[tuple[str, str, str]]:
        """The id, the type and the path of each part that a part refers to."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return [
            (
                link["Id"],
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for _, link in self.elements(listing, "Relationship")
        ]


@contextmanager
def open_package(data: bytes) -> Iterator[Package]:
    try:
        if data.count(b"PK\x01\x02") > _MOST_PARTS:
            raise ValueError("too many parts")
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_contents(archive)
            yield Package(archive)
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(
            "The workbook is damaged or incomplete. Open it in your spreadsheet program and "
            "save it again as .xlsx or CSV."
        ) from None


def _check_contents(archive: zipfile.ZipFile) -> None:
    # zipfile never unpacks more of a part than the size that the archive declares for it.
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to more than {MAX_UNPACKED_BYTES >> 20} MB, the limit. "
            "Save just the sheet that you need, as CSV."
        )
    if any(part.compress_type not in (0, zipfile.ZIP_DEFLATED) for part in archive.infolist()):
        raise ValueError("no spreadsheet program compresses in this way")
    names = set(archive.namelist())
    for part, what in (
        ("content.xml", "an OpenDocument file (.ods). Save it as .xlsx or CSV"),
        ("xl/workbook.bin", "a binary workbook (.xlsb). Save it as .xlsx or CSV"),
        ("word/document.xml", "a Word document. Copy the table and paste it"),
        ("ppt/presentation.xml", "a presentation. Copy the table and paste it"),
        ("Index/Document.iwa", "a Numbers file. Export it as .xlsx or CSV"),
    ):
        if part in names:
            raise InputError(f"This is {what}.")
    if "_rels/.rels" not in names:
        raise InputError("This is a zip archive, not a workbook. Unpack it and upload the table.")

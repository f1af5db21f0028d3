"""Uploads on their way in. Streamlit holds a whole file before any page hears of it."""

import asyncio
import io

import starlette.requests
from starlette.datastructures import FormData, Headers, UploadFile
from starlette.formparsers import MultiPartParser
from streamlit.typing import UploadedFile

from core import InputError
from core.limits import MAX_FILE_BYTES

from . import room, sessions

_TURNED_AWAY = "application/x-turned-away"


def take_upload(file: UploadedFile) -> bytes:
    """The file's bytes, which Streamlit then forgets: give its uploader a new key."""
    sessions.forget_file(file.file_id)
    if file.type == _TURNED_AWAY:
        raise room.no_room()
    return file.getvalue()


class _Gate(MultiPartParser):
    """Lets a file in if there is room. Otherwise an empty one takes its place, so that the page
    can say why: the uploader would show an HTTP error only as its number.
    """

    # Any upload over 1 MB would otherwise pass through a temporary file.
    spool_max_size = 2 * MAX_FILE_BYTES

    async def parse(self) -> FormData:
        size = int(self.headers.get("content-length") or MAX_FILE_BYTES)
        try:
            await asyncio.to_thread(room.claim, self, size)
        except InputError:
            async for _ in self.stream:
                pass
            headers = Headers({"content-type": _TURNED_AWAY})
            return FormData(file=UploadFile(io.BytesIO(), filename="upload", headers=headers))
        # Only its own size had to fit, because it may replace a file that its visitor holds.
        room.count(self, room.HELD_PER_FILE_BYTE * size)
        try:
            return await super().parse()
        finally:
            room.count(self, 0)


starlette.requests.MultiPartParser = _Gate  # type: ignore[misc]

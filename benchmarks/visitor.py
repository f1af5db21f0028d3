"""A visitor that speaks Streamlit's WebSocket protocol, so that forty fit on one machine."""

import asyncio
import json
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

_PATIENCE_SECONDS = 120


class Visitor:
    """``texts`` are those drawn since the last request; ``errors`` gather over the whole visit."""

    def __init__(self, socket: ClientConnection, route: str) -> None:
        self._socket, self._route, self._query = socket, route, ""
        self._grid = ""
        self._buttons: dict[str, str] = {}
        self._changed = asyncio.Event()
        self.texts: list[str] = []
        self.errors: list[str] = []
        self.finished = False

    async def open(self, query: str) -> None:
        self._query = query
        await self._rerun()

    async def edit_first_cell(self, count: int) -> None:
        edits = {"edited_rows": {"0": {"c1": str(count)}}, "added_rows": [], "deleted_rows": []}
        await self._rerun(WidgetState(id=self._grid, string_value=json.dumps(edits)))

    async def click(self, label: str) -> None:
        await self._rerun(WidgetState(id=self._buttons[label], trigger_value=True))

    async def until(self, holds: Callable[[], bool]) -> None:
        async with asyncio.timeout(_PATIENCE_SECONDS):
            while not holds():
                self._changed.clear()
                await self._changed.wait()

    async def sees(self, text: str) -> None:
        await self.until(lambda: any(text in drawn for drawn in self.texts))

    async def listen(self) -> None:
        async for data in self._socket:
            message = ForwardMsg.FromString(data)
            element = message.delta.new_element
            match message.WhichOneof("type"), element.WhichOneof("type"):
                case "script_finished", _:
                    self.finished = message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
                case "page_info_changed", _:
                    self._query = message.page_info_changed.query_string
                case _, "markdown":
                    self.texts.append(element.markdown.body)
                case _, "dataframe":
                    self._grid = element.dataframe.id
                case _, "button":
                    self._buttons[element.button.label] = element.button.id
                case _, "exception":
                    self.errors.append(element.exception.message)
                case _, "alert" if element.alert.format == element.alert.ERROR:
                    self.errors.append(element.alert.body)
            self._changed.set()

    async def _rerun(self, *widgets: WidgetState) -> None:
        message = BackMsg()
        message.rerun_script.page_name = self._route
        message.rerun_script.query_string = self._query
        message.rerun_script.widget_states.widgets.extend(widgets)
        self.texts, self.finished = [], False
        await self._socket.send(message.SerializeToString())


@asynccontextmanager
async def visit(port: int, route: str) -> AsyncIterator[Visitor]:
    async with connect(
        f"ws://127.0.0.1:{port}/_stcore/stream", max_size=None, proxy=None
    ) as socket:
        visitor = Visitor(socket, route)
        listening = asyncio.create_task(visitor.listen())
        try:
            yield visitor
        finally:
            listening.cancel()

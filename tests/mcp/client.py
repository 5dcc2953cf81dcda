"""Calls every tool with the official MCP SDK's client, for `tests/app/assistant_http.rs`.

Usage: client.py URL|BINARY REVISION. The client checks each result against its tool's output schema.
"""

import asyncio
import datetime
import sys
from typing import Any

from mcp import Client, StdioServerParameters

SERVER, REVISION = sys.argv[1:]
# Each revision has a stay of its own, so that the sites must be asked.
CHECK_IN = datetime.date.today() + datetime.timedelta(days=30 if REVISION < "2026" else 60)
STAY = {"check_in": str(CHECK_IN), "check_out": str(CHECK_IN + datetime.timedelta(days=2))}


async def main() -> None:
    server = SERVER if SERVER.startswith("http") else StdioServerParameters(command=SERVER, args=["mcp", "--demo"])
    async with Client(server, mode="legacy" if REVISION < "2026" else "auto") as client:
        assert client.protocol_version == REVISION, client.protocol_version
        unused = {tool.name for tool in (await client.list_tools()).tools}
        steps: list[float] = []

        async def note_progress(progress: float, total: float | None, message: str | None) -> None:
            steps.append(progress)

        async def call(tool: str, **arguments: Any) -> Any:
            unused.discard(tool)
            steps.clear()
            result = await client.call_tool(tool, arguments, progress_callback=note_progress)
            assert not result.is_error, result.content
            assert steps == sorted(set(steps)), steps
            return result.structured_content

        label = (await call("find_destination", query="bern"))["places"][0]["label"]
        hotels = (await call("search_hotels", destination=label, **STAY))["hotels"]
        assert len(hotels) == 10 and steps
        hotel = hotels[0]["id"]
        assert (await call("hotel_offers", hotel=hotel, **STAY))["hotels"][0]["cheapest"] == hotels[0]["cheapest"]
        assert len((await call("nearby_days", destination=label, days_each_way=1, **STAY))["stays"]) == 3
        watch = (await call("create_watch", hotel=hotel, below=100_000, **STAY))["id"]
        while not (await call("list_watches", ids=[watch]))["watches"][0]["notices"]:
            await asyncio.sleep(0.1)
        await call("delete_watch", id=watch)
        assert not unused, unused
        assert (await client.call_tool("search_hotels", {"destination": "Nowhereatall", **STAY})).is_error


asyncio.run(asyncio.wait_for(main(), timeout=120))

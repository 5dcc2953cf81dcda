"""Reads a watch's notices with other people's libraries, for `tests/app/watch_peers.rs`. It prints JSON.

Usage: read_notice.py feed XML
       read_notice.py webhook SECRET BODY HEADERS_AS_JSON
"""

import json
import sys

import feedparser  # type: ignore[import-untyped]
from standardwebhooks.webhooks import Webhook

if sys.argv[1] == "feed":
    parsed = feedparser.parse(sys.argv[2].encode())
    if parsed.bozo:
        raise parsed.bozo_exception
    print(json.dumps({"version": parsed.version, "feed": parsed.feed, "entries": parsed.entries}))
else:
    secret, body, headers = sys.argv[2:]
    print(json.dumps(Webhook(secret).verify(body, json.loads(headers))))

"""A shop's back end that uses Shortlist over HTTP alone. Arguments: Shortlist's address, and a port.

Open /?country=DE and /?country=JP, and click different products in each. If Shortlist has tokens,
put the write token in SHORTLIST_TOKEN.
"""

import json
import os
import sys
import urllib.request
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any
from urllib.error import HTTPError
from urllib.parse import parse_qsl, urlencode, urlsplit

TENANT = "deli"
PRODUCTS = ["assam", "brie", "chai", "figs", "honey", "olives", "rye", "sencha"]
SIZE = 3


def post(path: str, body: dict[str, object]) -> Any:
    request = urllib.request.Request(sys.argv[1].rstrip("/") + path, json.dumps(body).encode())
    if token := os.environ.get("SHORTLIST_TOKEN"):
        request.add_header("Authorization", f"Bearer {token}")
    try:
        with urllib.request.urlopen(request, timeout=5) as answer:
            return json.load(answer)
    except HTTPError as refusal:
        raise OSError(f"Shortlist says {refusal.code}: {refusal.read().decode()}") from refusal


def link(item: str, query: dict[str, str]) -> str:
    return f'<li><a href="/product?{escape(urlencode({"item": item, **query}))}">{escape(item)}</a>'


class Shop(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        address = urlsplit(self.path)
        query = dict(parse_qsl(address.query))
        if address.path == "/":
            self.reply(self.shelf(query.get("country")))
        elif address.path == "/product" and query.get("item") in PRODUCTS:
            self.reply(self.product(query["item"], query.get("impression")))
        else:
            self.send_error(404)

    def shelf(self, country: str | None) -> str:
        try:
            shelf = post(f"/v1/rank/{TENANT}", {"context": {"country": country}})
        except OSError as error:
            # A page is never worth losing: show some shelf, and report no clicks on it.
            self.log_error("no ranking: %s", error)
            return "".join(link(item, {}) for item in PRODUCTS[:SIZE])
        return "".join(link(item, {"impression": shelf["impression"]}) for item in shelf["items"])

    def product(self, item: str, impression: str | None) -> str:
        try:
            if impression:
                click = {"impression": impression, "item": item}
                post("/v1/events", {"tenant": TENANT, "click": click})
        except OSError as error:
            self.log_error("a click is lost: %s", error)
        return f"<h1>{escape(item)}</h1>"

    def reply(self, page: str) -> None:
        self.send_response(200)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(f"<!doctype html><title>Deli</title>{page}\n".encode())


def main(port: int) -> None:
    # The same configuration again keeps what was learned.
    configure = {"size": SIZE, "items": PRODUCTS, "order": "best"}
    post("/v1/events", {"tenant": TENANT, "configure": configure})
    with ThreadingHTTPServer(("127.0.0.1", port), Shop) as server:
        print(f"The shop is at http://127.0.0.1:{server.server_port}/", flush=True)
        server.serve_forever()


if __name__ == "__main__":
    main(int(sys.argv[2]))

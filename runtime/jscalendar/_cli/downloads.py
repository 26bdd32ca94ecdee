"""Fetches an address that the user gave. Nothing in a calendar is ever fetched."""

import base64
import re
import threading
import urllib.parse
from typing import NamedTuple

import jscalendar as jsc
from jscalendar._json.text import check_size

_ADDRESS = re.compile(r"(?i)(https?|webcals?)://")
_CHUNK = 1 << 16


class Download(NamedTuple):
    data: bytes
    charset: str | None
    note: str = ""


class _NoHttps(jsc.Error):
    """The server does not offer HTTPS at all."""


def is_address(name: str) -> bool:
    return bool(_ADDRESS.match(name))


def download(address: str, timeout: float, limits: jsc.Limits) -> Download:
    """Raises `Error`, at the latest after `timeout` seconds."""
    results: list[Download | Exception] = []

    def work() -> None:
        try:
            results.append(_by_scheme(address, timeout, limits))
        except Exception as error:
            results.append(error)

    # A socket's timeout starts again at each byte, and does not cover looking up the name.
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    thread.join(timeout)
    if not results:
        raise _timed_out(timeout)
    if isinstance(results[0], Exception):
        raise results[0]
    return results[0]


def _timed_out(timeout: float) -> jsc.Error:
    return jsc.Error(f"the download timed out after {timeout:g} seconds; --timeout allows more")


def _by_scheme(address: str, timeout: float, limits: jsc.Limits) -> Download:
    scheme, _, rest = address.partition(":")
    try:
        return _fetch(f"{'http' if scheme.lower() == 'http' else 'https'}:{rest}", timeout, limits)
    except _NoHttps:
        if scheme.lower() != "webcal":
            raise
    note = "the server has no HTTPS, so this was downloaded without encryption"
    return _fetch(f"http:{rest}", timeout, limits)._replace(note=note)


def _fetch(address: str, timeout: float, limits: jsc.Limits) -> Download:
    import http.client
    import ssl
    from urllib import error as errors
    from urllib import request as web

    # Without the usual handlers for files and FTP, no redirect can lead to them.
    opener = web.OpenerDirector()
    handlers = [web.ProxyHandler, web.HTTPHandler, web.HTTPSHandler, web.HTTPRedirectHandler]
    for handler in (
        *handlers,
        web.HTTPDefaultErrorHandler,
        web.HTTPErrorProcessor,
        web.UnknownHandler,
    ):
        opener.add_handler(handler())
    try:
        parts = urllib.parse.urlsplit(address)
        user, _, host = parts.netloc.rpartition("@")
        path = urllib.parse.urlunsplit(("", "", parts.path, parts.query, ""))
        path = urllib.parse.quote(path, safe="%/:=&?~+!$,;'@()*[]")
        headers = {"User-Agent": f"jscalendar/{jsc.__version__}", "Accept-Encoding": "gzip"}
        request = web.Request(f"{parts.scheme}://{host}{path}", headers=headers)
        if user:
            secret = base64.b64encode(urllib.parse.unquote_to_bytes(user)).decode()
            request.add_unredirected_header("Authorization", f"Basic {secret}")
        with opener.open(request, timeout=timeout) as response:
            check_size(response.length or 0, limits)
            data = bytearray()
            while chunk := response.read(_CHUNK):
                data += chunk
                check_size(len(data), limits)
            if response.length:
                raise http.client.IncompleteRead(b"")
            return Download(bytes(data), response.headers.get_content_charset())
    except jsc.Error:
        raise
    except errors.HTTPError as error:
        error.close()
        reason = str(error.reason).partition("\n")[0]
        raise jsc.Error(f"the server answered {error.code} {reason}") from None
    except http.client.IncompleteRead:
        raise jsc.Error("the download was cut off before its end") from None
    except (OSError, http.client.HTTPException, ValueError) as error:
        cause = error.reason if isinstance(error, errors.URLError) else error
        if isinstance(cause, TimeoutError):
            raise _timed_out(timeout) from None
        is_absent = isinstance(cause, ConnectionError | ssl.SSLError)
        # A certificate that is wrong is no reason to do without one.
        kind = _NoHttps if is_absent and not isinstance(cause, ssl.CertificateError) else jsc.Error
        raise kind(f"cannot download this: {getattr(cause, 'strerror', None) or cause}") from None

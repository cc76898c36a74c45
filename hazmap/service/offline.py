"""Keeping PROJ and GDAL off the network, whatever the machine's settings say."""

import os

from pyproj.network import set_network_enabled  # type: ignore[attr-defined]

OFFLINE = {
    "PROJ_NETWORK": "OFF",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    # GDAL has no switch for HTTP. Given a proxy of an unknown kind, curl gives up before it connects to anything.
    "GDAL_HTTP_PROXY": "offline://offline",
    "GDAL_HTTPS_PROXY": "offline://offline",
    "NO_PROXY": "",
    "no_proxy": "",
}


def go_offline() -> None:
    os.environ.update(OFFLINE)
    # pyproj may be loaded already, and reads the environment only once.
    set_network_enabled(False)

"""How the operator has set the server up, from the environment."""

import os
import re
import socket
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network
from urllib.parse import urlsplit

from engine.errors import InputError


def parse_address(text: str | None) -> IPv4Address | IPv6Address | None:
    """The IP address that the text spells, if any."""
    try:
        address = ip_address((text or "").strip())
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def is_loopback(host: str | None) -> bool:
    """Whether a name or address can only mean this machine."""
    address = parse_address(host)
    return address.is_loopback if address else host == "localhost"


@dataclass(frozen=True)
class Settings:
    """Each field is a variable of the same name, with YEARCLASS_ before it."""

    # The address that users type, where that is through a proxy.
    url: str = ""
    hosts: tuple[str, ...] = ()
    trusted_proxy: tuple[IPv4Network | IPv6Network, ...] = ()
    user_header: str = ""
    open: bool = False

    @classmethod
    def from_environment(cls) -> "Settings":
        """Raises `InputError` for a value that cannot be meant."""
        url, header, opened = (_variable(name) for name in ("URL", "USER_HEADER", "OPEN"))
        if url and not re.fullmatch(r"https?://[\w.:\[\]-]+(/[\w.~-]+)*/?", url):
            raise InputError(f"YEARCLASS_URL should be like https://host/path, not {url!r}.")
        if opened.lower() not in ("", "0", "false", "1", "true"):
            raise InputError(f"YEARCLASS_OPEN should be 1 or 0, not {opened!r}.")
        try:
            proxies = tuple(ip_network(each, strict=False) for each in _listed("TRUSTED_PROXY"))
        except ValueError as error:
            raise InputError(f"YEARCLASS_TRUSTED_PROXY: {error}.") from None
        if header and not proxies:
            raise InputError(
                "YEARCLASS_USER_HEADER needs YEARCLASS_TRUSTED_PROXY, the address of the proxy: "
                "anyone else could send that header."
            )
        own = (urlsplit(url).hostname or "localhost", socket.gethostname().lower())
        hosts = ("localhost", *own, *_listed("HOSTS"))
        return cls(url.rstrip("/"), hosts, proxies, header, opened.lower() in ("1", "true"))

    @property
    def prefix(self) -> str:
        """The path under which the app is served, with a slash at each end."""
        return f"{urlsplit(self.url).path}/"

    def trusts(self, peer: str | None) -> bool:
        """Whether a connection comes from a named proxy."""
        address = parse_address(peer)
        return address is not None and any(address in each for each in self.trusted_proxy)


def _variable(name: str) -> str:
    return os.environ.get(f"YEARCLASS_{name}", "").strip()


def _listed(name: str) -> list[str]:
    return _variable(name).lower().replace(",", " ").split()

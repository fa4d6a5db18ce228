"""A Neo4j URI taken apart, so that no message shows its password and a TLS mismatch can be named."""

import re
import socket
import ssl
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import unquote

from hyperfuse_core.errors import InputError

ADVICE = "NEO4J_URI should look like bolt://localhost:7687 or neo4j+s://host."

# The credentials end at the last @, since a password may hold any character.
_URI = re.compile(
    r"(?P<protocol>bolt|neo4j)(?P<tls>\+s|\+ssc|)://(?:(?P<user>[^:]*)(?::(?P<password>.*))?@)?"
    r"(?P<host>[\w.-]+|\[[\w:.%]+\]|)(?::(?P<port>[0-9]{1,5}))?(?P<rest>[/?#].*)?",
    re.IGNORECASE | re.DOTALL,
)
_BOLT_GREETING = bytes.fromhex("6060b017 00000005 00000404 00000000 00000000")  # offers Bolt 5.0 and 4.4
_PROBE_SECONDS = 3


@dataclass(frozen=True)
class Address:
    """Where a Neo4j is. `str` gives the scheme, host and port alone."""

    protocol: str
    tls: str  # the scheme's ending: "+s" checks the certificate, "+ssc" takes any, and "" has no TLS
    host: str
    port: int | None
    rest: str = field(repr=False)  # a routing context, for the driver
    username: str | None
    password: str | None = field(repr=False)

    @classmethod
    def parse(cls, uri: str) -> "Address":
        """Raises `InputError`, which does not repeat the text, if this is no URI of a Neo4j."""
        parts = _URI.fullmatch(uri.strip())
        if not parts or int(parts["port"] or 0) > 65535:
            raise InputError(ADVICE)
        return cls(
            protocol=parts["protocol"].lower(),
            tls=parts["tls"].lower(),
            host=parts["host"] or "localhost",
            port=int(parts["port"]) if parts["port"] else None,
            rest=parts["rest"] or "",
            username=unquote(parts["user"]) if parts["user"] else None,
            password=unquote(parts["password"]) if parts["password"] else None,
        )

    def __str__(self) -> str:
        return f"{self.protocol}{self.tls}://{self.host}{'' if self.port is None else f':{self.port}'}"

    def answers(self) -> bool:
        with suppress(OSError):
            return self._answers(self.tls)
        return False

    def tls_mismatch(self) -> str | None:
        """Say which scheme to use, if the server answers with other encryption than this address asks for."""
        with suppress(OSError, UnicodeError):  # nothing listens there
            if self._answers(self.tls):
                return None
            others = [tls for tls in ("+s", "+ssc", "") if tls != self.tls]
            working = next((tls for tls in others if self._answers(tls)), None)
            scheme = f"{self.protocol}{working}://"
            if working == "":
                return f"Neo4j at {self} runs without TLS, which the URI asks for. Use {scheme} in NEO4J_URI."
            if working and self.tls:
                return (
                    f"Neo4j at {self} has a TLS certificate that cannot be verified: it is self-signed, has"
                    f" expired or is for another host. If you trust it, use {scheme} in NEO4J_URI."
                )
            if working:
                return f"Neo4j at {self} requires TLS, and the URI has none. Use {scheme} in NEO4J_URI."
        return None

    def _answers(self, tls: str) -> bool:
        """Return whether the server answers Bolt's greeting with this encryption. No credentials are sent."""
        host = self.host.strip("[]")
        with socket.create_connection((host, self.port or 7687), _PROBE_SECONDS) as plain, suppress(OSError):
            line = _tls_context(tls).wrap_socket(plain, server_hostname=host) if tls else plain
            with line:
                line.sendall(_BOLT_GREETING)
                return line.recv(4).startswith(b"\0\0")
        return False


def _tls_context(tls: str) -> ssl.SSLContext:
    context = ssl.create_default_context()
    if tls == "+ssc":
        context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    return context

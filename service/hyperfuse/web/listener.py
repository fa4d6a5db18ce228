"""The listening socket, opened first so that a wrong address stops the service before anything starts."""

import errno
import os
import socket
from ipaddress import ip_address

from hyperfuse_core.errors import HyperfuseError, InputError
from hyperfuse_core.messages import option


def listen(host: str, port: int, *, loopback_only: bool) -> socket.socket:
    try:
        found = socket.getaddrinfo(host or None, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    except (OSError, UnicodeError) as error:
        raise InputError(f"{option('host', host)} is not an address of this machine.") from error
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    if loopback_only and not ip_address(address[0]).is_loopback:
        raise InputError(
            f"Other machines could reach {option('host', host)}. Set HYPERFUSE_TOKEN to serve there."
        )
    try:
        listener = socket.create_server(address, family=family, backlog=socket.SOMAXCONN)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise HyperfuseError(
                f"Port {port} on {host} is taken. Choose another with {option('port')}."
            ) from error
        reason = os.strerror(error.errno) if error.errno else error
        raise HyperfuseError(f"Cannot listen on {host}, port {port}: {reason}.") from error
    # Connections inherit this. Without it a body waits 40 ms for its headers to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
    return listener


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"

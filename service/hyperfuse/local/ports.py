"""Choosing a loopback port, and asking whether Bolt answers on it."""

import socket
import time

LOOPBACK = "127.0.0.1"

# Bolt's four magic bytes, then four offers of a version: 5.0 to 5.8, and three left blank.
_HANDSHAKE = bytes.fromhex("6060b017 00080805") + bytes(12)


def free_port(preferred: int | None = None) -> int:
    """The preferred port if it is free, or else any free one."""
    if preferred:
        for _ in range(20):  # A server that was just killed holds its port for a moment longer.
            try:
                return _try_listening(preferred)
            except OSError:
                time.sleep(0.1)
    return _try_listening(0)


def _try_listening(port: int) -> int:
    with socket.create_server((LOOPBACK, port)) as listener:
        return int(listener.getsockname()[1])


def bolt_answers(port: int) -> bool:
    try:
        with socket.create_connection((LOOPBACK, port), timeout=2) as connection:
            connection.sendall(_HANDSHAKE)
            return connection.recv(4).endswith(b"\x05")
    except OSError:
        return False

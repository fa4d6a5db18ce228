"""The settings that come from the environment, or from an env file."""

import os
import re
from collections.abc import Mapping
from io import StringIO
from itertools import permutations
from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit

from pydantic import BaseModel, ByteSize, Field, SecretStr, ValidationError, field_validator

from hyperfuse.local.server import LocalServer
from hyperfuse_core.errors import InputError
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.messages import option

_ORIGIN = re.compile(
    r"'self'|https?://(\*\.)?([\w.-]+|\[[0-9a-f:]+\])(:([0-9]+|\*))?", re.ASCII | re.IGNORECASE
)
_OTHER_NAMES = {"NEO4J_URL": "NEO4J_URI", "NEO4J_USER": "NEO4J_USERNAME"}


class Settings(BaseModel, extra="forbid", hide_input_in_errors=True):
    """Each field is read from HYPERFUSE_ and its name, but for the four that Neo4j's own tools also read.

    A field with `repr=False` may hold a secret, so no message shows its value.
    """

    uri: str | None = Field(None, validation_alias="NEO4J_URI", repr=False)
    username: str = Field("neo4j", validation_alias="NEO4J_USERNAME")
    password: SecretStr | None = Field(None, validation_alias="NEO4J_PASSWORD")
    database: str | None = Field(None, validation_alias="NEO4J_DATABASE")

    env_file: Path | None = None

    home: Path | None = None
    cache: Path | None = None
    maven_mirror: str | None = Field(None, repr=False)
    heap: str | None = None

    memory_budget: ByteSize = Field(ByteSize(DEFAULT_MEMORY_BUDGET), gt=0)
    dask: str | None = None

    journal: bool | None = None  # None: on the managed server, and elsewhere after `journal install`
    follow_memory: ByteSize = Field(ByteSize(10**9), ge=0)

    token: SecretStr | None = None
    read_token: SecretStr | None = None
    frame_ancestors: tuple[str, ...] = ()
    max_upload: ByteSize = Field(ByteSize(100 * 10**6), gt=0)
    log_format: Literal["plain", "json"] = "plain"

    webhook_url: str | None = Field(None, repr=False)
    webhook_secret: SecretStr | None = None

    @field_validator("frame_ancestors", mode="before")
    @classmethod
    def _split_origins(cls, given: str | tuple[str, ...]) -> tuple[str, ...]:
        """Origins go into a header as they are, so nothing else may pass."""
        words = given.replace(",", " ").split() if isinstance(given, str) else given
        origins = tuple("'self'" if word == "self" else word.removesuffix("/") for word in words)
        if not all(map(_ORIGIN.fullmatch, origins)):
            raise ValueError("it takes origins like https://grafana.example.com, with commas between them")
        return origins

    @field_validator("maven_mirror", "webhook_url")
    @classmethod
    def _check_http(cls, url: str | None) -> str | None:
        if url is not None and not _is_http_address(url):
            raise ValueError("it takes an http:// or https:// address")
        return url

    def local_server(self) -> LocalServer:
        return LocalServer(self.home, cache=self.cache, mirror=self.maven_mirror, heap=self.heap)


def load_settings(**given: object) -> Settings:
    """Return the settings: those `given` and not None, then the environment's, then the env file's."""
    variables = _by_main_name(os.environ)
    if (env_file := given.get("env_file") or variables.get("HYPERFUSE_ENV_FILE")) is not None:
        variables = read_env_file(str(env_file)) | variables
    values = {}
    for name, field in Settings.model_fields.items():
        value = variables.get(_variable(name)) if given.get(name) is None else given[name]
        if value is not None:
            values[str(field.validation_alias or name)] = value
    try:
        settings = Settings.model_validate(values)
    except ValidationError as error:
        fault = error.errors()[0]
        key = str(fault["loc"][0])
        name = next(name for name in Settings.model_fields if key in (name, _variable(name)))
        where = _variable(name) if given.get(name) is None else option(name)
        shown = repr(fault["input"]) if Settings.model_fields[name].repr else "used"
        reason = fault["msg"].removeprefix("Value error, ")
        raise InputError(f"{where} cannot be {shown}: {reason}.") from None
    for name, other in permutations(("webhook_url", "webhook_secret")):
        if name in values and other not in values:
            raise InputError(f"{_variable(name)} is set, but {_variable(other)} is not. Webhooks need both.")
    return settings


def read_env_file(path: str | Path) -> dict[str, str]:
    """Return the variables of a `.env` file, or of Aura's credentials file. A `$` is only a character."""
    from dotenv import dotenv_values

    text = read_text(path, f"The env file {path}")
    return _by_main_name(dotenv_values(stream=StringIO(text), interpolate=False))


def read_text(path: str | Path, source: str | None = None) -> str:
    """Return a file's text, as `decode_text` gives it. Errors call it `source`, or else by its path."""
    source = source or str(path)
    try:
        return decode_text(Path(path).read_bytes(), source)
    except OSError as error:
        raise InputError(f"{source} cannot be read: {error.strerror}.") from error


def decode_text(content: bytes, source: str) -> str:
    """Return text that is in UTF-8, or in UTF-16 as Windows PowerShell writes it, with plain line ends."""
    encoding = "UTF-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "UTF-8"
    try:
        return content.decode(encoding).removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        raise InputError(f"{source} is not {encoding} text, at byte {error.start:,}.") from None


def _variable(field: str) -> str:
    return str(Settings.model_fields[field].validation_alias or f"HYPERFUSE_{field.upper()}")


def _is_http_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return bool(re.fullmatch(r"https?://\S+", url, re.IGNORECASE) and parts.hostname) and parts.port != 0
    except ValueError:  # its message repeats a part of the address
        return False


def _by_main_name(variables: Mapping[str, str | None]) -> dict[str, str]:
    """Return the variables that are not empty, with NEO4J_URL and NEO4J_USER standing in where needed."""
    found = {name.upper(): value for name, value in variables.items() if value}
    return {main: found[other] for other, main in _OTHER_NAMES.items() if other in found} | found

"""The settings that come from the environment, or from an env file."""

import re
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AliasChoices, ByteSize, Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from hyperfuse.local.server import LocalServer
from hyperfuse_core.errors import InputError
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.messages import option

_ORIGIN = re.compile(
    r"'self'|https?://(\*\.)?([\w.-]+|\[[0-9a-f:]+\])(:([0-9]+|\*))?", re.ASCII | re.IGNORECASE
)


class Settings(BaseSettings):
    """Each field is read from HYPERFUSE_ and its name, but for the four that Neo4j's own tools also read."""

    model_config = SettingsConfigDict(env_prefix="HYPERFUSE_", env_ignore_empty=True)

    uri: str | None = Field(None, validation_alias=AliasChoices("NEO4J_URI", "NEO4J_URL"), repr=False)
    username: str = Field("neo4j", validation_alias=AliasChoices("NEO4J_USERNAME", "NEO4J_USER"))
    password: SecretStr | None = Field(None, validation_alias="NEO4J_PASSWORD")
    database: str | None = Field(None, validation_alias="NEO4J_DATABASE")

    home: Path | None = None
    cache: Path | None = None
    maven_mirror: str | None = None
    heap: str | None = None

    memory_budget: ByteSize = Field(ByteSize(DEFAULT_MEMORY_BUDGET), gt=0)
    dask: str | None = None

    token: SecretStr | None = None
    read_token: SecretStr | None = None
    frame_ancestors: Annotated[tuple[str, ...], NoDecode] = ()
    max_upload: ByteSize = Field(ByteSize(100 * 10**6), gt=0)
    log_format: Literal["plain", "json"] = "plain"

    @field_validator("frame_ancestors", mode="before")
    @classmethod
    def _split_origins(cls, given: str | tuple[str, ...]) -> tuple[str, ...]:
        """Origins go into a header as they are, so nothing else may pass."""
        words = given.replace(",", " ").split() if isinstance(given, str) else given
        origins = tuple("'self'" if word == "self" else word.removesuffix("/") for word in words)
        if not all(map(_ORIGIN.fullmatch, origins)):
            raise ValueError("it takes origins like https://grafana.example.com, with commas between them")
        return origins

    def local_server(self) -> LocalServer:
        return LocalServer(self.home, cache=self.cache, mirror=self.maven_mirror, heap=self.heap)


def load_settings(**given: object) -> Settings:
    """Read the settings from the environment. A `given` value that is not None takes the place of its own."""
    try:
        return Settings(**{name: value for name, value in given.items() if value is not None})  # type: ignore[arg-type]
    except ValidationError as error:
        fault = error.errors()[0]
        name = str(fault["loc"][0])
        where = option(name) if given.get(name) is not None else f"HYPERFUSE_{name.upper()}"
        reason = fault["msg"].removeprefix("Value error, ")
        raise InputError(f"{where} cannot be {fault['input']!r}: {reason}.") from error

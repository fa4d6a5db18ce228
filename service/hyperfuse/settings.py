"""Everything that the environment can set."""

from pathlib import Path
from typing import Literal

from pydantic import ByteSize, Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from hyperfuse.local.server import LocalServer
from hyperfuse_core.errors import InputError
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="HYPERFUSE_", env_ignore_empty=True)

    uri: str | None = Field(None, validation_alias="NEO4J_URI")
    username: str = Field("neo4j", validation_alias="NEO4J_USERNAME")
    password: SecretStr | None = Field(None, validation_alias="NEO4J_PASSWORD")
    database: str | None = Field(None, validation_alias="NEO4J_DATABASE")

    home: Path | None = None
    cache: Path | None = None
    maven_mirror: str | None = None
    heap: str | None = None

    memory_budget: ByteSize = Field(ByteSize(DEFAULT_MEMORY_BUDGET), gt=0)
    dask: str | None = None

    token: SecretStr | None = None
    max_upload: ByteSize = Field(ByteSize(100 * 10**6), gt=0)
    log_format: Literal["plain", "json"] = "plain"

    def local_server(self) -> LocalServer:
        return LocalServer(self.home, cache=self.cache, mirror=self.maven_mirror, heap=self.heap)


def load_settings(**given: object) -> Settings:
    """From the environment, under whatever is `given` and not None."""
    try:
        return Settings(**{name: value for name, value in given.items() if value is not None})  # type: ignore[arg-type]
    except ValidationError as error:
        fault = error.errors()[0]
        name = str(fault["loc"][0])
        where = f"--{name.replace('_', '-')}" if given.get(name) is not None else f"HYPERFUSE_{name.upper()}"
        raise InputError(f"{where} cannot be {fault['input']!r}: {fault['msg']}.") from error

"""What a client needs to know of the managed server."""

from pydantic import BaseModel, Field


class Status(BaseModel, frozen=True):
    """Whether the server's process exists and, if it does, how to reach it."""

    running: bool
    pid: int | None = None
    uri: str | None = None
    username: str | None = None
    password: str | None = Field(default=None, repr=False)
    browser_url: str | None = Field(default=None, serialization_alias="browserUrl")

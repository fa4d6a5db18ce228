"""Answer every error with the same JSON, and with the status that suits it."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field, ValidationError
from pydantic.alias_generators import to_snake
from starlette.exceptions import HTTPException

from hyperfuse.errors import (
    BusyError,
    ConflictError,
    DatabaseError,
    ForbiddenError,
    InterferenceError,
    NotFoundError,
)
from hyperfuse.web.notes import SuggestedOption, note
from hyperfuse_core.errors import HyperfuseError, InputError, TooLargeError, brief, message_of
from hyperfuse_core.ids import meanings
from hyperfuse_core.messages import Message, option

BUG = "This is a bug in hyperfuse. The service's log has the details."


class Problem(BaseModel):
    error: str = Field(description="A fixed word for programs, such as `not-found` or `busy`.")
    message: str = Field(description="A sentence for people.")
    options: list[SuggestedOption] = Field([], description="Those that the message names. Absent if none.")


_STATUSES = {
    400: ("malformed", "The body cannot be parsed."),
    401: ("unauthorized", "The token is missing or wrong."),
    403: ("forbidden", "The token or the Neo4j user may only read, or another site sent the request."),
    404: ("not-found", "Nothing has that name, key or id."),
    405: ("wrong-method", "The route does not take that method."),
    409: ("conflict", "The name or id is taken, another writer is busy, or the stored data is at fault."),
    413: ("body-too-large", "The body is past the limit."),
    422: ("invalid", "A parameter or the file is at fault, or the work would pass a budget."),
    503: ("unavailable", "Neo4j is down, or met a passing fault. Try again."),
}
RESPONSES: dict[int | str, dict[str, Any]] = {
    status: {"model": Problem, "description": meaning} for status, (_, meaning) in _STATUSES.items()
}

_ERRORS: dict[type[Exception], tuple[int, str]] = {
    NotFoundError: (404, "not-found"),
    ConflictError: (409, "conflict"),
    BusyError: (409, "busy"),
    InterferenceError: (503, "unavailable"),
    ForbiddenError: (403, "forbidden"),
    InputError: (422, "invalid"),
    TooLargeError: (422, "over-budget"),
    DatabaseError: (503, "unavailable"),
    HyperfuseError: (409, "failed"),
}
_RULES = {  # by pydantic's word for the one that was broken
    "missing": "must be given",
    "greater_than_equal": "must be at least {ge}",
    "less_than_equal": "must be at most {le}",
    "int_parsing": "must be a whole number",
    "literal_error": "must be {expected}",
}


def problem(
    status: int,
    message: str,
    error: str | None = None,
    headers: Mapping[str, str] | None = None,
    options: Sequence[SuggestedOption] = (),
) -> Response:
    """Return an error's answer. It is ASCII, since a message may quote input that is not Unicode text."""
    body: dict[str, Any] = {"error": error or _STATUSES.get(status, ("error",))[0], "message": message}
    if options:
        body["options"] = [each.model_dump() for each in options]
    return Response(json.dumps(body), status, headers, "application/json")


def handle_in(app: FastAPI) -> None:
    for kind in HyperfuseError, HTTPException, RequestValidationError, ValidationError, Exception:
        app.add_exception_handler(kind, _answer)


async def _answer(request: Request, error: Exception) -> Response:
    match error:
        case HyperfuseError():
            status, word = next(_ERRORS[kind] for kind in type(error).__mro__ if kind in _ERRORS)
            spelled = note(message_of(error))
            return problem(status, spelled.text, word, options=spelled.options)
        case HTTPException():
            return problem(error.status_code, error.detail, headers=error.headers)
        case RequestValidationError():
            return await _answer(request, InputError(Message(" ".join(map(_sentence, error.errors()[:3])))))
        case ValidationError():  # of what was read from Neo4j, which any client may have altered
            message = f"A stored {error.title} was altered. {_fault(error.errors()[0])}"
            return problem(409, f"{message} Recompute to learn more.", "failed")
    return problem(500, BUG, "internal")


def _sentence(fault: Mapping[str, Any]) -> str:
    """Say what is wrong with a parameter or a field."""
    if len(fault["loc"]) != 2 or fault["type"] not in _RULES:
        return _fault(fault)
    given = "" if fault["type"] == "missing" else f", not {brief(meanings(str(fault['input']))[-1])}"
    rule = _RULES[fault["type"]].format_map(fault.get("ctx", {}))
    return f"{option(to_snake(fault['loc'][1]))} {rule}{given}."


def _fault(fault: Mapping[str, Any]) -> str:
    return f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}."

"""When the watcher checks for changes: at an interval, or by a cron expression."""

from datetime import UTC, datetime, timedelta, tzinfo

from apscheduler.triggers.base import BaseTrigger
from apscheduler.triggers.interval import IntervalTrigger
from cronsim import CronSim, CronSimError

from hyperfuse_core.errors import InputError
from hyperfuse_core.messages import option

_LONGEST_INTERVAL = 366 * 24 * 3600


class _SystemZone(tzinfo):
    """Local time as the C library has it. Unlike `zoneinfo`, that reads a TZ like EST5EDT,M3.2.0,M11.1.0."""

    def utcoffset(self, dt: datetime | None) -> timedelta | None:
        if dt is None:
            return None
        return timedelta(
            seconds=round(dt.replace(tzinfo=UTC).timestamp() - dt.replace(tzinfo=None).timestamp())
        )

    def fromutc(self, dt: datetime) -> datetime:
        return datetime.fromtimestamp(dt.replace(tzinfo=UTC).timestamp()).replace(tzinfo=self)

    def dst(self, dt: datetime | None) -> None:
        return None

    def tzname(self, dt: datetime | None) -> str:
        return "local time"


class _Cron(BaseTrigger):  # type: ignore[misc]
    """Cron as Debian reads it, in local time. APScheduler's own trigger would take weekday 0 for Monday."""

    def __init__(self, expression: str) -> None:
        self._expression = expression

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> datetime | None:
        start = (previous_fire_time or now).astimezone(_SystemZone())
        found = next(CronSim(self._expression, start), None)
        return found and found.astimezone(UTC)


def trigger(interval: float, cron: str | None) -> BaseTrigger:
    """Return APScheduler's trigger for the cron expression, or else for the interval in seconds."""
    if cron is None:
        if not 0 < interval <= _LONGEST_INTERVAL:
            raise InputError(
                f"{option('interval')} must be a number of seconds above 0 and within a year, not {interval}."
            )
        return IntervalTrigger(seconds=interval, timezone=UTC)
    try:
        CronSim(cron, datetime.now())
    except CronSimError as error:
        raise InputError(
            f"{option('cron')} takes an expression like '*/5 * * * *', not {cron!r}: {error}."
        ) from error
    return _Cron(cron)

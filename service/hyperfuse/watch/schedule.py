"""When the watcher looks: at an interval, or by a cron expression."""

from datetime import datetime

from apscheduler.triggers.base import BaseTrigger
from apscheduler.triggers.interval import IntervalTrigger
from cronsim import CronSim, CronSimError

from hyperfuse_core.errors import InputError

_LONGEST_INTERVAL = 366 * 24 * 3600


class _Cron(BaseTrigger):  # type: ignore[misc]
    """Cron as Debian reads it. APScheduler's own trigger would take weekday 0 for Monday."""

    def __init__(self, expression: str) -> None:
        self._expression = expression

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> datetime | None:
        return next(CronSim(self._expression, previous_fire_time or now), None)


def trigger(interval: float, cron: str | None) -> BaseTrigger:
    if cron is None:
        if not 0 < interval <= _LONGEST_INTERVAL:
            raise InputError(
                f"--interval must be a number of seconds above 0 and within a year, not {interval}."
            )
        return IntervalTrigger(seconds=interval)
    try:
        CronSim(cron, datetime.now())
    except CronSimError as error:
        raise InputError(f"--cron {cron!r} is no cron expression like '*/5 * * * *': {error}.") from error
    return _Cron(cron)

"""When the watcher looks for changes: at an interval, or by a cron expression."""

import math
from datetime import datetime
from itertools import pairwise, product

from cronsim import CronSim, CronSimError
from dateutil.tz import tzlocal  # unlike `zoneinfo`, it reads a TZ like EST5EDT,M3.2.0,M11.1.0

from hyperfuse_core.errors import InputError
from hyperfuse_core.messages import option

_LONGEST_INTERVAL = 366 * 24 * 3600


class Schedule:
    """A cron expression, read as Debian does and in local time, or else an interval in seconds."""

    def __init__(self, interval: float, cron: str | None = None) -> None:
        self.interval, self.cron = interval, cron
        if cron is None and not 0 < interval <= _LONGEST_INTERVAL:
            raise InputError(
                f"{option('interval')} must be a number of seconds above 0 and within a year, not {interval}."
            )
        try:
            self.next_after(0)
        except CronSimError as error:
            raise InputError(
                f"{option('cron')} takes an expression like '*/5 * * * *', not {cron!r}: {error}."
            ) from error

    def next_after(self, timestamp: float) -> float:
        if self.cron is None:
            return timestamp + self.interval
        found = next(CronSim(self.cron, datetime.fromtimestamp(timestamp, tzlocal())), None)
        return found.timestamp() if found else math.inf

    def longest_gap(self, timestamp: float) -> float:
        """Return the most seconds between two looks, over the next 366 days that have one."""
        if self.cron is None:
            return self.interval
        parsed = CronSim(self.cron, datetime.now())
        times = sorted(product(parsed.hours, parsed.minutes, parsed.seconds))
        gaps = [b - a for a, b in pairwise(float(3600 * h + 60 * m + s) for h, m, s in times)]
        (hour, minute, second), first = times[-1], self.next_after(timestamp)
        for _ in range(366):
            if first < math.inf:
                last = (
                    datetime.fromtimestamp(first).replace(hour=hour, minute=minute, second=second).timestamp()
                )
                gaps.append((first := self.next_after(max(first, last))) - last)
        return max((gap for gap in gaps if gap < math.inf), default=_LONGEST_INTERVAL)

import time
from datetime import UTC, datetime, timedelta

import pytest

from hyperfuse.watch.schedule import trigger


@pytest.fixture(params=["America/New_York", "EST5EDT,M3.2.0,M11.1.0"], autouse=True)
def new_york(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", request.param)
        time.tzset()
        yield
    time.tzset()


def fire_times(cron, start, count):
    times, schedule = [None], trigger(1, cron)
    for _ in range(count):
        times.append(schedule.get_next_fire_time(times[-1], start))
    return times[1:]


def test_a_daily_time_is_local_on_both_sides_of_a_clock_change():
    times = fire_times("0 9 * * *", datetime(2026, 3, 7, tzinfo=UTC), 2)
    assert times == [datetime(2026, 3, 7, 14, tzinfo=UTC), datetime(2026, 3, 8, 13, tzinfo=UTC)]


@pytest.mark.parametrize("start", [datetime(2026, 3, 8, 5, tzinfo=UTC), datetime(2026, 11, 1, 4, tzinfo=UTC)])
def test_a_frequent_time_neither_pauses_nor_repeats_when_the_clocks_change(start):
    assert fire_times("*/30 * * * *", start, 8) == [start + timedelta(minutes=30 * at) for at in range(1, 9)]


def test_an_interval_needs_no_zone():
    now = datetime.now(UTC)
    assert trigger(5, None).get_next_fire_time(now, now) == now + timedelta(seconds=5)

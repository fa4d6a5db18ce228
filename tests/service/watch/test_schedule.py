import time
from datetime import UTC, datetime, timedelta

import pytest

from hyperfuse.watch.schedule import Schedule


@pytest.fixture(params=["America/New_York", "EST5EDT,M3.2.0,M11.1.0"], autouse=True)
def new_york(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", request.param)
        time.tzset()
        yield
    time.tzset()


def fire_times(cron, start, count):
    times, schedule = [start.timestamp()], Schedule(1, cron)
    for _ in range(count):
        times.append(schedule.next_after(times[-1]))
    return [datetime.fromtimestamp(each, UTC) for each in times[1:]]


def test_a_daily_time_is_local_on_both_sides_of_a_clock_change():
    times = fire_times("0 9 * * *", datetime(2026, 3, 7, tzinfo=UTC), 2)
    assert times == [datetime(2026, 3, 7, 14, tzinfo=UTC), datetime(2026, 3, 8, 13, tzinfo=UTC)]


@pytest.mark.parametrize("start", [datetime(2026, 3, 8, 5, tzinfo=UTC), datetime(2026, 11, 1, 4, tzinfo=UTC)])
def test_a_frequent_time_neither_pauses_nor_repeats_when_the_clocks_change(start):
    assert fire_times("*/30 * * * *", start, 8) == [start + timedelta(minutes=30 * at) for at in range(1, 9)]


def test_an_interval_needs_no_zone():
    assert (Schedule(5).next_after(100), Schedule(5).longest_gap(100)) == (105, 5)


@pytest.mark.parametrize(
    ("cron", "hours"),
    [
        ("*/30 * * * *", 0.5),
        ("0,5 * * * *", 55 / 60),
        ("0 9,10 * * *", 24),  # 23 hours, and one more when the clocks go back
        ("* 9-17 * * 1-5", 64 + 1 / 60),
        ("0 0 29 2 *", 8 * 365 * 24 + 24),  # 2100 is no leap year
    ],
)
def test_the_longest_gap_is_not_just_the_first(cron, hours):
    start = datetime(2026, 6, 1, 12, 59, tzinfo=UTC).timestamp()
    assert Schedule(1, cron).longest_gap(start) == pytest.approx(hours * 3600)

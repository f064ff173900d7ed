from types import SimpleNamespace

import pytest

from catalog import pacing


class Clock:
    now = 100.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.mark.parametrize(
    ("vendor", "held", "other_work", "least_gap"),
    [
        ("sqlite", 0.1, 0, 0.025),
        ("sqlite", 0.1, 0.02, 0.025),
        ("sqlite", 0.2, 0, 0.05),
        ("sqlite", 3, 0, 0.1),
        ("sqlite", 0.1, 1, 1),
        ("postgresql", 3, 0, 0),
    ],
)
def test_the_gap_between_transactions_just_covers_a_retry(monkeypatch, vendor, held, other_work, least_gap):
    clock = Clock()
    monkeypatch.setattr(pacing, "time", clock)
    monkeypatch.setattr(pacing, "connection", SimpleNamespace(vendor=vendor))
    pace = pacing.Pace()
    with pace.giving_way():
        assert clock.now == Clock.now
        clock.sleep(held)
    released = clock.now
    clock.sleep(other_work)
    with pace.giving_way():
        assert least_gap <= clock.now - released < least_gap + 0.01

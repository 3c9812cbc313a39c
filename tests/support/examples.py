"""Settings for property tests: the same examples on every run, and no clock."""

from hypothesis import HealthCheck, settings


def quick(count):
    return settings(
        max_examples=count,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )

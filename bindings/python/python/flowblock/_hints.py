"""Matching the jobs of an earlier plan with today's by their names."""

from collections import Counter
from collections.abc import Iterable

from ._flowblock import Instance
from ._frames import counts_from_zero

Key = tuple[str, int]


def keys(names: Iterable[str]) -> list[Key]:
    """Each name with how often it has come up, so that jobs of one name match in their order."""
    seen: Counter[str] = Counter()
    found = []
    for name in names:
        seen[name] += 1
        found.append((name, seen[name]))
    return found


def job_keys(instance: Instance) -> list[Key]:
    """As in files, a job without a name goes by its number from 1."""
    return keys(instance.job_names or map(str, range(1, instance.jobs + 1)))


def earlier_job_keys(earlier: Instance, instance: Instance) -> list[Key]:
    """The keys in `instance` of the jobs of `earlier`."""
    # The rows of an array are those of a DataFrame without labels, which numbers them from 0.
    if earlier.job_names is None and counts_from_zero(instance.job_names):
        return keys(map(str, range(earlier.jobs)))
    if instance.job_names is None and counts_from_zero(earlier.job_names):
        return keys(map(str, range(1, earlier.jobs + 1)))
    return job_keys(earlier)


def match(hint: list[Key], instance: Instance) -> tuple[list[int], tuple[str, ...]]:
    """The jobs of `instance` that `hint` names, and the names that match none."""
    jobs = {key: job for job, key in enumerate(job_keys(instance))}
    gone = tuple(key[0] for key in hint if key not in jobs)
    return [jobs[key] for key in hint if key in jobs], gone

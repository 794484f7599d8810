import flowblock
import pytest
from flowblock import Brancher, Progress

JOBS = 6
SHOP = flowblock.generate(JOBS, 4, 12345, scenario=3)


@pytest.mark.parametrize("objective", ["flowtime", "tardiness", "makespan"])
@pytest.mark.parametrize("buffers", [0, "unlimited", "no-wait"])
def test_a_search_of_our_own_finds_the_optimum(objective, buffers):
    shop = SHOP.replace(buffers=buffers)
    least = flowblock.reference_least_cost(shop, [], objective)
    brancher = Brancher(shop, objective)
    assert not brancher.strengthen(0) and brancher.strengthen(2**20)
    groups, twin = {0: brancher.root()}, brancher.copy()
    assert groups[0].bounds[0] <= least
    for jobs in range(1, 2**JOBS):
        last_jobs = [job for job in range(JOBS) if jobs >> job & 1]
        parents = [(groups.get(jobs ^ 1 << job), job) for job in last_jobs]
        if parents := [(group, job) for group, job in parents if group]:
            groups[jobs] = twin.branch(parents, least + 1)
    whole = groups[2**JOBS - 1]
    assert whole.depth == JOBS and whole.costs[0] == whole.bounds[0] == least
    assert flowblock.reference_cost(shop, whole.sequence(0), objective) == least


def test_bad_parents_are_refused():
    brancher = Brancher(SHOP)
    root = brancher.root()
    for parents, cause in [
        ([], "expected from 1"),
        ([(root, JOBS)], "no job 6"),
        ([(root, -1)], "negative"),
        ([(root, 0), (root, 1)], "same set"),
        ([(Brancher(SHOP).root(), 0)], "another brancher"),
    ]:
        with pytest.raises(ValueError, match=cause):
            brancher.branch(parents)
    with pytest.raises(ValueError, match="out of range"):
        root.sequence(1)


def test_progress_shows_the_bound_of_a_proof():
    shop, progress = flowblock.generate(11, 5, 12345), Progress()
    stopped = flowblock.solve(shop, "exact", iterations=20, progress=progress)
    assert 0 < progress.lower_bound == stopped.lower_bound < stopped.value
    assert 0 < progress.share_done < 1
    proved = flowblock.solve(shop, "exact", threads=2, progress=progress)
    assert (progress.lower_bound, progress.share_done) == (proved.value, 1)

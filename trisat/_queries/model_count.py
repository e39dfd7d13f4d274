"""The number of models of a job, in one process."""

from __future__ import annotations

from trisat._drivers.job import Job
from trisat._drivers.symbolic.splitting import by_splitting
from trisat._engine.path import Path
from trisat._queries.counter.preparation import prepared
from trisat._queries.listing import first_model, inner_cubes

# Far more than `solve` allows, since components do badly on the helpers of a counter.
_SPLITTING_EFFORT = 200


def sequential_count(job: Job) -> int:
    free, width = job.problem.free_count(), len(job.problem.projected)
    if job.options.algorithm != "auto":
        return sum(1 << width - len(cube) for cube in inner_cubes(job)) << free
    with job.monitor.budget:
        if (splits := by_splitting(job, _SPLITTING_EFFORT)) is not None:
            return splits.count << free
        if (model := first_model(job, "components")) is None:
            return 0
        return (prepared(job, model).counter(job).count(Path([], [])) if width else 1) << free

"""`count`: the exact number of models."""

from typing import Any

from trisat._drivers.job import Job
from trisat._drivers.problem import Input
from trisat._queries.enumeration import job_cubes, job_models, new_job


def job_count(job: Job) -> int:
    if job.problem.projection is not None:
        return sum(1 for _ in job_models(job))
    variables = job.problem.numbering.count() + job.problem.unused_count()
    return sum(1 << variables - len(cube) for cube in job_cubes(job))


def count(x: Input, **options: Any) -> int:
    """The exact number of models."""
    return job_count(new_job(x, **options))

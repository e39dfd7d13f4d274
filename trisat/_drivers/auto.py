"""`auto`: the driver for those who name none."""

from trisat._drivers.cdcl import driver as cdcl
from trisat._drivers.job import Answer, Job


def solve(job: Job) -> Answer:
    return cdcl.solve(job.using("cdcl"))

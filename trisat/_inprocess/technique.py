"""What the scheduler asks of a technique that simplifies the whole formula."""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i64

from trisat._inprocess.buckets import Buckets


class Technique:
    """It lives from round to round, and so may go on where it left off.

    The formula must keep its models on the variables that are there both before and after.
    """

    def run(self, buckets: Buckets, limit: i64) -> None:
        """Work until about `limit` visits are reached. All facts are applied, before and after."""
        raise NotImplementedError

"""A run with a proof. Whichever method answers, only its own proof reaches the file."""

from __future__ import annotations

from trisat._core.errors import UsageError
from trisat._drivers import dispatch
from trisat._drivers.job import Answer, Job
from trisat._drivers.symbolic.replay import replay
from trisat._engine.elaboration import elaborate
from trisat._proof.drat import Drat
from trisat._proof.files import Write, is_lrat, proof_output, spool_for
from trisat._proof.lrat import Lrat
from trisat._proof.recording import Recording
from trisat._proof.steps import negation
from trisat._proof.writer import Writer

_CHUNK = 1 << 20


def solve(job: Job) -> Answer:
    options = job.options
    if job.problem.original is None:
        raise UsageError("this trie has too many clauses to list, so no proof fits it")
    if job.problem.constraints:
        raise UsageError(
            "a checker reads only clauses, so a formula with constraints gets no proof"
        )
    with proof_output(options.proof, options.binary_proof) as write:
        if options.algorithm == "dp":
            answer = dispatch.solve(job)
        elif is_lrat(options.proof, options.proof_format):
            answer = _search_to_lrat(job, write)
        else:
            answer = _search_to_drat(job, write)
        if answer.orders is not None:
            with _writer(job, write) as writer:
                replay(job.problem.conditioned(), job.problem.assumptions, answer.orders, writer)
    return answer


def _search_to_drat(job: Job, write: Write) -> Answer:
    """If `dp` may answer instead, the search's lemmas wait in a temporary file."""
    if not job.options.may_eliminate:
        return _search(job, write)
    with spool_for(job.options.proof) as spool:
        answer = _search(job, spool.write)
        if answer.orders is None:
            spool.seek(0)
            while data := spool.read(_CHUNK):
                job.monitor.budget.poll()
                write(data)
    return answer


def _search(job: Job, write: Write) -> Answer:
    with _writer(job, write) as writer:
        job.monitor.proof = writer
        return dispatch.solve(job)


def _search_to_lrat(job: Job, write: Write) -> Answer:
    job.monitor.proof = recording = Recording(job.problem.inner_originals())
    answer = dispatch.solve(job)
    if answer.core is not None and answer.orders is None:
        recording.assume([])
        recording.add(negation(answer.core))
        with _writer(job, write) as writer:
            elaborate(recording, writer)
    return answer


def _writer(job: Job, write: Write) -> Writer:
    problem, binary = job.problem, job.options.binary_proof
    if is_lrat(job.options.proof, job.options.proof_format):
        return Lrat(write, binary, problem.numbering, problem.inner_originals())
    return Drat(write, binary, problem.numbering)

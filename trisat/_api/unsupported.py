"""The methods that PySAT has for only some of its solvers, and trisat for none."""

from collections.abc import Callable
from typing import NoReturn


def _lacking(what: str) -> Callable[..., NoReturn]:
    def refuse(self: object, *arguments: object, **keywords: object) -> NoReturn:
        raise NotImplementedError(f"trisat's Solver does not support {what}")

    refuse.__doc__ = f"Raises `NotImplementedError`, as PySAT does where a solver lacks {what}."
    return refuse


class Unsupported:
    dec_budget = _lacking("a limit on decisions")
    attach_vpool = sync_vars = sync_vpool = _lacking("a shared pool of variables")
    connect_propagator = disconnect_propagator = enable_propagator = _lacking(
        "external propagators"
    )
    disable_propagator = propagator_active = is_decision = connect_propagator
    observe = ignore = reset_observed = connect_propagator
    process = restore = _lacking("preprocessing on demand")
    set_rnd_seed = set_rnd_freq = set_rnd_pol = _lacking("random decisions")
    set_rnd_init_act = set_rnd_first_descent = set_rnd_seed
    time_budget = _lacking("a budget of time")
    flip_bits = _lacking("local search on demand")
    apply_jw = _lacking("Jeroslow-Wang activities")

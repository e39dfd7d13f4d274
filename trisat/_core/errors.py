"""The errors that trisat raises on purpose."""


class TrisatError(Exception):
    """The base of every error that trisat raises on purpose."""


class InputError(TrisatError, ValueError):
    """A clause, file or formula is malformed. The message names the cause and the place."""


class InputTypeError(InputError, TypeError):
    """Something that should be a literal, a clause or a clause set is of another type."""


class UsageError(TrisatError, ValueError):
    """An option, or a combination of options, does not exist."""


class PluginError(TrisatError, AssertionError):
    """A user's structure, propagator or heuristic failed, or made a false claim. It is named."""


class LimitError(TrisatError):
    """The work was cut short. Every existing value is still usable."""


class TimeLimitError(LimitError):
    """The time limit has passed."""


class MemoryLimitError(LimitError):
    """The process would outgrow the memory limit."""


class SizeLimitError(LimitError):
    """An input or a result is larger than a stated limit."""


class WorkLimitError(LimitError):
    """A deterministic allowance of work is spent, or the search was interrupted."""


class UnknownResultError(TrisatError):
    """An unknown answer was used as if it were yes or no."""


class InputWarning(UserWarning):
    """The input is odd but has one sensible reading, which was taken."""


class SearchInterruptedError(UnknownResultError):
    """`Solver.interrupt` was called."""

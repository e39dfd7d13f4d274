"""Structures from outside the package: a sound one, and one for each way to go wrong."""

import os
import signal
import subprocess
import sys
import time

from trisat import ClauseSet, Cnf


class Sound(ClauseSet):
    def __init__(self, clauses):
        self._clauses = clauses

    @classmethod
    def from_clauses(cls, clauses):
        sets = (set(clause) for clause in Cnf(clauses))
        kept = (tuple(sorted(c, key=abs)) for c in sets if c.isdisjoint(-x for x in c))
        return cls(tuple(dict.fromkeys(kept)))

    def clauses(self):
        return iter(self._clauses)


class Pessimist(Sound):
    """Takes a set that has grown small for false."""

    def assume(self, literals):
        rest = super().assume(literals)
        return self.from_clauses([[]]) if rest.clause_count < 2 else rest


class Optimist(Sound):
    """Loses the empty clause."""

    def assume(self, literals):
        return self.from_clauses(c for c in super().assume(literals).clauses() if c)


class Oracular(Sound):
    """Takes every formula for false."""

    @classmethod
    def from_clauses(cls, clauses):
        return cls(((),))


class Chatty(Sound):
    def propagate(self):
        print("propagating", flush=True)
        os.write(1, b"\x80junk")
        return super().propagate()


class Hanging(Sound):
    """Starts a child, names both processes in the file $PIDS, and never yields the GIL again."""

    def propagate(self):
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        with open(os.environ.get("PIDS", os.devnull), "a") as pids:
            pids.write(f"{os.getpid()} {child.pid}\n")
        sum(range(10**12))


class Raising(Sound):
    def propagate(self):
        raise KeyError("=boom [bold]")


class Dying(Sound):
    def propagate(self):
        os.kill(os.getpid(), signal.SIGKILL)


class Exiting(Sound):
    def propagate(self):
        print("last words", file=sys.stderr, flush=True)
        os._exit(7)


class Greedy(Sound):
    def propagate(self):
        hoard = []
        for _ in range(100):
            hoard.append(b"x" * 10_000_000)
            time.sleep(0.01)
        return super().propagate()

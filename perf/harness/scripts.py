"""What the pyperf scripts share: a runner that also takes `--structure` and `--only`."""

import pyperf

from trisat import UsageError
from trisat._core.build import is_compiled
from trisat._core.plugins import new_plugin
from trisat._drivers.registry import STRUCTURES


class Script:
    """`benchmarks` are the words that `--only` takes, and `sizes` those that `--size` does."""

    def __init__(self, description, benchmarks, sizes, **defaults):
        self.runner = pyperf.Runner(processes=10, add_cmdline_args=_pass_on, **defaults)
        parser = self.runner.argparser
        parser.description = description
        parser.add_argument(
            "--structure",
            default="trie",
            help=f"{', '.join(STRUCTURES)}, or your own as module:Class or file.py:Class "
            "(default: trie)",
        )
        parser.add_argument(
            "--only", action="append", default=[], choices=benchmarks, help="repeatable"
        )
        parser.add_argument("--size", choices=sizes, default="medium", help="default: medium")
        self.args = self.runner.parse_args()
        self.structure = self._structure(self.args.structure)
        # In the metadata and not in the names, so that compare_to can match two structures' files.
        self.runner.metadata["structure"] = self.args.structure
        self.runner.metadata["trisat_build"] = "compiled" if is_compiled() else "interpreted"

    def chosen(self, offered):
        """Those of the benchmarks `offered` by this structure that are to run."""
        if lacking := [name for name in self.args.only if name not in offered]:
            self.refuse(f"{lacking[0]} does not run on {self.args.structure}")
        return [name for name in offered if name in (self.args.only or offered)]

    def refuse(self, why):
        self.runner.argparser.exit(2, f"{self.runner.argparser.prog}: error: {why}\n")

    def _structure(self, word):
        """One of our names, or a user's class."""
        if word in STRUCTURES:
            return word
        if ":" not in word:
            self.refuse(
                f"there is no structure {word!r}; give {', '.join(STRUCTURES)} or module:Class"
            )
        try:
            kind = new_plugin(word).load()
        except UsageError as error:
            self.refuse(error)
        if not isinstance(kind, type):
            self.refuse(f"{word} is not a structure")
        return kind


def _pass_on(command, args):
    command += [f"--structure={args.structure}", f"--size={args.size}"]
    command += [f"--only={name}" for name in args.only]

"""What the latest Java process printed."""

import re
from dataclasses import dataclass
from pathlib import Path

_STARTED = re.compile(r"INFO\s+Started\.$", re.MULTILINE)
_NOISE = re.compile(r"\s*$|\s+at |\s+\.\.\. \d+ more|\S+ \S+ INFO ")  # blanks, stack frames and routine news


@dataclass(frozen=True)
class Console:
    path: Path

    def says_started(self) -> bool:
        return bool(_STARTED.search(self._text()))

    def says_port_taken(self) -> bool:
        return "already in use" in self._text()

    def explain(self, failure: str) -> str:
        """The sentence `failure`, followed by the last lines that may say why."""
        lines = [line.strip()[:400] for line in self._text().splitlines() if not _NOISE.match(line)]
        return "\n  ".join([f"{failure} Its log is {self.path}", *lines[-6:]])

    def _text(self) -> str:
        try:
            return self.path.read_text(encoding="utf-8", errors="replace")
        except FileNotFoundError:
            return ""

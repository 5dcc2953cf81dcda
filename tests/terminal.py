"""Runs a command on a pseudo-terminal, and prints all that it writes there. For `tests/app/commands.rs`."""

import pty
import sys

pty.spawn(sys.argv[1:])

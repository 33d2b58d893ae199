"""`_launcher.py REPORT COMMAND...` runs the command, and writes its exit status, seconds and peak memory.

A process starts with its parent's peak memory, so the measured one needs a parent as small as this.
"""

import os
import sys

report, *command = sys.argv[1:]
if not (child := os.fork()):
    os.execvp(command[0], command)
_, status, usage = os.wait4(child, 0)
megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
with open(report, "w") as stream:
    print(os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, megabytes, file=stream)

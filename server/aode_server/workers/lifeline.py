"""Ties a worker's life to its parent's, in the kernel.

A watching thread would not do: it never runs while FLINT holds the GIL. On POSIX the worker holds
the reading end of a pipe that signals it when the parent's end closes. On Windows the workers are
in a job object, which ends them when the parent's handle closes.
"""

import ctypes
import functools
import os
import signal
import sys

if sys.platform == "win32":
    import subprocess

    _EXTENDED_LIMIT_INFORMATION = 9
    _KILL_ON_JOB_CLOSE = 0x2000
    _SET_QUOTA_AND_TERMINATE = 0x0101

    @functools.cache
    def _job() -> ctypes.c_void_p:
        kernel = ctypes.windll.kernel32
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION of a 64-bit process; its fifth word is LimitFlags.
        limits = (ctypes.c_uint32 * 36)(0, 0, 0, 0, _KILL_ON_JOB_CLOSE)
        kernel.SetInformationJobObject(job, _EXTENDED_LIMIT_INFORMATION, limits, 144)
        return job

    def adopt(pid: int) -> None:
        kernel = ctypes.windll.kernel32
        kernel.OpenProcess.restype = ctypes.c_void_p
        process = ctypes.c_void_p(kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, pid))
        kernel.AssignProcessToJobObject(_job(), process)
        kernel.CloseHandle(process)

    def open_line() -> tuple[int, ...]:
        return ()

    def spawn_options(line: tuple[int, ...]) -> dict[str, object]:
        return {"creationflags": subprocess.CREATE_NO_WINDOW}

    def hold(descriptors: list[int]) -> None:
        """The parent has done everything."""

else:
    import fcntl

    def adopt(pid: int) -> None:
        """The worker does everything."""

    def open_line() -> tuple[int, ...]:
        """The worker's end, then the parent's. Each worker needs a pipe of its own."""
        return os.pipe()

    def spawn_options(line: tuple[int, ...]) -> dict[str, object]:
        # In a group of its own, a worker leaves Ctrl-C to the parent.
        return {"pass_fds": line[:1], "process_group": 0}

    def hold(descriptors: list[int]) -> None:
        """In the worker: exit as soon as the other end of the pipe closes."""
        libc = ctypes.CDLL(None)
        libc.signal(signal.SIGIO.value, libc._exit)
        for descriptor in descriptors:
            fcntl.fcntl(descriptor, fcntl.F_SETOWN, os.getpid())
            fcntl.fcntl(descriptor, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
            try:
                os.read(descriptor, 1)
            except BlockingIOError:
                continue
            os._exit(1)  # the parent died while this process was starting

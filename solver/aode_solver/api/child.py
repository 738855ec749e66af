"""The other end of `process`. It runs as a script, so that it never loads SymPy for this package.

After each problem come its reports, then None, the arguments of an EquationError, or the text of
any other exception.
"""

import faulthandler
import os
import pickle
import signal
import sys

# If the caller has died, nobody else will end a computation that runs over.
_GRACE_SECONDS = 5


def main() -> None:
    # The caller decides what Ctrl+C means, and a stray print must not reach the pipe.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, replies = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(message: object) -> None:
        replies.write(pickle.dumps(message))
        replies.flush()

    sys.path[:] = pickle.load(requests)
    try:
        from aode_solver.problem import EquationError
        from aode_solver.stages import preload, reports

        preload()
    except Exception as error:
        send(repr(error))
        return
    send(os.getpid())
    while True:
        try:
            problem, options = pickle.load(requests)
        except EOFError:
            return
        # This watchdog is a thread that needs no interpreter lock, so FLINT cannot block it.
        faulthandler.dump_traceback_later(min(options.seconds + _GRACE_SECONDS, 1e6), exit=True)
        try:
            for report in reports(problem, options):
                send(report)
            send(None)
        except EquationError as error:
            send((str(error), error.code))
        except Exception as error:
            send(repr(error))
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    main()

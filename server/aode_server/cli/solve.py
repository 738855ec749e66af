"""`aode solve`."""

import asyncio
import json
import time
from argparse import Namespace

from aode_server.cli.batch import Batch
from aode_server.cli.console import complain
from aode_server.settings import Settings


def run(arguments: Namespace) -> int:
    return asyncio.run(_solve(arguments))


async def _solve(arguments: Namespace) -> int:
    settings = Settings(arguments.timeout, arguments.memory, arguments.degree, arguments.find)
    details = arguments.steps or not arguments.json
    async with Batch(settings, arguments.jobs, details) as batch:
        # Imported while the first worker starts.
        from aode_grammar import read
        from aode_server.analysis import stray_diagnostics
        from aode_server.cli import sources
        from aode_server.rendering import plain, records

        try:
            lines = arguments.lines
            source = sources.from_lines(lines) if lines else sources.load(arguments.file)
        except sources.SourceError as error:
            if arguments.json and error.code:
                print(json.dumps(records.unreadable(error.code, str(error))))
            return error.report()
        document = read(source.file.text)
        strays = stray_diagnostics(document)
        for diagnostic in strays:
            complain(plain.located(diagnostic, document.lines, source.path))
        errors = [diagnostic for diagnostic in strays if diagnostic.severity == "error"]
        if errors and arguments.json and not document.equations:
            print(json.dumps(records.unreadable(errors[0].code, errors[0].message)))

        failed, gap = bool(errors), ""
        async for analysis, seconds in batch.analyses(document.equations):
            if arguments.json:
                started = time.perf_counter()
                record = records.record(analysis, document.lines, arguments.steps)
                record["seconds"] = round(seconds + time.perf_counter() - started, 6)
                print(json.dumps(record), flush=True)
            else:
                block = plain.block(analysis, document.lines, source.path, arguments.steps)
                print(gap + block, flush=True)
                gap = "\n"
            failed |= analysis.has_errors
        return int(failed)

"""Times one task of a peer. Reads the request as JSON, and prints the milliseconds of each round."""
import json
import os
import sys
import time
from pathlib import Path

NOT_INSTALLED = 3
MOST_ROUNDS = 9
ENOUGH_MS = 8000
SCAN_SECONDS = 6


def list_scannable(folder):
    """Loki's regular expressions run for minutes on some files, which would flatter us. It is spared those."""
    from loki import REGEX, Sourcefile, config
    from loki.frontend import RegexParserClass

    usual = config['regex-frontend-timeout']
    config['regex-frontend-timeout'] = SCAN_SECONDS
    paths = []
    for path in sorted(Path(folder).glob('**/*.[fF]*')):
        try:
            Sourcefile.from_file(path, frontend=REGEX, parser_classes=RegexParserClass.AllClasses)
            paths.append(path)
        except RuntimeError:
            print(f"Loki's scan does not get through {path.name}, which is left out of its time.")
    config['regex-frontend-timeout'] = usual
    return paths


def prepare_loki(task, path, seeds):
    from loki import Scheduler, Sourcefile
    from loki.transformations import do_resolve_associates, resolve_vector_notation, sanitise_imports

    def rewrite():
        source = Sourcefile.from_file(path)
        for routine in source.all_subroutines if task == 'job' else []:
            do_resolve_associates(routine)
            resolve_vector_notation(routine)
            sanitise_imports(routine)
        return source.to_fortran()

    paths = list_scannable(path) if task == 'graph' else []

    def scan():
        config = {'default': {'role': 'kernel', 'expand': True, 'strict': False, 'enable_imports': True}}
        return Scheduler(paths=paths, config=config, seed_routines=seeds, full_parse=False)

    return scan if task == 'graph' else rewrite


def prepare_pyfortool(task, path, _seeds):
    from pyfortool import PYFT

    def rewrite():
        source = PYFT(path, enableCache=task == 'job')
        if task == 'job':
            source.addArrayParentheses()
            source.removeArraySyntax()
        return source.fortran

    return rewrite


def read_clock(clock):
    if clock == 'wall':
        return time.perf_counter() * 1000
    spent = os.times()
    return (time.process_time() + spent.children_user + spent.children_system) * 1000


def main():
    request = json.load(sys.stdin)
    peer, task = request['task'].split('-')
    os.environ['LOKI_LOGGING'] = 'ERROR'
    try:
        work = {'loki': prepare_loki, 'pyfortool': prepare_pyfortool}[peer](task, request['path'], request['seeds'])
    except ImportError:
        sys.exit(NOT_INSTALLED)
    times = []
    while len(times) < MOST_ROUNDS and sum(times) < ENOUGH_MS:
        start = read_clock(request['clock'])
        work()
        times.append(read_clock(request['clock']) - start)
    print(json.dumps(times))


main()

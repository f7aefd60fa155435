"""Times one task of a peer. Reads the request as JSON, and prints the milliseconds of each round."""
import json
import os
import sys
import time

NOT_INSTALLED = 3
MOST_ROUNDS = 9
ENOUGH_MS = 8000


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

    def scan():
        config = {'default': {'role': 'kernel', 'expand': True, 'strict': False, 'enable_imports': True}}
        return Scheduler(paths=[path], config=config, seed_routines=seeds, full_parse=False)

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
    # Loki gives up on a file after 30 s of wall time, which a busy machine can reach.
    os.environ['LOKI_REGEX_FRONTEND_TIMEOUT'] = '300'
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

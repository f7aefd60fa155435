import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { readInputs } from './inputs.ts';
import { PARTS } from './parts.ts';
import { Peers } from './peers.ts';
import { formatRow } from './report.ts';
import { Stopwatch, type Clock } from './stopwatch.ts';

interface Flags {
  readonly only?: readonly string[];
  readonly python: string;
  readonly peers: boolean;
  readonly clock: Clock;
  readonly rounds: number;
}

function parseRounds(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a whole number from 1 on.');
  return Number(text);
}

async function runParts(paths: readonly string[], flags: Flags, scratch: string): Promise<void> {
  const bench = {
    inputs: readInputs(paths, scratch),
    peers: new Peers(flags.peers ? flags.python : undefined, flags.clock),
    stopwatch: new Stopwatch(flags.clock, flags.rounds),
  };
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}, ${flags.clock} time`);
  for (const part of PARTS.filter(({ name, isOptional }) => flags.only?.includes(name) ?? !isOptional)) {
    for (const row of await part.run(bench)) console.log(formatRow(row));
  }
}

const partList = PARTS.map(
  ({ name, summary, isOptional }) => `  ${name.padEnd(10)} ${summary}${isOptional ? ' Only when named.' : ''}`,
);

const command = new Command('npm run bench --')
  .argument('[paths...]', 'a Fortran file, a folder, or one of each; made-up code stands in for what is not given')
  .addOption(new Option('--only <parts...>', 'the parts to run').choices(PARTS.map(({ name }) => name)))
  .option('--python <path>', 'a Python with loki-ifs or pyfortool installed', 'python3')
  .option('--no-peers', 'time Refort alone')
  .addOption(new Option('--clock <clock>', 'what is timed').choices(['wall', 'cpu']).default('wall'))
  .option('--rounds <count>', 'how many timings each median is taken from', parseRounds, 11)
  .addHelpText('after', `\nParts:\n${partList.join('\n')}`)
  .parse();

const scratch = mkdtempSync(join(tmpdir(), 'refort-bench-'));
try {
  await runParts(command.args, command.opts<Flags>(), scratch);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true });
}

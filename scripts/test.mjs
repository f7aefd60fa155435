// `npm test`: sets up what is missing, then runs every check. One that fails does not hide the rest.
import { installMissingPackages, runNpmAside } from './project.mjs';
import { provideSystemTools } from './system-tools.mjs';

/** The lanes of a phase run side by side. The tests come second, since they use what was built. */
const PHASES = [
  [
    ['build', 'check:types'],
    ['check:format', 'check:imports'],
  ],
  [['test:browser'], ['check:lint', 'check:unused', 'test:node']],
];

installMissingPackages();
const tools = provideSystemTools();
const failed = [];

async function runLane(scripts) {
  for (const script of scripts) {
    console.log(`Starting ${script}…`);
    const start = Date.now();
    if (!(await runNpmAside(['run', script], tools))) failed.push(script);
    console.log(`${script} took ${Math.round((Date.now() - start) / 1000)} s.`);
  }
}

for (const lanes of PHASES) await Promise.all(lanes.map(runLane));
// Not `fail`: a process that exits at once may cut off what it wrote to a pipe.
process.exitCode = failed.length > 0 ? 1 : 0;
if (failed.length > 0) console.error(`\nThese failed:\n${failed.map((script) => `  npm run ${script}`).join('\n')}`);
else console.log('\nAll checks passed.');

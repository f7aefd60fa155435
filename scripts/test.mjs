// `npm test`: sets up what is missing, then runs every check. One that fails does not hide the rest.
import { fail, installMissingPackages, runNpm } from './project.mjs';
import { provideSystemTools } from './system-tools.mjs';

const CHECKS = [
  'check:format',
  'check:lint',
  'check:types',
  'check:imports',
  'check:unused',
  'build',
  'test:node',
  'test:browser',
];

installMissingPackages();
const tools = provideSystemTools();
const failed = CHECKS.filter((script) => !runNpm(['run', script], tools));
if (failed.length > 0) fail(`\nThese failed:\n${failed.map((script) => `  npm run ${script}`).join('\n')}`);
console.log('\nAll checks passed.');

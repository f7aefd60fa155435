// npm runs this before it packs the project or installs it from git, which need a build,
// and after a plain `npm install` in a clone, which does not.
import { resolve, sep } from 'node:path';
import { ROOT, runNpm } from './project.mjs';

const { INIT_CWD = ROOT, npm_command: command, npm_config_global: isGlobal } = process.env;
const isInClone = (resolve(INIT_CWD) + sep).startsWith(ROOT);
const isSettingUpClone = isInClone && !isGlobal && (command === 'install' || command === 'ci');

// npm 10 runs this script for `npm pack` even under --ignore-scripts.
const isUnwanted = isSettingUpClone || process.env.npm_config_ignore_scripts === 'true';

if (!isUnwanted && !runNpm(['run', 'build'])) process.exitCode = 1;

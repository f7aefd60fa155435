// Finds the programs that the tests need beside Node, or installs them, or says how to.
import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import { fail, run } from './project.mjs';

/** By the setting that overrides the search. */
const COMMANDS = {
  GFORTRAN: ['gfortran'],
  CHROMIUM: [
    'chromium',
    'chromium-browser',
    'google-chrome',
    'google-chrome-stable',
    'chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:/Program Files/Google/Chrome/Application/chrome.exe',
  ],
};

const APT = { command: 'apt-get', install: 'sudo apt-get install', GFORTRAN: 'gfortran', CHROMIUM: 'chromium' };
const PACKAGE_MANAGERS = [
  APT,
  { command: 'dnf', install: 'sudo dnf install', GFORTRAN: 'gcc-gfortran', CHROMIUM: 'chromium' },
  { command: 'zypper', install: 'sudo zypper install', GFORTRAN: 'gcc-fortran', CHROMIUM: 'chromium' },
  { command: 'pacman', install: 'sudo pacman -S', GFORTRAN: 'gcc-fortran', CHROMIUM: 'chromium' },
  { command: 'apk', install: 'sudo apk add', GFORTRAN: 'gfortran musl-dev', CHROMIUM: 'chromium' },
  { command: 'brew', install: 'brew install', GFORTRAN: 'gcc', CHROMIUM: 'google-chrome' },
  {
    command: 'winget',
    install: 'winget install',
    GFORTRAN: 'BrechtSanders.WinLibs.POSIX.UCRT',
    CHROMIUM: 'Google.Chrome',
  },
];

/** The settings GFORTRAN and CHROMIUM, each with the full path of its program. */
export function provideSystemTools() {
  const settings = Object.keys(COMMANDS);
  const findMissing = () => settings.filter((setting) => !findTool(setting));
  const manager = PACKAGE_MANAGERS.find(({ command }) => findProgram(command));

  let missing = findMissing();
  if (missing.length > 0 && manager === APT && process.getuid?.() === 0) {
    // A stale list of packages may still do, so a failed update is not the end.
    run('apt-get', ['update']);
    const packages = missing.map((setting) => APT[setting]);
    run('apt-get', ['install', '--yes', ...packages], { DEBIAN_FRONTEND: 'noninteractive' });
    missing = findMissing();
  }
  if (missing.length > 0) fail(describeMissing(missing, manager));
  return Object.fromEntries(settings.map((setting) => [setting, findTool(setting)]));
}

function describeMissing(missing, manager) {
  const names = missing.map((setting) => COMMANDS[setting][0]).join(' and ');
  const fault = `The tests need ${names}. Extend PATH, set ${missing.join(' and ')}, or install what is missing`;
  if (!manager) return `${fault}.`;
  return `${fault}:\n\n  ${manager.install} ${missing.map((setting) => manager[setting]).join(' ')}\n`;
}

function findTool(setting) {
  const chosen = process.env[setting];
  if (chosen) return findProgram(chosen) ?? fail(`${setting} is set to "${chosen}", but there is no such program.`);
  return COMMANDS[setting].map(findProgram).find(Boolean);
}

function findProgram(command) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = command === basename(command) ? folders.map((folder) => join(folder, command)) : [command];
  return paths.flatMap((path) => [resolve(path), resolve(`${path}.exe`)]).find(isProgram);
}

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

import { Option, type Command } from 'commander';
import type { Engine } from '../../engine/engine.ts';
import type { RuleDescription } from '../../engine/lint/linter.ts';
import { createEngine } from '../../index.ts';
import { PRESETS } from '../../lint/options.ts';
import { startOfFile, UNREADABLE_FILE, type FileReport } from '../../lint/problem.ts';
import { REPORT_FORMATS } from '../../lint/reports/formats.ts';
import { writeText } from '../../lint/reports/text.ts';

import type { Span } from '../../source/diagnostic.ts';
import { formatCount } from '../../source/wording.ts';
import { CommandError, EXIT_STATUS } from '../errors.ts';
import { addJobsFlag, countJobs, type JobFlags } from '../jobs/job-count.ts';
import { spreadLint } from '../jobs/spread-lint.ts';
import { readLintConfig } from '../lint/config.ts';
import { listChanges, printChanges, writeChanges } from '../lint/fix.ts';
import { readLintInputs, RULE_MODULES, type LintInputs, type SelectionFlags } from '../lint/inputs.ts';
import { listReportFiles, writeReports, type ReportFlags } from '../lint/reports.ts';
import { printMessage, reportDiagnostics, reportLogs } from '../output/messages.ts';
import { addPluginFlag, loadPluginsAlone } from '../input/plugin-files.ts';
import { addPreprocessorFlags, collect } from '../input/workspace-flags.ts';
import { printResult } from '../output/print-result.ts';
import { requireSpareFiles } from '../output/write-files.ts';
import { withSlashes } from '../paths.ts';

interface LintFlags extends SelectionFlags, ReportFlags, JobFlags {
  readonly fix?: boolean;
  readonly diff?: boolean;
  readonly listRules?: boolean;
  readonly quiet?: boolean;
}

export function addLintCommand(program: Command): void {
  const command = program
    .command('lint')
    .description('check Fortran against rules')
    .argument('[path...]', 'a source file, a folder, a zip, a saved workspace, a permalink, or - for standard input')
    .option('-c, --config <file>', "a workspace without its files, or a config of Loki's linter, as JSON or YAML")
    .addOption(new Option('--preset <preset>', 'the rules to start from (default: general)').choices(PRESETS))
    .option('--rule <name>', 'check this rule too', collect)
    .option('--skip-rule <name>', 'do not check this rule', collect)
    .addOption(new Option('--rules-module <name>', "check one of Loki's modules").choices(Object.keys(RULE_MODULES)))
    .option('--list-rules', 'list the rules, and check nothing')
    .option('--baseline <file>', 'leave out the problems that this violations file lists')
    .option('--basedir <folder>', 'the folder that reports and patterns name files from')
    .option('-X, --exclude <pattern>', 'leave out these files or folders', collect)
    .addOption(new Option('--format <format>', 'what to print').choices(REPORT_FORMATS).default('text'))
    .option('--junitxml <file>', 'write a JUnit report too')
    .option('--sarif <file>', 'write a SARIF report too')
    .addOption(new Option('--write-violations-file [file]', 'write a baseline too').preset('violations.yml'))
    .option('--file-hashes', 'list violations by the hash of their file, not of their lines')
    .option('--fix', 'make the fixes in place, then report what is left')
    .addOption(
      new Option('--diff', 'print the fixes as a patch, and change no file').conflicts([
        'fix',
        'format',
        'junitxml',
        'sarif',
        'writeViolationsFile',
      ]),
    )
    .option('--backup-suffix <suffix>', 'with --fix, keep a.F90 as a.SUFFIX.F90')
    .option('-q, --quiet', 'print no summary, and no warning of missing modules');
  addPreprocessorFlags(addPluginFlag(addJobsFlag(command))).action(lint);
}

async function lint(paths: string[], flags: LintFlags): Promise<void> {
  const engine = await createEngine();
  if (flags.listRules) return listRules(engine.rules(loadPluginsAlone(flags, engine)));
  const config = flags.config === undefined ? undefined : readLintConfig(flags.config);
  const inputs = await readLintInputs(paths, flags, config, engine);
  const { faults } = engine.lint({ ...inputs.workspace, files: [] });
  if (faults.length > 0) throw new CommandError('wrongCall', faults.join('\n'));

  requireSpareFiles(
    listReportFiles(flags, config).map(({ path }) => path),
    inputs,
  );

  const fixed = flags.fix || flags.diff ? await fix(inputs, flags, engine) : inputs;
  if (flags.diff) return;
  const reports = await check(fixed, flags, engine);
  await writeReports(reports, flags, config, engine.rules(inputs.workspace));
  const problems = reports.flatMap((report) => report.problems);
  if (problems.length > 0) process.exitCode = EXIT_STATUS.badInput;
  const fixable = problems.filter((problem) => problem.fixable).length;
  const advice = fixable > 0 && !flags.fix ? ` --fix mends ${fixable}.` : '';
  if (!flags.quiet)
    printMessage(`${formatCount(problems.length, 'problem')} in ${formatCount(reports.length, 'file')}.${advice}`);
}

function listRules(rules: readonly RuleDescription[]): void {
  for (const { id, presets, canFix, summary } of rules) {
    const notes = [...(presets.length > 0 ? presets : ['all']), ...(canFix ? ['has fixes'] : [])];
    printResult(`${id} (${notes.join(', ')})\n    ${summary}\n`);
  }
}

/** A baseline names files from wherever it was made, and its names match the end of a path. */
const fullPathOf = (name: string, { diskFiles }: LintInputs): string => withSlashes(diskFiles.get(name)?.path ?? name);

/** Gives the inputs as they are afterwards. */
async function fix(inputs: LintInputs, flags: LintFlags, engine: Engine): Promise<LintInputs> {
  const { workspace, checked, diskFiles } = inputs;
  const loose = checked.find((name) => !diskFiles.has(name));
  if (flags.fix && loose !== undefined) {
    throw new CommandError('wrongCall', `--fix changes files on the disk, and ${loose} is not one. Use --diff.`);
  }
  const result = engine.fix(workspace, { files: checked, pathOf: (name) => fullPathOf(name, inputs) });
  reportDiagnostics(result.diagnostics, inputs);
  const changes = listChanges(inputs, result.files);
  if (flags.diff) printChanges(changes, inputs);
  else await writeChanges(changes, inputs);
  const summary = `${formatCount(result.fixed.length, 'problem')} in ${formatCount(changes.length, 'file')}.`;
  if (!flags.quiet) printMessage(`${flags.diff ? 'The patch fixes' : 'Fixed'} ${summary}`);
  const files = workspace.files.map((file, index) => ({ ...file, text: result.files[index]?.text ?? file.text }));
  return { ...inputs, workspace: { ...workspace, files } };
}

/** Text is printed as each file is finished. */
async function check(inputs: LintInputs, flags: LintFlags, engine: Engine): Promise<FileReport[]> {
  const reports: FileReport[] = [];
  function add(report: FileReport): void {
    reports.push(report);
    if (flags.format === 'text') printResult(writeText(report));
  }
  for (const [file, cause] of inputs.unopened) add(reportUnopened(file, cause));
  const move = <Place extends Span>(place: Place): Place => ({ ...place, file: inputs.reportedPathOf(place.file) });
  const { diagnostics, logs } = await spreadLint(engine, {
    workspace: inputs.workspace,
    paths: new Map(inputs.checked.map((name) => [name, fullPathOf(name, inputs)])),
    // Fixing has left most of the answers in this engine.
    jobs: flags.fix ? 1 : countJobs(inputs.workspace, flags),
    onFile(report) {
      const problems = report.problems.map((problem) => ({ ...move(problem), related: problem.related?.map(move) }));
      add({ ...report, file: inputs.reportedPathOf(report.file), problems });
    },
  });
  reportLogs(logs);
  // The errors of a checked file are in its report, where a baseline can allow them.
  const checked = new Set(inputs.checked);
  const others = diagnostics.filter(({ severity, file }) => (severity === 'error' ? !checked.has(file) : !flags.quiet));
  reportDiagnostics(
    others.map((one) => (inputs.diskFiles.has(one.file) ? { ...one, severity: 'warning' } : one)),
    inputs,
  );
  return reports;
}

function reportUnopened(file: string, cause: string): FileReport {
  const place = startOfFile(file);
  const message = `The file cannot be opened: ${cause}.`;
  const problems = [{ rule: UNREADABLE_FILE, ...place, severity: 'error', message, fixable: false } as const];
  return { file, fileHash: '', rules: [], problems };
}

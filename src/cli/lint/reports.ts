import type { RuleDescription } from '../../engine/lint/linter.ts';
import type { FileReport } from '../../lint/problem.ts';
import type { ReportFormat } from '../../lint/reports/formats.ts';
import { writeReport } from '../../lint/reports/write-report.ts';
import { printResult } from '../output/print-result.ts';
import { writeNamedFiles } from '../output/write-files.ts';
import type { LintConfig } from './config.ts';

export interface ReportFlags {
  readonly format: ReportFormat;
  readonly junitxml?: string;
  readonly sarif?: string;
  readonly writeViolationsFile?: string;
  readonly fileHashes?: boolean;
}

interface ReportFile {
  readonly format: ReportFormat;
  readonly path: string;
}

export function listReportFiles(flags: ReportFlags, config: LintConfig | undefined): ReportFile[] {
  const wishes = [
    { format: 'junit', path: flags.junitxml ?? config?.loki.junitxml_file },
    { format: 'violations', path: flags.writeViolationsFile ?? config?.loki.violations_file },
    { format: 'sarif', path: flags.sarif },
  ] as const;
  return wishes.flatMap(({ format, path }) => (path ? { format, path } : []));
}

/** All but the text, which is printed as each file is finished. */
export async function writeReports(
  reports: readonly FileReport[],
  flags: ReportFlags,
  config: LintConfig | undefined,
  rules: readonly RuleDescription[],
): Promise<void> {
  const options = { rules, byFileHash: flags.fileHashes ?? config?.loki.use_violations_file_line_hashes === false };
  if (flags.format !== 'text') printResult(writeReport(flags.format, reports, options));
  const files = listReportFiles(flags, config).map(({ format, path }) => ({
    path,
    bytes: Buffer.from(writeReport(format, reports, options)),
  }));
  await writeNamedFiles(files);
}

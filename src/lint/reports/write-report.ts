import type { FileReport } from '../problem.ts';
import type { ReportFormat } from './formats.ts';
import { writeJunit } from './junit.ts';
import { writeSarif, type SarifRule } from './sarif.ts';
import { writeText } from './text.ts';
import { writeViolations } from './violations.ts';

export interface ReportOptions {
  readonly rules: readonly SarifRule[];
  /** For `violations`: allow a rule in this version of a file, rather than on single lines. */
  readonly byFileHash?: boolean;
}

export function writeReport(format: ReportFormat, files: readonly FileReport[], options: ReportOptions): string {
  switch (format) {
    case 'text':
      return files.map(writeText).join('');
    case 'junit':
      return writeJunit(files);
    case 'violations':
      return writeViolations(files, options.byFileHash === true);
    case 'sarif':
      return writeSarif(files, options.rules);
  }
}

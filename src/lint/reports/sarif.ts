import type { Location, Log, ReportingDescriptor, Result } from 'sarif';
import type { Span } from '../../source/diagnostic.ts';
import { UNREADABLE_FILE, type FileReport, type Problem } from '../problem.ts';
import type { Rule, Severity } from '../rule.ts';

export type SarifRule = Pick<Rule, 'id' | 'summary' | 'why' | 'severity'>;

const UNREADABLE: SarifRule = {
  id: UNREADABLE_FILE,
  severity: 'error',
  summary: 'Each file can be opened, and each statement read.',
  why: 'What is not read is not checked.',
};

export function writeSarif(files: readonly FileReport[], known: readonly SarifRule[]): string {
  const used = new Set(files.flatMap(({ rules, problems }) => [...rules, ...problems.map(({ rule }) => rule)]));
  const rules = [...known, UNREADABLE].filter(({ id }) => used.has(id));
  const indices = new Map(rules.map(({ id }, index) => [id, index]));
  const results = files.flatMap(({ problems }) => {
    const counts = new Map<string, number>();
    return problems.map((problem): Result => {
      // Equal lines have one hash, so their order tells them apart.
      const key = `${problem.rule} ${problem.lineHash}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
      const fingerprint = problem.lineHash && { 'lineHash/v1': `${problem.lineHash}:${counts.get(key)}` };
      return {
        ...describeResult(problem),
        ruleIndex: indices.get(problem.rule),
        partialFingerprints: fingerprint || undefined,
      };
    });
  });
  const log: Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      { tool: { driver: { name: 'Refort', rules: rules.map(describeRule) } }, columnKind: 'utf16CodeUnits', results },
    ],
  };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}

const toLevel = (severity: Severity = 'warning'): Result.level => (severity === 'info' ? 'note' : severity);

const describeRule = ({ id, summary, why, severity }: SarifRule): ReportingDescriptor => ({
  id,
  shortDescription: { text: summary },
  fullDescription: { text: why || summary },
  help: { text: why || summary, markdown: why || summary },
  defaultConfiguration: { level: toLevel(severity) },
});

function describeResult(problem: Problem): Result {
  const { rule, severity, message, routine, module, related } = problem;
  const name = routine ?? module;
  const logicalLocations = name === undefined ? undefined : [{ name, kind: routine ? 'function' : 'module' }];
  return {
    ruleId: rule,
    level: toLevel(severity),
    message: { text: message },
    locations: [{ ...describeLocation(problem), logicalLocations }],
    relatedLocations: related?.map((span, id) => ({ id, ...describeLocation(span) })),
  };
}

const describeLocation = ({ file, line, column, endLine, endColumn }: Span): Location => ({
  physicalLocation: {
    artifactLocation: { uri: toUri(file) },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  },
});

function toUri(path: string): string {
  const encoded = path
    .replace(/\p{Cs}/gu, '\uFFFD')
    .split('/')
    .map(encodeURIComponent)
    .join('/');
  return path.startsWith('/') ? `file://${encoded}` : encoded;
}

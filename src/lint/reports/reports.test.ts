import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import type { FileReport, Problem } from '../problem.ts';
import { writeReport } from './write-report.ts';

const NAME = `a <b> & "c" 'd'\t\u0001#%.F90`;
const MESSAGE = `x < y && "z" ]]> 'w' \u0000\u001b\n\ud800 é😀`;
const place = { file: NAME, line: 12, column: 3, endLine: 13, endColumn: 5 };
const problem: Problem = {
  rule: 'A<Rule',
  ...place,
  severity: 'info',
  message: MESSAGE,
  fixable: false,
  routine: 'go',
  lineHash: '1'.repeat(32),
};
const files: FileReport[] = [
  {
    file: NAME,
    fileHash: '2e'.padEnd(32, '3'),
    rules: ['A<Rule', 'B'],
    problems: [problem, { ...problem, related: [place] }],
  },
  { file: 'clean.F90', fileHash: 'f'.repeat(32), rules: ['A<Rule', 'B'], problems: [] },
];
const rules = ['A<Rule', 'B', 'Unused'].map((id) => ({ id, summary: MESSAGE, why: 'Why.' }));
const SHOWN = `a <b> & "c" 'd'\t\\x01#%.F90 (l. 12) in routine "go" - x < y && "z" ]]> 'w' \\x00\\x1b\\x0a\\ud800 é😀`;

test('text has a line for each problem, and no control character', () => {
  expect(writeReport('text', files, { rules })).toBe(`A<Rule: ${SHOWN}\n`.repeat(2));
});

test('a strict XML parser reads JUnit: a suite a file, a case a rule', () => {
  const parser = new SaxesParser();
  const tags: Record<string, string>[] = [];
  parser.on('opentag', ({ name, attributes }) => tags.push({ tag: name, ...attributes }));
  parser.write(writeReport('junit', files, { rules })).close();
  expect(tags).toMatchObject([
    { tag: 'testsuites', tests: '4', failures: '1' },
    { tag: 'testsuite', name: NAME.replace('\u0001', '\\x01'), tests: '2', failures: '1' },
    { tag: 'testcase', name: 'A<Rule' },
    { tag: 'failure', message: SHOWN },
    { tag: 'failure', message: SHOWN },
    { tag: 'testcase', name: 'B' },
    { tag: 'testsuite', name: 'clean.F90', failures: '0' },
    { tag: 'testcase', name: 'A<Rule', classname: 'clean' },
    { tag: 'testcase', name: 'B' },
  ]);
});

test('SARIF keeps messages to the letter, and names files by valid URIs', () => {
  const { version, runs } = JSON.parse(writeReport('sarif', files, { rules }));
  const [{ tool, results }] = runs;
  expect(version).toBe('2.1.0');
  expect(tool.driver.rules).toMatchObject([{ id: 'A<Rule' }, { id: 'B' }]);
  expect(results[0]).toMatchObject({ ruleId: 'A<Rule', ruleIndex: 0, level: 'note', message: { text: MESSAGE } });
  const { artifactLocation, region } = results[0].locations[0].physicalLocation;
  expect(decodeURIComponent(new URL(artifactLocation.uri, 'file:///').pathname)).toBe(`/${NAME}`);
  expect(region).toEqual({ startLine: 12, startColumn: 3, endLine: 13, endColumn: 5 });
  expect(results[1].relatedLocations).toHaveLength(1);
  expect(results[1].partialFingerprints).not.toEqual(results[0].partialFingerprints);
});

test.each(['1.1', '1.2'] as const)('violations read back in YAML %s, with hashes that look like numbers', (version) => {
  const read = (byFileHash: boolean) => parse(writeReport('violations', files, { rules, byFileHash }), { version });
  expect(read(false)).toEqual({ [NAME]: { rules: [{ 'A<Rule': [problem.lineHash] }] } });
  expect(read(true)).toEqual({ [NAME]: { filehash: files[0]?.fileHash, rules: ['A<Rule'] } });
});

import type { Analysis } from '../../analysis/analysis.ts';
import { ancestorsOf, unitOf } from '../../analysis/context.ts';
import { memoise } from '../../analysis/memo.ts';
import { unitType } from '../../ir/kinds.ts';
import type { Node, SourceFile } from '../../ir/nodes.ts';
import { positionOf } from '../../ir/walk.ts';
import { isDisabledAt } from '../../lint/disable-comments.ts';
import { hashLineOf } from '../../lint/hashes.ts';
import { startOfFile, type Problem } from '../../lint/problem.ts';
import type { Fix, ProblemDetails } from '../../lint/rule.ts';
import type { ChosenRule } from '../../lint/select-rules.ts';
import { describeError } from '../../source/wording.ts';
import type { Span } from '../results.ts';
import { spanOf } from '../spans.ts';
import { listUnits } from '../step-run.ts';

/** A fix holds on to the analysis that its rule saw, so only the problem may be kept for later. */
export interface Finding {
  readonly problem: Problem;
  readonly fix?: Fix;
}

const unitsOf = memoise((file: SourceFile) => listUnits({ kind: 'program', files: [file] }));

/** Runs one rule on one file. If the rule throws, that is one more problem. */
export function checkFile(analysis: Analysis, file: SourceFile, { rule, options }: ChosenRule): Finding[] {
  const findings: Finding[] = [];
  const seen = new Set<string>();
  const report = (node: Node, message: string, { fix, related, severity }: ProblemDetails = {}): void => {
    if (isDisabledAt(analysis, file, node, rule)) return;
    const spans = related?.flatMap((other) => spanOf(other) ?? []);
    const problem: Problem = {
      rule: rule.id,
      ...locate(analysis, node, file),
      severity: severity ?? rule.severity ?? 'warning',
      message,
      fixable: fix !== undefined,
      ...(fix && { fixTitle: fix.title }),
      ...nameHolder(analysis, node),
      ...(spans?.length && { related: spans }),
      lineHash: hashLineOf(analysis, node, file),
    };
    // Each reading of a statement that `#if` lines cut has its own nodes for the same text.
    const key = [problem.file, problem.line, problem.column, problem.endLine, problem.endColumn, message].join();
    if (!seen.has(key)) findings.push({ problem, fix });
    seen.add(key);
  };
  try {
    rule.execute(options, unitsOf(file), { analysis, file, report });
  } catch (error) {
    const message = `The rule failed on this file: ${describeError(error)}`;
    findings.push({
      problem: { rule: rule.id, ...startOfFile(file.name), severity: 'error', message, fixable: false },
    });
  }
  return findings;
}

function locate(analysis: Analysis, node: Node, file: SourceFile): Span {
  for (const holder of [node, ...ancestorsOf(analysis, node)]) {
    if (holder.kind === 'file') break;
    const span = spanOf(holder);
    if (span) return span;
    const start = positionOf(holder);
    if (!start) continue;
    return { file: start.file, line: start.line, column: start.column, endLine: start.line, endColumn: start.column };
  }
  return startOfFile(file.name);
}

function nameHolder(analysis: Analysis, node: Node): Pick<Problem, 'routine' | 'module'> {
  const unit = unitOf(analysis, node);
  const name = unit?.head?.name?.name;
  if (!unit || name === undefined) return {};
  return ['module', 'submodule'].includes(unitType(unit)) ? { module: name } : { routine: name };
}

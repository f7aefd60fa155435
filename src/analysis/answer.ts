import type { Node } from '../ir/nodes.ts';

export type Answer = 'yes' | 'no' | 'unknown';

/** Why an answer is unknown. */
export interface Cause {
  readonly kind:
    | 'missing-module'
    | 'missing-include'
    | 'missing-procedure'
    /** A name in a bare fragment, whose declarations were not pasted. */
    | 'fragment'
    | 'undeclared'
    | 'unreadable'
    | 'macro'
    | 'template'
    /** The branches of an `#if` disagree. */
    | 'conditional'
    /** A dummy procedure, procedure pointer, overridable binding, finalizer or mutual recursion. */
    | 'indirect-call'
    /** A procedure touches too many shared variables to list. */
    | 'too-many'
    | 'aliasing'
    | 'volatile';
  /** The module, file, procedure, macro or variable in question. */
  readonly name: string;
  readonly node?: Node;
}

/** An answer with its evidence: the node that makes it yes, or what keeps it unknown. */
export type Verdict =
  | { readonly answer: 'no' }
  | { readonly answer: 'yes'; readonly node: Node }
  | { readonly answer: 'unknown'; readonly cause: Cause; readonly node: Node };

export const NO: Verdict = { answer: 'no' };

export const toAnswer = (value: boolean): Answer => (value ? 'yes' : 'no');

export const unreadable = (node: Node): Cause => ({ kind: 'unreadable', name: '', node });

/** Whether `trust` lifts it: it stems from something that the workspace lacks. */
export const isTrustable = (cause: Cause): boolean => cause.kind.startsWith('missing-') || cause.kind === 'fragment';

/** Whether the answer is no, or `trust` makes it so. */
export const isRuledOut = (verdict: Verdict, trusts: boolean): boolean =>
  verdict.answer === 'no' || (trusts && verdict.answer === 'unknown' && isTrustable(verdict.cause));

/** The verdict that stands most in the way: yes, then an unknown that `trust` can't lift, then one that it can. */
export function strongerVerdict(first: Verdict, second: Verdict): Verdict {
  return second !== first && weighVerdict(second) > weighVerdict(first) ? second : first;
}

function weighVerdict(verdict: Verdict): number {
  if (verdict.answer === 'unknown') return isTrustable(verdict.cause) ? 1 : 2;
  return verdict.answer === 'yes' ? 3 : 0;
}

/** The value that all alternatives share, if they do. */
export function agreeOn<T>(
  values: readonly (T | undefined)[],
  same: (first: T, other: T) => boolean = Object.is,
): T | undefined {
  const [first, ...others] = values;
  if (first === undefined) return undefined;
  return others.every((other) => other !== undefined && same(first, other)) ? first : undefined;
}

/** A clause for a step's reason, in lower case and without a full stop. */
export function describeCause({ kind, name }: Cause): string {
  switch (kind) {
    case 'missing-module':
      return `the module \`${name}\` is not in the workspace (add its file)`;
    case 'missing-include':
      return `the included file \`${name}\` is not in the workspace (add it)`;
    case 'missing-procedure':
      return `the body of \`${name}\` is not in the workspace (add its file)`;
    case 'fragment':
      return `the declaration of \`${name}\` is not in the pasted code (add it)`;
    case 'undeclared':
      return `\`${name}\` is not declared`;
    case 'unreadable':
      return 'a statement could not be read, so it may do anything';
    case 'macro':
      return `\`${name}\` is a macro (turn on preprocessing to expand it)`;
    case 'template':
      return 'templates are not analysed, so they may declare and use any name';
    case 'conditional':
      return `\`${name}\` differs between builds (turn on preprocessing to choose one)`;
    case 'indirect-call':
      return `what \`${name}\` runs is settled only when the program runs`;
    case 'too-many':
      return `a call uses \`${name}\` and too many other shared variables to follow`;
    case 'aliasing':
      return `\`${name}\` may share its storage with another variable`;
    case 'volatile':
      return `\`${name}\` is volatile, so it may be read or changed at any time`;
  }
}

import { conditionalRole, type ConditionalRole } from '../source/hash-lines.ts';
import {
  ACTION_KINDS,
  CONSTRUCT_KINDS,
  LINE_KINDS,
  SPECIFICATION_KINDS,
  STATEMENT_KINDS,
  TRIVIA_KINDS,
} from './children.ts';
import type {
  ActionStatement,
  Branch,
  Construct,
  Expression,
  Item,
  Line,
  Node,
  PreprocessorLine,
  Program,
  SourceFile,
  SpecificationStatement,
  Statement,
  Trivia,
  Unit,
} from './nodes.ts';

export const isStatement = (node: Node): node is Statement => STATEMENT_KINDS.has(node.kind);
export const isAction = (node: Node): node is ActionStatement => ACTION_KINDS.has(node.kind);
export const isTrivia = (node: Node): node is Trivia => TRIVIA_KINDS.has(node.kind);
export const isConstruct = (node: Node): node is Construct => CONSTRUCT_KINDS.has(node.kind);
export const isLine = (node: Node): node is Line => LINE_KINDS.has(node.kind);
export const isItem = (node: Node): node is Item => isLine(node) || isConstruct(node);

/** Whether it is made of whole lines, rather than being a line or part of one. */
export const holdsLines = (node: Node): node is Construct | Branch | SourceFile | Program =>
  isConstruct(node) || node.kind === 'branch' || node.kind === 'file' || node.kind === 'program';

export const isSpecificationStatement = (node: Node): node is SpecificationStatement =>
  SPECIFICATION_KINDS.has(node.kind);

/** A comment or a blank line: nothing that a compiler reads. */
export const isRemark = (node: Node): boolean => node.kind === 'comment' || node.kind === 'blank';

/** What an `#if`, `#else` or `#endif` does to its group. Undefined for any other node. */
export const conditionalRoleOf = (node: Node): ConditionalRole =>
  node.kind === 'preprocessor-line' ? conditionalRole(node.command) : undefined;

export const opensConditional = (line: PreprocessorLine): boolean => conditionalRoleOf(line) === 'opens';
export const dividesConditional = (line: PreprocessorLine): boolean => conditionalRoleOf(line) === 'divides';

/** `#if`, `#else`, `#endif` and their kin. */
export const isConditionalLine = (node: Node): node is PreprocessorLine => conditionalRoleOf(node) !== undefined;

/** `#define` or `#undef`, which holds for the lines after it wherever it stands. */
export const changesMacro = (node: Node): boolean =>
  node.kind === 'preprocessor-line' && (node.command === 'define' || node.command === 'undef');

export const isConcurrentLoop = (node: Node): boolean =>
  node.kind === 'do' && node.head.control?.kind === 'concurrent-control';

/** An argument's value. */
export const withoutKeyword = (argument: Expression): Expression =>
  argument.kind === 'keyword-argument' ? argument.value : argument;

/** OpenMP or OpenACC, which share their rules of syntax. */
export const isStandardDirective = ({ sentinel }: { readonly sentinel: string }): boolean =>
  /^\$(ompx?|acc)$/.test(sentinel);

export type UnitType = NonNullable<Unit['head']>['opens'] | 'fragment';

export const unitType = (unit: Unit): UnitType => unit.head?.opens ?? (unit.end ? 'program' : 'fragment');

/** In lower case; empty where the unit has none. */
export const unitName = (unit: Unit): string => unit.head?.name?.name.toLowerCase() ?? '';

/** A name as Fortran compares it. */
export const keyOf = (node: { readonly name: string }): string => node.name.toLowerCase();

/** The file that an INCLUDE or `#include` line names. */
export function includedPath(node: Node): string | undefined {
  if (node.kind === 'include') return node.path.text.slice(1, -1);
  if (node.kind !== 'preprocessor-line' || node.command !== 'include') return undefined;
  return /^["<](.*?)[">]/.exec(node.argument)?.[1] ?? node.argument;
}

/** Ends an exhaustive switch, so that a new kind fails to compile. */
export function unreachable(node: never): never {
  throw new Error(`Unexpected node: ${(node as Node).kind}`);
}

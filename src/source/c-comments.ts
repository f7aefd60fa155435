// C comments in a file that is read without the preprocessor.
import type { PhysicalLine } from './physical-line.ts';
import { findLastAtMost, lineAt, lineIndexAt, type SourceText } from './source-text.ts';

interface Survey {
  readonly hasHashLine: boolean;
  /** The offsets of the marks that close a comment. */
  readonly closers: readonly number[];
}

/** Each opening would otherwise search the rest of the file. */
const known = new WeakMap<SourceText, Survey>();

function surveyOf(source: SourceText): Survey {
  const survey = known.get(source) ?? {
    hasHashLine: /^[^\S\r\n]*#/m.test(source.text),
    closers: Array.from(source.text.matchAll(/\*\//g), ({ index }) => index),
  };
  known.set(source, survey);
  return survey;
}

function findCloser(source: SourceText, from: number): number | undefined {
  const { closers } = surveyOf(source);
  const near = findLastAtMost(closers, from);
  return closers.slice(near, near + 2).find((offset) => offset >= from);
}

/** Whether a comment whose text starts at `from` is closed on its line or, in preprocessed free form, on a later one. */
export function isCCommentClosed(source: SourceText, { text, offset }: PhysicalLine, from: number): boolean {
  if (text.includes('*/', from)) return true;
  return source.form === 'free' && surveyOf(source).hasHashLine && findCloser(source, offset + from) !== undefined;
}

/** The first line after a C comment that starts a line and has no code behind it, if one starts here. */
export function findCCommentEnd(source: SourceText, { text, offset, continues }: PhysicalLine): number | undefined {
  const closer = /^[ \t]*\/\*/.test(text) && !continues ? findCloser(source, offset) : undefined;
  if (closer === undefined) return undefined;
  const index = lineIndexAt(source, closer);
  return lineAt(source, index).trimEnd().endsWith('*/') ? index + 1 : undefined;
}

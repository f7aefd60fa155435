// Text that is not what a Fortran compiler reads: binary data, another language, or characters from a word processor.
import { isSpecificationStatement, isStatement } from '../ir/kinds.ts';
import type { Line } from '../ir/nodes.ts';
import { isUnitWord } from '../ir/roles.ts';
import type { TextFix } from '../source/diagnostic.ts';
import { lineAt, positionAt, startOfLine, type SourceText } from '../source/source-text.ts';
import { readPhysicalLine } from '../source/physical-line.ts';
import { codePointName, findStrayCharacters } from '../source/stray-characters.ts';
import type { SyntaxDiagnostic } from './read-lines.ts';

const SAMPLE_LENGTH = 8000;
const FEWEST_FAULTS = 5;

export function looksBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_LENGTH);
  // eslint-disable-next-line no-control-regex -- control characters are what marks binary data
  const odd = sample.match(/[\u0000-\u0008\u000e-\u0019\u001c-\u001f]/g)?.length ?? 0;
  return odd > 2 && odd > sample.length / (sample.includes('\0') ? 50 : 10);
}

/** Assignments parse in most languages, so they say little. */
export function looksLikeAnotherLanguage(lines: readonly Line[]): boolean {
  const statements = lines.filter(isStatement);
  const faults = statements.filter(({ kind }) => kind === 'unparsed').length;
  if (faults < FEWEST_FAULTS) return false;
  const telling = statements.filter(
    (line) =>
      isSpecificationStatement(line) ||
      /^(call|io|stop|if-statement|.*-heading)$/.test(line.kind) ||
      (line.kind === 'end' && line.closes),
  ).length;
  const hasUnit = statements.some(
    (line) => line.kind === 'end' && line.closes !== undefined && isUnitWord(line.closes),
  );
  return !hasUnit && faults > 3 * telling && faults > statements.length / 3;
}

/** Where a statement failed on a stray character, the error names it and offers to mend all of the file. */
export function blameStrayCharacters(source: SourceText, diagnostics: readonly SyntaxDiagnostic[]): SyntaxDiagnostic[] {
  const edits: TextFix[] = [];
  const fix = { title: 'Replace typographic characters with plain ones', edits };
  const mended = new Set<number>();
  return diagnostics.map((diagnostic) => {
    const chunk = diagnostic.unparsed?.line.chunk;
    let blamed: SyntaxDiagnostic | undefined;
    for (let index = chunk?.firstLine ?? 0; index < (chunk?.endLine ?? 0); index++) {
      if (readPhysicalLine(source, index).kind !== 'code') continue;
      for (const { at, character, description, replacement } of findStrayCharacters(lineAt(source, index))) {
        const position = positionAt(source, startOfLine(source, index) + at);
        const advice =
          replacement === '' ? 'Remove it' : `Write ${replacement === ' ' ? 'a plain space' : `\`${replacement}\``}`;
        const message = `Fortran can't read ${description} (${codePointName(character)}) here. ${advice}.`;
        // Preprocessed text has other columns than the user's file, so an edit would miss.
        blamed ??= { ...position, severity: 'error', message, fix: source.lineOrigins ? undefined : fix };
        if (!mended.has(index))
          edits.push({ line: position.line, column: position.column, length: 1, text: replacement });
      }
      mended.add(index);
    }
    return blamed ?? diagnostic;
  });
}

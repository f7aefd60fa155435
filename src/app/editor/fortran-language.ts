import { languages } from 'monaco-editor/editor';
import type { SourceForm } from '../../source/source-text.ts';
import { buildTokenizer } from './fortran-tokens.ts';

export const LANGUAGE_IDS: Record<SourceForm, string> = { free: 'fortran', fixed: 'fortran-fixed' };

export function registerFortran(): void {
  for (const form of ['free', 'fixed'] as const) {
    const id = LANGUAGE_IDS[form];
    languages.register({ id });
    languages.setMonarchTokensProvider(id, buildTokenizer(form));
    languages.setLanguageConfiguration(id, {
      // In fixed form, a mark in column 6 would continue the line, so comments always go in column 1.
      comments: { lineComment: { comment: '!', noIndent: form === 'fixed' } },
      brackets: [
        ['(', ')'],
        ['[', ']'],
      ],
      colorizedBracketPairs: [],
      autoClosingPairs: [],
      wordPattern: /[A-Za-z_$][\w$]*|\d+/,
    });
  }
}

import type { editor } from 'monaco-editor/editor';

export const EDITOR_OPTIONS: editor.IEditorOptions = {
  automaticLayout: true,
  bracketPairColorization: { enabled: false },
  fixedOverflowWidgets: true,
  fontFamily: getComputedStyle(document.documentElement).getPropertyValue('--font-mono'),
  fontSize: 12,
  hideCursorInOverviewRuler: true,
  lineHeight: 19,
  lineNumbersMinChars: 5,
  minimap: { enabled: false },
  overviewRulerBorder: false,
  padding: { top: 8, bottom: 8 },
  // The editor of plugins brings completion, which Fortran has no use for.
  quickSuggestions: false,
  renderFinalNewline: 'on',
  scrollBeyondLastLine: false,
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  unicodeHighlight: { ambiguousCharacters: false, invisibleCharacters: false },
};

export const VIEWER_OPTIONS: editor.IEditorOptions = {
  ...EDITOR_OPTIONS,
  matchBrackets: 'never',
  readOnly: true,
  readOnlyMessage: { value: 'This is the result. Edit the source or the pipeline.' },
  renderLineHighlight: 'none',
};

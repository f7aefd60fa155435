import { editor } from 'monaco-editor/editor';
import { useTheme } from '../state/theme.ts';

type Shades = readonly [light: string, dark: string];

const TOKEN_COLOURS: Record<string, Shades> = {
  '': ['#1e2029', '#e2e3ea'],
  comment: ['#5f6575', '#9a9fb0'],
  keyword: ['#5340cf', '#b3abff'],
  type: ['#08667a', '#62c7d9'],
  string: ['#1a6b34', '#8ed39a'],
  number: ['#9c4108', '#f0ae7a'],
  operator: ['#4d5162', '#b4b8c8'],
  directive: ['#9b2679', '#f09ad5'],
  preprocessor: ['#7a5200', '#dfc078'],
  label: ['#7a5200', '#dfc078'],
};

const EDITOR_COLOURS: Record<string, Shades> = {
  'editor.background': ['#ffffff', '#17181d'],
  'editor.foreground': ['#1e2029', '#e2e3ea'],
  'editor.lineHighlightBackground': ['#5b4bd60d', '#ffffff0a'],
  'editor.lineHighlightBorder': ['#00000000', '#00000000'],
  'editor.selectionBackground': ['#d9d4fb', '#3b376e'],
  'editor.placeholder.foreground': ['#6b7080', '#8d92a4'],
  'editorLineNumber.foreground': ['#6b7080', '#8d92a4'],
  'editorLineNumber.activeForeground': ['#1e2029', '#e2e3ea'],
  'editorIndentGuide.background1': ['#eeeff3', '#24262e'],
  'editorRuler.foreground': ['#e3e4ea', '#2a2c35'],
  'editorSuggestWidget.selectedBackground': ['#efedfd', '#3b376e'],
  'editorSuggestWidget.selectedForeground': ['#1e2029', '#e2e3ea'],
  'editorSuggestWidget.selectedIconForeground': ['#1e2029', '#e2e3ea'],
  'editorSuggestWidget.highlightForeground': ['#5b4bd6', '#a9a0ff'],
  'editorSuggestWidget.focusHighlightForeground': ['#5b4bd6', '#c9c3ff'],
  'editorWidget.background': ['#ffffff', '#202229'],
  'editorWidget.border': ['#c8cad4', '#434653'],
  'widget.border': ['#c8cad4', '#434653'],
  'input.background': ['#f7f7f9', '#17181d'],
  'menu.background': ['#ffffff', '#202229'],
  'menu.foreground': ['#1e2029', '#e2e3ea'],
  'menu.selectionBackground': ['#efedfd', '#272546'],
  'menu.selectionForeground': ['#1e2029', '#e2e3ea'],
  // Monaco turns the colouring of brackets back on whenever an editor is made.
  'editorBracketHighlight.foreground1': ['#4d5162', '#b4b8c8'],
  'editorBracketHighlight.foreground2': ['#4d5162', '#b4b8c8'],
  'editorBracketHighlight.foreground3': ['#4d5162', '#b4b8c8'],
  'peekView.border': ['#5b4bd6', '#a9a0ff'],
  'peekViewTitle.background': ['#f7f7f9', '#202229'],
  'peekViewEditor.background': ['#fbfbfd', '#1b1c22'],
  'peekViewEditor.matchHighlightBackground': ['#d9d4fb', '#3b376e'],
  'peekViewResult.background': ['#f7f7f9', '#202229'],
  'peekViewResult.matchHighlightBackground': ['#d9d4fb', '#3b376e'],
  'peekViewResult.selectionBackground': ['#5b4bd61f', '#a9a0ff26'],
  'scrollbarSlider.background': ['#5d617229', '#9da1b226'],
  focusBorder: ['#5b4bd6', '#a9a0ff'],
};

export function registerThemes(): void {
  editor.defineTheme('refort-light', buildTheme('vs', 0));
  editor.defineTheme('refort-dark', buildTheme('vs-dark', 1));
  editor.setTheme(`refort-${useTheme.getState()}`);
  // The context menu lies beside the editor, and gets the theme's colours only below an element of this class.
  editor.onDidCreateEditor((created) => created.getContainerDomNode().classList.add('monaco-component'));
  useTheme.subscribe((theme) => editor.setTheme(`refort-${theme}`));
}

function buildTheme(base: editor.BuiltinTheme, shade: 0 | 1): editor.IStandaloneThemeData {
  return {
    base,
    inherit: true,
    rules: Object.entries(TOKEN_COLOURS).map(([token, shades]) => ({ token, foreground: shades[shade] })),
    colors: Object.fromEntries(Object.entries(EDITOR_COLOURS).map(([name, shades]) => [name, shades[shade]])),
  };
}

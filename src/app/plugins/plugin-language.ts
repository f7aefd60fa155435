// JavaScript in Monaco without the TypeScript service, which would weigh as much as the whole page.
import 'monaco-editor/editor/contrib/suggest/browser/suggestController';
import 'monaco-editor/features/snippet/register';
import 'monaco-editor/languages/definitions/javascript/register';
import { editor, languages, Range, type Position } from 'monaco-editor/editor';
import { useRun } from '../state/run.ts';
import { listCompletions, type Completion } from './completions.ts';
import { findMember, inferType } from './infer-type.ts';

export const PLUGIN_LANGUAGE = 'javascript';

const { Method, Property, EnumMember, Text } = languages.CompletionItemKind;
const ICONS: Record<Completion['sort'], languages.CompletionItemKind> = {
  method: Method,
  property: Property,
  value: EnumMember,
  word: Text,
};

export function registerPluginLanguage(): void {
  languages.registerCompletionItemProvider(PLUGIN_LANGUAGE, {
    triggerCharacters: ['.', "'", '"'],
    provideCompletionItems: complete,
  });
  languages.registerHoverProvider(PLUGIN_LANGUAGE, { provideHover: explain });
  // Monaco has worked out its keys already, and only a new rule makes it see those of the list of completions.
  editor.addKeybindingRules([]);
}

const textBefore = (model: editor.ITextModel, lineNumber: number, column: number): string =>
  model.getValueInRange(new Range(1, 1, lineNumber, column));

function complete(model: editor.ITextModel, { lineNumber, column }: Position): languages.CompletionList {
  const line = model.getLineContent(lineNumber).slice(0, column - 1);
  const word = (/(?<=['"])[\w-]*$/.exec(line) ?? /\w*$/.exec(line))?.[0] ?? '';
  const range = new Range(lineNumber, column - word.length, lineNumber, column);
  const stepIds = useRun.getState().catalogue?.flatMap(({ id, plugin }) => (plugin ? [] : id)) ?? [];
  const completions = listCompletions(textBefore(model, lineNumber, range.startColumn), model.getValue(), stepIds);
  const suggestions = completions
    .filter(({ label, sort }) => sort !== 'word' || (word !== '' && label !== word))
    .map(({ label, sort, detail, summary }, index) => ({
      label,
      kind: ICONS[sort],
      detail,
      documentation: summary === undefined ? undefined : { value: summary },
      insertText: label,
      sortText: String(index).padStart(4, '0'),
      range,
    }));
  return { suggestions };
}

function explain(model: editor.ITextModel, position: Position): languages.Hover | undefined {
  const word = model.getWordAtPosition(position);
  const before = word ? textBefore(model, position.lineNumber, word.startColumn) : '';
  const type = before.endsWith('.') ? inferType(before) : undefined;
  const member = word && type !== undefined ? findMember(type, word.word) : undefined;
  return member && { contents: [{ value: `\`${member.signature}\`` }, { value: member.summary }] };
}

// Prints statements afresh, whatever their layout was.
import type { Layout, Line, SourceFile } from '../ir/nodes.ts';
import { byteOrderMarkOf } from '../source/source-text.ts';
import { DEFAULT_HABITS, habitsOf } from './habits.ts';
import { indentAfresh, type IndentedLine } from './indent-lines.ts';
import type { Style } from './margins.ts';
import { printItem } from './print-item.ts';

export const DEFAULT_LAYOUT: Layout = {
  width: 132,
  indent: 2,
  indentChar: 'space',
  indentOverrides: {},
  keywordCase: 'keep',
  collapseBlankLines: true,
};

/** `fileStyle` gives the source form, and what the layout leaves open. */
export function printAfresh({ node, indent }: IndentedLine, layout: Layout, fileStyle: Style): string[] {
  const { form, habits, macros } = fileStyle;
  const keywordCase = layout.keywordCase === 'keep' ? habits.keywordCase : layout.keywordCase;
  const style: Style = {
    form,
    width: form === 'fixed' ? fileStyle.width : layout.width,
    habits: { ...DEFAULT_HABITS, keywordCase },
    tabColumns: layout.indentChar === 'tab' ? Math.max(1, layout.indent) : undefined,
    macros,
  };
  return printItem(node, indent, style, layout.keywordCase === 'keep' ? 'case' : 'nothing');
}

export function regenerateRuns(
  file: SourceFile,
  layout: Layout,
  macros?: ReadonlySet<string>,
): { nodes: Line[]; text: string }[] {
  const habits = habitsOf(file.source);
  const style: Style = { form: 'free', width: layout.width, habits, macros };
  return indentAfresh(file.body, layout).map((line) => ({
    nodes: [line.node],
    text: printAfresh(line, layout, style)
      .map((text) => text + habits.lineEnd)
      .join(''),
  }));
}

export function regenerate(file: SourceFile, layout: Layout, macros?: ReadonlySet<string>): string {
  const texts = regenerateRuns(file, layout, macros).map(({ text }) => text);
  return byteOrderMarkOf(file.source?.text ?? '') + texts.join('');
}

// Hover, go to definition, find references and F2 in the source editor.
import 'monaco-editor/features/gotoSymbol/register';
import 'monaco-editor/features/referenceSearch/register';
import 'monaco-editor/features/rename/register';
import { editor, languages, Range, type CancellationToken, type IPosition } from 'monaco-editor/editor';
import type { NameInfo } from '../../engine/name-info.ts';
import type { Span } from '../../engine/results.ts';
import { fortranName } from '../../steps/names/name-option.ts';
import { callEngine } from '../../worker/engine-client.ts';
import { LANGUAGE_IDS } from '../editor/fortran-language.ts';
import { toMarkdown } from '../editor/markdown.ts';
import { toRange } from '../editor/model-text.ts';
import { getSourceModel, getSourceName } from '../editor/source-models.ts';
import { showNotice } from '../state/notices.ts';
import { revealSource } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { addRenaming } from './add-renaming.ts';

export function registerNavigation(): void {
  const sources = Object.values(LANGUAGE_IDS).map((language) => ({ language, scheme: 'workspace' }));
  languages.registerHoverProvider(sources, {
    async provideHover(model, position, token) {
      const info = await lookUp(model, position, token);
      return info && { range: toRange(info.span), contents: describeName(info) };
    },
  });
  languages.registerDefinitionProvider(sources, {
    provideDefinition: async (model, position, token) =>
      toLocations((await lookUp(model, position, token))?.definitions),
  });
  languages.registerReferenceProvider(sources, {
    provideReferences: async (model, position, _, token) =>
      toLocations((await lookUp(model, position, token))?.references),
  });
  languages.registerRenameProvider(sources, { resolveRenameLocation, provideRenameEdits });
  editor.registerEditorOpener({
    openCodeEditor(_, uri, target) {
      const file = getSourceName(editor.getModel(uri));
      if (file === undefined || !target) return false;
      const { lineNumber, column } = Range.isIRange(target) ? Range.getStartPosition(target) : target;
      revealSource({ file, line: lineNumber, column });
      return true;
    },
  });
}

async function lookUp(
  model: editor.ITextModel,
  position: IPosition,
  token: CancellationToken,
): Promise<NameInfo | undefined> {
  const file = getSourceName(model);
  if (file === undefined) return undefined;
  const controller = new AbortController();
  const listener = token.onCancellationRequested(() => controller.abort());
  const place = { file, line: position.lineNumber, column: position.column };
  try {
    return await callEngine('lookUp', [useWorkspace.getState(), place], controller.signal);
  } catch {
    // The status bar already tells why the engine gives no answers.
    return undefined;
  } finally {
    listener.dispose();
  }
}

function toLocations(spans: readonly Span[] = []): languages.Location[] {
  return spans.flatMap((span) => {
    const uri = getSourceModel(span.file)?.uri;
    return uri ? { uri, range: toRange(span) } : [];
  });
}

function describeName({ declaration, role, definitions, span }: NameInfo): { value: string }[] {
  const places = definitions.map(({ file, line }) =>
    file === span.file ? `line ${line}` : `${file.replaceAll('`', "'")}, line ${line}`,
  );
  const where = places.length > 0 ? ` · ${places.join('; ')}` : '';
  return [{ value: `~~~~fortran\n${declaration}\n~~~~` }, { value: toMarkdown(role + where) }];
}

const NOT_A_VARIABLE = 'Only variables, named constants and dummy arguments can be renamed.';

async function resolveRenameLocation(
  model: editor.ITextModel,
  position: IPosition,
  token: CancellationToken,
): Promise<languages.RenameLocation & languages.Rejection> {
  const info = await lookUp(model, position, token);
  if (info?.renaming) return { range: toRange(info.span), text: info.name };
  return { range: Range.fromPositions(position), text: '', rejectReason: NOT_A_VARIABLE };
}

/** The source stays as it is: the new name shows in the output. */
async function provideRenameEdits(
  model: editor.ITextModel,
  position: IPosition,
  typed: string,
  token: CancellationToken,
): Promise<languages.WorkspaceEdit> {
  const info = await lookUp(model, position, token);
  const { data: newName, error } = fortranName.safeParse(typed.trim());
  if (error) showNotice({ kind: 'error', message: `${error.issues[0]?.message ?? ''}, so “${typed}” is none.` });
  else if (info?.renaming) addRenaming(info.name, newName, info.renaming);
  return { edits: [] };
}

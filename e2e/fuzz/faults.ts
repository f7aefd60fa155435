// What must hold for any input at all.
import { deepStrictEqual } from 'node:assert';
import { decodePermalink, encodePermalink } from '../../src/engine/permalink.ts';
import { WorkspaceError } from '../../src/engine/workspace.ts';
import { engine } from '../../src/testing/engine.ts';
import { garble, spoil } from './mutations.ts';

const listErrors = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'error');

function refuseClearly(act) {
  try {
    act();
  } catch (error) {
    if (!(error instanceof WorkspaceError)) throw error;
  }
}

export function* findFaults(workspace, random) {
  const { files, preprocess } = workspace;
  const read = engine.transform({ files, preprocess });
  if (!preprocess && read.files.some(({ text }, at) => text !== files[at].text)) yield 'Reading changed the text.';

  const result = engine.transform(workspace);
  for (const { failure = '' } of result.steps) if (failure.includes('bug in Refort')) yield failure;
  for (const { file, line, message } of result.diagnostics) {
    if (!(line >= 1) || !result.files.concat(files).some(({ name }) => name === file)) yield `No place: ${message}`;
  }

  engine.ir(workspace);
  engine.graph(workspace);
  engine.outline(workspace);
  engine.symbols(workspace);
  engine.sourceMap(workspace, result.files[0].name);
  const place = { file: files[0].name, line: 1 + random.below(30), column: 1 + random.below(20) };
  engine.lookUp(workspace, place);
  engine.loops(workspace, { ...place, endLine: place.line + 20 });
  for (const { rule, message } of engine.lint(workspace).problems) {
    if (message.startsWith('The rule failed')) yield `${rule}: ${message}`;
  }

  if (listErrors(read).length === 0) {
    const withForms = (printed) =>
      printed.map((file, at) => (file.name === files[at]?.name ? { ...files[at], ...file } : file));
    const reread = (printed) => listErrors(engine.transform({ files: withForms(printed) }))[0]?.message;
    const keepsForm = !workspace.output && workspace.pipeline.every(({ step }) => !/format|modernise/.test(step));
    const fault = (keepsForm || files.every(({ form }) => !form)) && reread(result.files);
    if (fault) yield `The result can't be read: ${fault}`;
    const faultOfFix = !preprocess && reread(engine.fix(workspace).files);
    if (faultOfFix) yield `The fixed code can't be read: ${faultOfFix}`;
  }

  const link = encodePermalink(workspace);
  deepStrictEqual(decodePermalink(link), workspace);
  refuseClearly(() => decodePermalink(garble(link, random)));
  refuseClearly(() => engine.transform(spoil({ ...workspace, files: [{ name: 'a.f90', text: 'end' }] }, random)));
}

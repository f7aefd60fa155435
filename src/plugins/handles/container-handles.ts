import { workspaceMacros } from '../../analysis/macros.ts';
import { isRemark } from '../../ir/kinds.ts';
import type { SourceFile } from '../../ir/nodes.ts';
import { printFile } from '../../print/print-file.ts';
import { parseFile } from '../../syntax/parse-file.ts';
import type * as api from './api.ts';
import { Cell } from './cell.ts';
import { addToBody } from './construct-handles.ts';
import { assertEditable, countEdit } from './edit.ts';
import { kindOf, readKinds } from './kinds.ts';
import { makeCells } from './new-code.ts';
import { BaseNode, listField, nameOf, open } from './node-handle.ts';
import type { Tree } from './tree.ts';

/** Hosts first. Interface bodies define nothing. */
function listDefinitions(root: Cell): Cell[] {
  return root.children.flatMap((cell) => {
    const { kind } = cell.shell;
    if (kind === 'type-definition' || kind === 'interface') return nameOf(cell) === '' ? [] : cell;
    if (kind === 'unit') return [cell, ...listDefinitions(cell)];
    const isTransparent = kind === 'file' || kind === 'preprocessor-if' || kind === 'branch';
    return isTransparent ? listDefinitions(cell) : [];
  });
}

export function runStep(tree: Tree, id: unknown, options: unknown, routines?: string[]): api.StepResult {
  assertEditable(tree, tree.root);
  if (typeof id !== 'string') throw new Error("`runStep` takes the id of a step, such as 'remove-prints'.");
  const { analysis, applied, skipped } = tree.host.runStep(tree.analyse(), id, options ?? {}, routines);
  tree.adopt(analysis);
  return { applied, skipped: skipped.map(({ file, line, reason }) => ({ file, line, reason })) };
}

/** Units get a blank line between them. */
export const separate = (tree: Tree, previous: Cell | undefined, cells: readonly Cell[]): Cell[] =>
  previous && !isRemark(previous.shell) && cells.length > 0
    ? [new Cell(tree, { kind: 'blank' }), ...cells]
    : [...cells];

export class ContainerNode extends BaseNode implements api.ContainerHandle {
  get modules(): api.UnitHandle[] {
    return this.#listKinds(['module', 'submodule']);
  }

  get routines(): api.UnitHandle[] {
    return this.#listKinds('routine');
  }

  get types(): api.DeclarationHandle[] {
    return this.#listKinds('type-definition');
  }

  get definitions(): api.NodeHandle[] {
    return this.#listKinds(['unit', 'type-definition', 'interface']);
  }

  get<Found extends api.NodeHandle = api.UnitHandle>(name: string): Found | undefined {
    if (typeof name !== 'string') throw new Error('`get` takes a name, as a string.');
    const { tree, cell } = open(this);
    const matches = listDefinitions(cell).filter((one) => nameOf(one).toLowerCase() === name.toLowerCase());
    return tree.wrapAll<Found>(matches).sort((a, b) => a.ancestors.length - b.ancestors.length)[0];
  }

  #listKinds<Handle extends api.NodeHandle>(wanted: string | readonly string[]): Handle[] {
    const { tree, cell } = open(this);
    const kinds = readKinds(wanted);
    return tree.wrapAll(listDefinitions(cell).filter(({ shell }) => kinds.has(kindOf(shell))));
  }
}

export class FileNode extends ContainerNode implements api.FileHandle {
  override get text(): string {
    return this.print();
  }

  print(style?: 'conservative' | 'regenerate'): string {
    if (style !== undefined && style !== 'conservative' && style !== 'regenerate')
      throw new Error("`print` takes 'conservative', 'regenerate' or nothing.");
    const { tree, cell } = open(this);
    const macros = new Set(workspaceMacros(tree.analyse()).keys());
    const { output } = tree.host;
    return printFile(cell.node as SourceFile, { ...output, style: style ?? output?.style, macros }).text;
  }

  append(code: api.Code): api.NodeHandle[] {
    const { tree, cell } = open(this);
    assertEditable(tree, cell);
    const cells = makeCells(tree, code, { parent: cell, key: 'body' });
    const body = cell.at('body');
    addToBody(tree, cell, body.length, separate(tree, body.at(-1), cells));
    return tree.wrapAll(cells);
  }
}

export class WorkspaceNode extends ContainerNode implements api.WorkspaceHandle {
  override get text(): string {
    return this.files.map(({ text }) => text).join('\n');
  }

  get files(): api.FileHandle[] {
    return listField(this, 'files');
  }

  addFile(name: string, text: string): api.FileHandle {
    const { tree, cell: root } = open(this);
    assertEditable(tree, root);
    if (typeof name !== 'string' || typeof text !== 'string') throw new Error('`addFile` takes a name and a text.');
    // The command writes this file, so its name must not lead out of the folder, or to a file that a tool would run.
    if (!/^(?:\w[\w .+-]*\/)*\w[\w .+-]*\.(?:f(?:77|90|95|03|08|18|or|pp|tn)?|h|inc)$/i.test(name))
      throw new Error(`\`${name}\` is not a relative path to a Fortran file, such as \`timers.f90\`.`);
    const files = root.at('files');
    if (files.some((file) => nameOf(file) === name)) throw new Error(`The workspace already has \`${name}\`.`);
    tree.host.charge?.(text.length);
    const { file, diagnostics } = parseFile(tree.host.grammar, { name, text, form: 'free' });
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) throw new Error(`Line ${error.line} of \`${name}\` can't be read as Fortran. ${error.message}`);
    const cell = new Cell(tree, file);
    root.splice('files', files.length, 0, [cell]);
    tree.noteEdit(root, 'files', [file]);
    countEdit(tree, cell);
    return tree.wrap<api.FileHandle>(cell);
  }

  runStep(id: string, options?: Readonly<Record<string, unknown>>): api.StepResult {
    return runStep(open(this).tree, id, options);
  }
}

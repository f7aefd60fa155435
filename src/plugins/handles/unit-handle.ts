import { commonBlockOf } from '../../analysis/attributes.ts';
import { foldConstant } from '../../analysis/constants.ts';
import { procedureOfScope, type Procedure } from '../../analysis/procedures.ts';
import { rankOfSymbol } from '../../analysis/ranks.ts';
import { impliedSymbols } from '../../analysis/resolve.ts';
import { declaredSymbols } from '../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import * as build from '../../ir/build.ts';
import type { Unit } from '../../ir/nodes.ts';
import { habitsOf, inCase } from '../../print/habits.ts';
import { DEFAULT_LAYOUT, regenerate } from '../../print/regenerate.ts';
import { buildInterfaceFile } from '../../steps/names/generate-interface/generate-interface.ts';
import type * as api from './api.ts';
import { Cell } from './cell.ts';
import { ContainerNode, runStep } from './container-handles.ts';
import { assertEditable, insertAt } from './edit.ts';
import { listAbove, listField, open } from './node-handle.ts';
import { textOf } from './text.ts';
import { addImport, appendToUnit, declareInUnit, prependToUnit, renameUnit } from './unit-edits.ts';
import { makeFreshName, readName } from './words.ts';

export class UnitNode extends ContainerNode implements api.UnitHandle {
  get arguments(): api.SymbolHandle[] {
    return this.#wrapSymbols(this.#findProcedure()?.dummies.flatMap((dummy) => dummy ?? []) ?? []);
  }

  get variables(): api.SymbolHandle[] {
    return this.#wrapSymbols(this.#listVariables());
  }

  get localArrays(): api.SymbolHandle[] {
    const isLocal = (symbol: FortranSymbol): boolean =>
      symbol.category === 'variable' && !symbol.isDummy && !symbol.isResult && commonBlockOf(symbol) === undefined;
    return this.#wrapSymbols(this.#listVariables().filter((symbol) => isLocal(symbol) && rankOfSymbol(symbol)));
  }

  get imports(): api.DeclarationHandle[] {
    return this.find('use').filter((use) => !use.closest('block'));
  }

  get docstring(): string {
    const { cell } = open(this);
    const items = [...cell.at('specification'), ...cell.at('body')].map(({ shell }) => shell);
    const end = items.findIndex(({ kind }) => kind !== 'comment' && kind !== 'blank');
    const under = items.slice(0, end < 0 ? undefined : end).filter(({ kind }) => kind === 'comment');
    const above = listAbove(cell, ({ kind }) => kind === 'comment').map(({ shell }) => shell);
    const lines = (under.length > 0 ? under : above).map((comment) => textOf(comment).replace(/^![!<>]? ?/, ''));
    return lines
      .map((line) => line.trimEnd())
      .join('\n')
      .trim();
  }

  get specification(): api.NodeHandle[] {
    return listField(this, 'specification');
  }

  get body(): api.NodeHandle[] {
    return listField(this, 'body');
  }

  get members(): api.UnitHandle[] {
    return this.routines.filter((routine) => routine.closest('unit') === this);
  }

  get prefix(): string[] {
    return listField(this, 'head', 'prefixes').map(({ text }) => text.toLowerCase());
  }

  get bindName(): string | undefined {
    const { tree, cell } = open(this);
    const bind = cell.at('head')[0]?.at('bind')[0];
    const given = bind?.at('args')[0]?.node;
    if (given?.kind !== 'keyword-argument') return bind && this.name.toLowerCase();
    const name = foldConstant(given.value, tree.scopeOf(cell));
    return name?.type === 'character' ? name.value.trim() : undefined;
  }

  get result(): api.SymbolHandle | undefined {
    const result = this.#findProcedure()?.result;
    return result && open(this).tree.wrapSymbol(result);
  }

  get interface(): string {
    const procedure = this.#findProcedure();
    if (!procedure) throw new Error(`A ${this.kind} has no interface. Only a subroutine or a function has.`);
    const file = buildInterfaceFile('', procedure);
    if (typeof file === 'string') throw new Error(file);
    return regenerate(file, DEFAULT_LAYOUT).trimEnd();
  }

  get driverLoops(): api.LoopHandle[] {
    const loops = this.find('do');
    const isMark = ({ sentinel, name }: api.PragmaHandle): boolean =>
      sentinel === 'loki' && /^driver-loop$/i.test(name);
    const marked = loops.filter(({ pragmas }) => pragmas.some(isMark));
    if (marked.length > 0) return marked;
    const isDefined = (call: api.CallHandle): boolean => call.callee !== undefined && !call.callee.closest('interface');
    return loops.filter((loop) => loop.index && !loop.closest('do')?.index && loop.find('call').some(isDefined));
  }

  override clone(name?: string): this {
    const copy = super.clone();
    const { cell } = open(copy);
    if (name !== undefined) cell.become(renameUnit(cell.node as Unit, readName(name)));
    return copy;
  }

  prepend(code: api.Code): api.NodeHandle[] {
    const { tree, cell } = open(this);
    return prependToUnit(tree, cell, code);
  }

  append(code: api.Code): api.NodeHandle[] {
    const { tree, cell } = open(this);
    return appendToUnit(tree, cell, code);
  }

  declare(code: api.Code): api.NodeHandle[] {
    const { tree, cell } = open(this);
    return tree.wrapAll(declareInUnit(tree, cell, code));
  }

  addImport(module: string, names: string | readonly string[]): void {
    const { tree, cell } = open(this);
    addImport(tree, cell, module, names);
  }

  addArgument(name: string): void {
    const { tree, cell } = open(this);
    assertEditable(tree, cell);
    const [head] = cell.at('head');
    if (head?.shell.kind !== 'procedure-heading') throw new Error(`A ${this.kind} has no arguments.`);
    for (const parent of [head, ...head.at('variants')]) {
      const dummy = build.name(readName(name));
      insertAt(tree, { parent, key: 'dummies' }, parent.at('dummies').length, [new Cell(tree, dummy)]);
      tree.noteEdit(parent, 'dummies', [dummy]);
    }
  }

  freshName(name: string): string {
    const { tree, cell } = open(this);
    assertEditable(tree, cell);
    return makeFreshName(tree, cell, readName(name));
  }

  integerVariable(name: string): api.SymbolHandle {
    const known = this.lookUp(readName(name));
    const isLocal = known?.unit === this && known.kind === 'variable' && !known.isArgument && known !== this.result;
    if (isLocal && known.type?.base === 'integer' && known.rank === 0 && known.attributes.length === 0) return known;
    const { tree, cell } = open(this);
    const fresh = this.freshName(name);
    this.declare(`${inCase('integer', habitsOf(tree.scopeOf(cell, '').file.source).keywordCase)} :: ${fresh}`);
    const symbol = this.lookUp(fresh);
    if (!symbol) throw new Error(`\`${fresh}\` could not be declared.`);
    return symbol;
  }

  runStep(id: string, options?: Readonly<Record<string, unknown>>): api.StepResult {
    const { tree, cell } = open(this);
    assertEditable(tree, cell);
    if (this.ancestors.at(-1)?.kind !== 'workspace') throw new Error('A step runs on a clone only once it is put in.');
    return runStep(tree, id, options, [this.name]);
  }

  #findProcedure(): Procedure | undefined {
    const { tree, cell } = open(this);
    return procedureOfScope(tree.scopeOf(cell));
  }

  #listVariables(): FortranSymbol[] {
    const { tree, cell } = open(this);
    const scope = tree.currentScopeOf(cell);
    const symbols = new Set([...declaredSymbols(scope).values(), ...impliedSymbols(scope)]);
    return [...symbols].filter(({ category }) => category === 'variable' || category === 'constant');
  }

  #wrapSymbols(symbols: readonly FortranSymbol[]): api.SymbolHandle[] {
    return symbols.map((symbol) => open(this).tree.wrapSymbol(symbol));
  }
}

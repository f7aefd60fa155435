import type { Analysis } from '../../analysis/analysis.ts';
import { obtain } from '../../analysis/memo.ts';
import { scopeOfChild, type Scope } from '../../analysis/scope.ts';
import { childrenOf } from '../../ir/children.ts';
import { isConstruct, isLine, isRemark, isStatement } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { firstLineOf, linesOf, positionOf } from '../../ir/walk.ts';
import type { Position } from '../../source/diagnostic.ts';
import { leaf } from '../doc.ts';
import { nodeDoc } from '../print-node.ts';
import { describeValue, kindOfPart } from './expression-labels.ts';
import { printLabel, shorten } from './label-text.ts';
import { labelBranch, labelConstruct, labelLine, proseDoc, type Label } from './labels.ts';
import { DEFAULT_INDENT, type IrOptions } from './options.ts';
import type { Outline } from './outline.ts';

export function buildOutline(analysis: Analysis, files: readonly ir.SourceFile[], options: IrOptions): Outline {
  const builder = new OutlineBuilder(options);
  for (const file of files) builder.addFile(file, analysis.scopeOf(file));
  return builder.finish();
}

/** Statements whose parts are no expressions, or are all told by the label. */
const UNOPENED = /^(use|import|implicit|format|include|procedure-list|generic|final|binding|unparsed|namelist|entry)$/;

interface RowPlace {
  readonly position?: Position;
  readonly statement?: number;
}

class OutlineBuilder {
  readonly #options: IrOptions;
  readonly #fileIndices = new Map<string, number>();
  readonly #open: { id: number; position: Position; statement: number }[] = [];
  readonly #rows = {
    labels: [] as string[],
    notes: [] as string[],
    parents: [] as number[],
    depths: [] as number[],
    ends: [] as number[],
    files: [] as number[],
    lines: [] as number[],
    columns: [] as number[],
    statements: [] as number[],
  };
  #statementIndices = new Map<ir.Line | undefined, number>();

  constructor(options: IrOptions) {
    this.#options = options;
  }

  finish(): Outline {
    return { ...this.#rows, fileNames: [...this.#fileIndices.keys()] };
  }

  addFile(file: ir.SourceFile, scope: Scope): void {
    this.#statementIndices = new Map(linesOf(file).map((line, index) => [line, index]));
    const position = { file: file.name, line: 1, column: 1 };
    this.#addRow({ kind: 'Sourcefile', text: leaf(file.name) }, { position, statement: -1 }, '', () =>
      this.#addItems(file.body, file, scope),
    );
  }

  #locate(node: ir.Node): RowPlace {
    return { position: positionOf(node), statement: this.#statementIndices.get(firstLineOf(node)) };
  }

  /** What a step made has no place of its own, and takes its parent's. */
  #addRow(label: Label, { position: place, statement: own }: RowPlace, note: string, addChildren?: () => void): void {
    const parent = this.#open.at(-1);
    const position = place?.file ? place : (parent?.position ?? { file: '', line: 1, column: 1 });
    const statement = own ?? parent?.statement ?? -1;
    const { width, indent = DEFAULT_INDENT } = this.#options;
    const rows = this.#rows;
    const id = rows.labels.push(printLabel(label, width && width - this.#open.length * indent)) - 1;
    rows.notes.push(note);
    rows.parents.push(parent?.id ?? -1);
    rows.depths.push(this.#open.length);
    rows.ends.push(id + 1);
    rows.files.push(obtain(this.#fileIndices, position.file, () => this.#fileIndices.size));
    rows.lines.push(position.line);
    rows.columns.push(position.column);
    rows.statements.push(statement);
    if (!addChildren) return;
    this.#open.push({ id, position, statement });
    addChildren();
    this.#open.pop();
    rows.ends[id] = rows.labels.length;
  }

  #shorten<Part extends ir.Node>(node: Part): Part {
    return this.#options.short ? shorten(node) : node;
  }

  #isShown = ({ kind }: ir.Item): boolean =>
    kind !== 'blank' && (kind !== 'comment' || this.#options.comments !== false);

  #addItems(items: readonly ir.Item[], parent: ir.Node, scope: Scope): void {
    const shown = items.filter(this.#isShown);
    for (let index = 0, item = shown[0]; item; item = shown[++index]) {
      const first = index;
      while (this.#options.short && item.kind === 'comment' && shown[index + 1]?.kind === 'comment') index++;
      if (item.kind === 'comment' && index > first) {
        const text = proseDoc(`${item.text} … ${index - first} more`);
        this.#addRow({ kind: 'CommentBlock', text }, this.#locate(item), '');
      } else if (isConstruct(item)) this.#addConstruct(item, scopeOfChild(parent, item, scope));
      else this.#addLine(item, scopeOfChild(parent, item, scope));
    }
  }

  #addSection(name: string, items: readonly ir.Item[], parent: ir.Node, scope: Scope): void {
    const first = items.find(this.#isShown);
    if (!first) return;
    this.#addRow({ kind: 'Section', text: leaf(name) }, { position: positionOf(first), statement: -1 }, '', () =>
      this.#addItems(items, parent, scope),
    );
  }

  #addConstruct(node: ir.Construct, scope: Scope): void {
    const head = 'head' in node ? node.head : undefined;
    const brief = head ? ({ ...node, head: this.#shorten(head) } as ir.Construct) : node;
    this.#addRow(labelConstruct(brief), this.#locate(node), this.#describe(head), () => {
      if (node.kind === 'unit') return this.#addUnitSections(node, scope);
      if (head && !/^(interface|type|enum|structure|template)-/.test(head.kind)) this.#addParts(head, scope);
      if (node.kind === 'block') this.#addItems(node.specification, node, scope);
      if ('body' in node) this.#addItems(node.body, node, scope);
      if ('members' in node) this.#addSection('members', node.members, node, scope);
      for (const branch of 'branches' in node ? node.branches : [])
        this.#addBranch(branch, scopeOfChild(node, branch, scope));
    });
  }

  #addUnitSections(unit: ir.Unit, scope: Scope): void {
    const { specification, body, members } = unit;
    // The docstring is the comments that follow the heading.
    const leading = specification.every(isRemark) ? [...specification, ...body] : specification;
    const firstCode = leading.findIndex((item) => !isRemark(item));
    const count = !unit.head ? 0 : firstCode < 0 ? leading.length : firstCode;
    this.#addSection('docstring', leading.slice(0, count), unit, scope);
    this.#addSection('specification', specification.slice(count), unit, scope);
    this.#addSection('body', body.slice(Math.max(0, count - specification.length)), unit, scope);
    this.#addSection('members', members, unit, scope);
  }

  #addBranch(branch: ir.Branch, scope: Scope): void {
    const { head, body } = branch;
    this.#addRow(labelBranch(this.#shorten(head)), this.#locate(head), this.#describe(head), () => {
      this.#addParts(head, scope);
      this.#addItems(body, branch, scope);
    });
  }

  #addLine(line: ir.Line, scope: Scope): void {
    const brief = this.#shorten(line);
    this.#addRow(labelLine(brief), this.#locate(line), this.#describe(line), () => {
      const addContents = (): void => {
        this.#addParts(line, scope);
        if ('action' in line) this.#addLine(line.action, scopeOfChild(line, line.action, scope));
      };
      if (brief.kind !== 'if-statement') addContents();
      else this.#addRow(labelBranch({ kind: 'if-heading', condition: brief.condition }), {}, '', addContents);
      if (isStatement(line)) this.#addSection('variants', line.variants ?? [], line, scope);
    });
  }

  #describe(line: ir.Line | undefined): string {
    if (!line || !isStatement(line)) return '';
    const { label, conditional, comment } = line;
    const notes = [
      label !== undefined && `label ${label}`,
      conditional && '!$',
      this.#options.comments !== false && comment,
    ];
    return notes.filter(Boolean).join(' ').trimEnd();
  }

  #addParts(node: ir.Node, scope: Scope, parent?: ir.Node): void {
    if (!this.#options.expressions || UNOPENED.test(node.kind) || node.kind === 'literal') return;
    for (const part of childrenOf(node)) {
      if (isLine(part) || part.kind === 'identifier' || part.kind === 'text') continue;
      if (node.kind === 'call' && part === node.callee && part.kind === 'name') continue;
      const own = scopeOfChild(node, part, scope, parent);
      const label = { kind: kindOfPart(part, own), text: nodeDoc(this.#shorten(part)) };
      this.#addRow(label, { position: positionOf(part) }, describeValue(part, own), () =>
        this.#addParts(part, own, node),
      );
    }
  }
}

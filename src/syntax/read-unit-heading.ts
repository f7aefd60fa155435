// Statements that open or close program units, procedures and definitions.
import type * as ir from '../ir/nodes.ts';
import type { SyntaxNode } from './grammar.ts';
import { onlyChild, readArguments, readSize } from './read-expression.ts';
import {
  hasDoubleColon,
  readAttribute,
  readAttributes,
  readEntities,
  readGenericIdentifier,
  readGenericName,
  readNamedAttribute,
  readTypeSpec,
} from './read-parts.ts';
import { childOf, findChild, findChildren, ifPresent, type StatementReaders, type TreeReader } from './tree-reader.ts';

export const UNIT_HEADING_READERS: StatementReaders = {
  unit_heading: (reader, node) => ({
    kind: 'unit-heading',
    opens: reader.phrase(childOf(node, 0), ['program', 'module', 'block data'] as const),
    name: ifPresent(node.children[1], (name) => reader.identifier(name)),
  }),
  submodule_heading: (reader, node) => {
    const names = findChildren(node, 'name').map((name) => reader.identifier(name));
    return { kind: 'unit-heading', opens: 'submodule', ancestors: names.slice(0, -1), name: names.at(-1) };
  },
  procedure_heading: readProcedureHeading,
  entry: (reader, node) => ({ kind: 'entry', ...readSignature(reader, node) }),
  contains: () => ({ kind: 'contains' }),
  end: readEnd,
  type_heading: readTypeHeading,
  interface_heading: (reader, node) => ({
    kind: 'interface-heading',
    abstract: reader.word(childOf(node, 0)).startsWith('abstract'),
    generic: ifPresent(node.children[1], (name) => readGenericName(reader, name)),
  }),
  enum_heading: (reader, node) => ({
    kind: 'enum-heading',
    opens: reader.phrase(childOf(node, 0), ['enum', 'enumeration type'] as const),
    attributes: readAttributes(reader, node),
    name: ifPresent(findChild(node, 'name'), (name) => reader.name(name)),
  }),
  template_heading: (reader, node) => ({
    kind: 'template-heading',
    opens: reader.phrase(childOf(node, 0), ['template', 'requirement'] as const),
    name: reader.identifier(childOf(node, 1)),
    deferred: childOf(node, 2).children.map((name) => reader.name(name)),
  }),
  structure_heading: (reader, node) => ({
    kind: 'structure-heading',
    opens: reader.phrase(childOf(node, 0), ['structure', 'union', 'map'] as const),
    name: ifPresent(findChild(node, 'common_name'), (name) => reader.name(onlyChild(reader, name))),
    entities: readEntities(reader, node),
  }),
};

function readTypeHeading(reader: TreeReader, node: SyntaxNode): ir.Statement {
  const attributes = readAttributes(reader, node);
  const doubleColon = hasDoubleColon(node);
  const name = reader.name(findChild(node, 'name') ?? node);
  // A template's deferred type is declared, not defined, and has no END TYPE.
  if (attributes.some((attribute) => attribute.name === 'deferred')) {
    const type = { kind: 'type-spec', base: 'type' } as const;
    return { kind: 'declaration', type, attributes, doubleColon, entities: [{ kind: 'entity', name }] };
  }
  const parameters = findChild(node, 'brackets')?.children.map((parameter) => reader.identifier(parameter));
  return { kind: 'type-heading', attributes, doubleColon, name, parameters };
}

function readProcedureHeading(reader: TreeReader, node: SyntaxNode): ir.ProcedureHeading {
  const size = ifPresent(findChild(node, 'star_size'), (star) => readSize(reader, childOf(star, 1)));
  const prefixes = findChildren(node, 'prefix', 'type_spec', 'macro').map((prefix) => {
    if (prefix.type === 'macro') return readAttribute(reader, prefix);
    // In `real function f*8(x)` the size belongs to the type.
    if (prefix.type === 'type_spec') return { size, ...readTypeSpec(reader, prefix) };
    const [name = ''] = /^\w+/.exec(reader.word(prefix)) ?? [];
    return readNamedAttribute(reader, prefix, name, prefix.children[0]?.children);
  });
  const opens = reader.phrase(findChild(node, 'procedure_word') ?? node, ['subroutine', 'function'] as const);
  const deferred = findChild(node, 'braces')?.children.map((name) => reader.name(name));
  return { kind: 'procedure-heading', opens, prefixes, deferred, ...readSignature(reader, node) };
}

function readSignature(reader: TreeReader, node: SyntaxNode): Omit<ir.Entry, 'kind'> {
  const dummies = findChild(node, 'brackets')?.children.map((dummy): ir.Dummy =>
    dummy.type === 'star' ? { kind: 'star', origin: reader.origin(dummy) } : reader.name(dummy),
  );
  const result = findChild(node, 'result');
  const bind = findChild(node, 'bind');
  return {
    name: reader.name(findChild(node, 'name') ?? node),
    dummies: dummies ?? [],
    emptyBrackets: dummies?.length === 0,
    result: result && reader.name(childOf(result, 0)),
    bind: bind && readNamedAttribute(reader, bind, 'bind', childOf(bind, 0).children),
    bindFirst: bind && result && bind.start < result.start,
  };
}

function readEnd(reader: TreeReader, node: SyntaxNode): ir.End {
  const word = ifPresent(node.children[0], (closed) => reader.word(closed));
  const [name, extra] = findChildren(node, 'name', 'generic_spec');
  if (word === 'block' && name && reader.word(name) === 'data') {
    return { kind: 'end', closes: 'block data', name: extra && reader.identifier(extra) };
  }
  if (extra) reader.fail(extra, 'the end of the statement');
  const brackets = findChild(node, 'brackets');
  if (brackets && word !== 'team') reader.fail(brackets, 'a name or the end of the statement');
  return {
    kind: 'end',
    closes: word === 'enumerationtype' ? 'enumeration type' : word,
    args: brackets && readArguments(reader, brackets),
    name: name && readGenericIdentifier(reader, name),
  };
}

// Statements that are spelled alike and told apart only by where they stand.
import type * as ir from '../ir/nodes.ts';

const toIdentifier = ({ name, origin }: ir.Name | ir.Identifier): ir.Identifier => ({
  kind: 'identifier',
  name,
  origin,
});

/** Applies a conversion to each reading of a statement. */
export function convertAll(statement: ir.Statement, convert: (one: ir.Statement) => ir.Statement): ir.Statement {
  const converted = convert(statement);
  return statement.variants ? { ...converted, variants: statement.variants.map(convert) } : converted;
}

export function baseOf({
  label,
  comment,
  conditional,
  origin,
}: ir.Statement): Pick<ir.Statement, 'label' | 'comment' | 'conditional' | 'origin'> {
  return { label, comment, conditional, origin };
}

/** Outside an interface block, MODULE PROCEDURE opens a procedure's body. */
export function openSeparateProcedures(lines: readonly ir.Line[]): ir.Line[] {
  let depth = 0;
  return lines.map((line) => {
    if (line.kind === 'interface-heading') depth++;
    // Alternative headings under `#if` may have counted twice, but no interface block is open at a CONTAINS.
    if (line.kind === 'contains') depth = 0;
    if (line.kind === 'end' && line.closes === 'interface') depth = Math.max(0, depth - 1);
    const name = line.kind === 'procedure-list' && depth === 0 && line.names.length === 1 ? line.names[0] : undefined;
    if (!name || line.kind !== 'procedure-list') return line;
    return { ...baseOf(line), kind: 'procedure-heading', opens: 'procedure', prefixes: [], name, dummies: [] };
  });
}

export function inInterface(statement: ir.Statement): ir.Statement {
  if (statement.kind !== 'declaration' || statement.type.base !== 'procedure') return statement;
  const names = statement.entities.flatMap(({ name }) => (name.kind === 'name' ? name : []));
  return { ...baseOf(statement), kind: 'procedure-list', module: false, doubleColon: statement.doubleColon, names };
}

export function asComponents(statement: ir.Statement): ir.Statement {
  if (statement.kind !== 'declaration' && statement.kind !== 'structure-heading') return statement;
  return {
    ...statement,
    entities: statement.entities.map((entity) => ({ ...entity, name: toIdentifier(entity.name) })),
  };
}

export function asBindings(statement: ir.Statement): ir.Statement {
  if (statement.kind === 'generic') {
    const spec = statement.spec.kind === 'name' ? toIdentifier(statement.spec) : statement.spec;
    return { ...statement, spec, procedures: statement.procedures.map(toIdentifier) };
  }
  if (statement.kind !== 'declaration') return statement;
  // A binding with neither `=>` nor an interface is also the name of its procedure.
  const entities = statement.entities.map((entity) =>
    entity.initial || statement.type.of ? { ...entity, name: toIdentifier(entity.name) } : entity,
  );
  return { ...statement, kind: 'binding', entities };
}

/** `end block data_x` and `endblockdatainit` read alike; `open` is the word of what is open. */
export function settleBlockEnd(end: ir.End, open: string | undefined): ir.End {
  const { origin, name } = end;
  if (open === 'block data' && end.closes === 'block' && name?.origin && /^data./i.test(name.name)) {
    const rest = { ...name.origin, start: name.origin.start + 'data'.length };
    return { ...end, closes: open, name: { kind: 'identifier', name: name.name.slice('data'.length), origin: rest } };
  }
  if (open !== 'block' || end.closes !== 'block data' || name || !origin) return end;
  const word = { ...origin, start: origin.end - 'data'.length };
  return {
    ...end,
    closes: open,
    name: { kind: 'identifier', name: origin.line.text.slice(word.start, word.end), origin: word },
  };
}

import { keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { reviseAccesses, type Collector } from './access.ts';
import { findMember, typesWithin, whyIncomplete } from './derived-types.ts';
import { collectReads, collectWrite } from './expression-effects.ts';
import { lookUp, resolve } from './resolve.ts';
import type { Scope } from './scope.ts';
import { storageOfSymbol } from './storage.ts';
import { declarersOf, type FortranSymbol } from './symbol.ts';
import { typeOf, typeOfSymbol, type Type } from './types.ts';

const RETURNED_SPECIFIERS = new Set(['iostat', 'iomsg', 'size', 'newunit']);
const GIVEN_TO_INQUIRE = new Set(['unit', 'file', 'id', 'err']);

/** The specifiers of an I/O statement by keyword, with `unit` and `fmt` for those given by position. */
function specifiersOf({ verb, controls = [], operand }: ir.InputOutput): Map<string, ir.Expression> {
  const specifiers = new Map<string, ir.Expression>();
  if (operand) specifiers.set(verb === 'print' || verb === 'read' ? 'fmt' : 'unit', operand);
  controls.forEach((control, index) => {
    if (control.kind === 'keyword-argument') specifiers.set(keyOf(control.keyword), control.value);
    else specifiers.set(index === 0 ? 'unit' : 'fmt', control);
  });
  return specifiers;
}

export function collectInputOutput(statement: ir.InputOutput, scope: Scope, into: Collector): void {
  const { verb } = statement;
  const specifiers = specifiersOf(statement);
  const unit = specifiers.get('unit');
  const unitType = unit && unit.kind !== 'star' ? typeOf(unit, scope)?.base : 'integer';
  if (unitType !== 'character') into.io.push(statement);

  const returned: [string, ir.Expression][] = [];
  for (const [keyword, value] of specifiers) {
    const group = value.kind === 'name' ? resolve(value, scope) : undefined;
    const isReturned =
      verb === 'inquire'
        ? !GIVEN_TO_INQUIRE.has(keyword)
        : RETURNED_SPECIFIERS.has(keyword) || (keyword === 'id' && verb !== 'wait');
    if (group?.category === 'namelist') collectNamelist(group, value, statement, scope, into);
    else if (isReturned || (keyword === 'unit' && verb === 'write' && unitType === 'character'))
      returned.push([keyword, value]);
    else collectReads(value, scope, into);
    // An unknown name here may be a string to write to, or a namelist group.
    const cause = group?.category === 'unknown' ? group.cause : undefined;
    if (cause && keyword === 'unit' && verb === 'write' && !unitType) collectWrite(value, scope, into, { cause });
    if (cause && (keyword === 'nml' || keyword === 'fmt')) {
      into.unknowns.push({
        node: value,
        cause,
        reach: cause.kind === 'missing-module' ? 'shared' : 'anything',
        onlyReads: verb !== 'read',
      });
    }
  }
  for (const item of statement.items) collectItem(item, statement, scope, into);
  for (const [keyword, value] of returned) {
    collectWrite(value, scope, into, {
      defines: keyword === 'iostat' || (keyword === 'unit' && value.kind === 'name' && !returned[1]),
    });
  }
}

function collectItem(item: ir.Expression, statement: ir.InputOutput, scope: Scope, into: Collector, depth = 0): void {
  if (item.kind === 'implied-do') {
    const { index, start, stop, step } = item.control;
    for (const bound of [start, stop, step]) collectReads(bound, scope, into);
    collectWrite(index, scope, into, { defines: depth === 0 });
    // Within the loop, the index has the values that the loop gave it.
    const symbol = resolve(index, scope);
    return reviseAccesses(
      into,
      () => item.items.forEach((inner) => collectItem(inner, statement, scope, into, depth + 1)),
      (access) => (access.mode === 'read' && access.storage.root === symbol ? undefined : access),
    );
  }
  // Input may leave an item as it was: at a null value, a slash or an error.
  if (statement.verb === 'read') collectWrite(item, scope, into);
  else collectReads(item, scope, into);
  fearDefinedTransfer(typeOf(item, scope), statement, scope, into);
}

function collectNamelist(
  group: FortranSymbol,
  node: ir.Node,
  statement: ir.InputOutput,
  scope: Scope,
  into: Collector,
): void {
  for (const declarer of declarersOf(group, 'namelist')) {
    for (const name of declarer.group?.kind === 'namelist-group' ? declarer.group.members : []) {
      const member = resolve(name, declarer.scope);
      into.accesses.push({
        mode: statement.verb === 'read' ? 'write' : 'read',
        storage: storageOfSymbol(member),
        node,
        scope,
      });
      fearDefinedTransfer(typeOfSymbol(member), statement, scope, into);
    }
  }
}

function fearDefinedTransfer(type: Type | undefined, node: ir.InputOutput, scope: Scope, into: Collector): void {
  const derived = type?.derived;
  if (!derived) return;
  const direction = node.verb === 'read' ? 'read' : 'write';
  const isDefined = [`${direction}(formatted)`, `${direction}(unformatted)`].some(
    (key) => lookUp(key, scope) ?? typesWithin(derived).some((inner) => findMember(inner, key)),
  );
  const cause = isDefined ? ({ kind: 'indirect-call', name: derived.name, node } as const) : whyIncomplete(derived);
  if (cause) into.unknowns.push({ node, cause, reach: 'shared' });
}

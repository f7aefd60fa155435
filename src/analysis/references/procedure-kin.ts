// Procedures whose dummy arguments' names matter to each other.
import { unitName } from '../../ir/kinds.ts';
import type { Analysis } from '../analysis.ts';
import type { Cause } from '../answer.ts';
import { derivedTypeOf, findMember, whyIncomplete } from '../derived-types.ts';
import { findBoundSpecifics, findSpecifics } from '../generics.ts';
import { memoise, obtain } from '../memo.ts';
import { definitionsOf, interfaceOf, procedureOfScope, type Procedure } from '../procedures.ts';
import { hasPrefix, lookUpAll } from '../resolve.ts';
import type { Scope } from '../scope.ts';
import { scopeOfBody } from '../specification.ts';
import { declarersOf, type FortranSymbol } from '../symbol.ts';
import { findNamingFiles } from './naming-files.ts';
import { referencesIn } from './references.ts';

export interface Kin {
  /** Its interface bodies or definitions, and what it overrides or is overridden by. */
  readonly twins: Set<Procedure>;
  /** For each generic that lists it, all the specific procedures. */
  readonly generics: (readonly Procedure[])[];
  /** The bindings and generics through which it can be called. */
  readonly otherNames: Set<string>;
  /** Why it may override a binding that is out of sight. */
  cause?: Cause;
}

const createKin = (): Kin => ({ twins: new Set(), generics: [], otherNames: new Set() });

class KinIndex {
  readonly byScope = new Map<Scope, Kin>();

  constructor(analysis: Analysis, files = analysis.program.files) {
    const seen = new Set<FortranSymbol>();
    for (const file of files) {
      for (const { symbol, declarer } of referencesIn(analysis, file)) {
        if (!declarer || symbol.category === 'variable' || seen.has(symbol)) continue;
        seen.add(symbol);
        this.#addInterfaces(symbol);
        this.#addBindings(symbol);
        if (symbol.category === 'generic')
          this.#addGeneric(symbol.key, findSpecifics(lookUpAll(symbol.key, symbol.scope)));
      }
    }
  }

  #at({ scope }: Procedure): Kin {
    return obtain(this.byScope, scope, createKin);
  }

  #join(first: Procedure | undefined, second: Procedure | undefined): void {
    if (!first || !second || first === second) return;
    this.#at(first).twins.add(second);
    this.#at(second).twins.add(first);
  }

  #addInterfaces(symbol: FortranSymbol): void {
    for (const declarer of declarersOf(symbol, 'interface-body')) {
      const scope = scopeOfBody(declarer);
      const body = scope && procedureOfScope(scope);
      for (const other of [interfaceOf(symbol), ...(definitionsOf(symbol) ?? [])]) this.#join(body, other);
    }
  }

  #addBindings(type: FortranSymbol): void {
    const { members, parent } = derivedTypeOf(type) ?? {};
    for (const [key, member] of members ?? []) {
      if (member.category === 'generic') this.#addGeneric(key, findBoundSpecifics(type, key));
      const procedure = member.category === 'generic' ? undefined : interfaceOf(member);
      if (!procedure) continue;
      this.#at(procedure).otherNames.add(key);
      if (!parent || member.category !== 'binding') continue;
      const overridden = findMember(parent, key);
      if (overridden) this.#join(procedure, interfaceOf(overridden));
      else this.#at(procedure).cause ??= whyIncomplete(parent);
    }
  }

  #addGeneric(key: string, specifics: readonly FortranSymbol[]): void {
    const procedures = specifics.flatMap((specific) => interfaceOf(specific) ?? []);
    for (const procedure of procedures) {
      this.#at(procedure).otherNames.add(key);
      // The operands of an operator have no keywords.
      if (!/^(operator|assignment)\(/.test(key)) this.#at(procedure).generics.push(procedures);
    }
  }
}

const indexOf = memoise((analysis: Analysis): KinIndex => new KinIndex(analysis));

/** The kin of the procedure whose scope this is. */
export const kinOf = (scope: Scope): Readonly<Kin> => indexOf(scope.analysis).byScope.get(scope) ?? createKin();

const indexOfFile = memoise(({ analysis, file }: Scope): KinIndex => new KinIndex(analysis, [file]));

/**
 * Its kin as told by the files that may name it, so the others need no analysis. That misses only the generics of an
 * extension that overrides another specific binding.
 */
export const nearKinOf = memoise((scope: Scope): Readonly<Kin> => {
  const { node, analysis } = scope;
  const files = node.kind === 'unit' ? [...findNamingFiles(unitName(node), analysis)] : [];
  const parts = files.flatMap((file) => indexOfFile(analysis.scopeOf(file)).byScope.get(scope) ?? []);
  return {
    twins: new Set(parts.flatMap(({ twins }) => [...twins])),
    generics: parts.flatMap(({ generics }) => generics),
    otherNames: new Set(parts.flatMap(({ otherNames }) => [...otherNames])),
    cause: parts.find(({ cause }) => cause)?.cause,
  };
});

/** The dummy arguments or results of a procedure's twins that bear the same name as this one. */
export function findTwinSymbols(symbol: FortranSymbol): FortranSymbol[] {
  if (!symbol.isDummy && !symbol.isResult) return [];
  return [...kinOf(symbol.scope).twins].flatMap(({ dummies, result, heading, unit }) => {
    // Only a separate module procedure must repeat the name of its result.
    const isSeparate = heading.kind === 'procedure-heading' && hasPrefix(unit, 'module');
    const candidates = symbol.isDummy ? dummies : isSeparate ? [result] : [];
    return candidates.find((other) => other?.key === symbol.key) ?? [];
  });
}

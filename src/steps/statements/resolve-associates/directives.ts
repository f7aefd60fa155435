// What OpenMP, OpenACC and DO CONCURRENT make of an associate name, and of the selector in its place.
import { isEndDirective, wordsOf } from '../../../analysis/directive-words.ts';
import { memoise } from '../../../analysis/memo.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { baseNameOf } from '../../../analysis/symbol.ts';
import { isThreadPrivate } from '../../../analysis/thread-private.ts';
import { plainContentsOf } from '../../../ir/contents.ts';
import { isRemark, keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, walk } from '../../../ir/walk.ts';

const PRIVATISING = /^(private|firstprivate|lastprivate|linear|(in_|task_)?reduction|local|local_init|reduce)$/i;
const NEEDS_WHOLE_VARIABLE = /^(shared|copyprivate|flush|aligned|nontemporal|deviceptr|is_device_ptr|use_device_\w+)$/i;

/** Whether a clause's list takes nothing but names. */
export const listsOnlyNames = ({ name }: ir.Clause): boolean =>
  PRIVATISING.test(name) || NEEDS_WHOLE_VARIABLE.test(name);

interface Sharing {
  /** By name, the directive or loop that gives each thread its own copy. */
  readonly privatised: ReadonlyMap<string, ir.Node>;
  /** The directives that don't share a variable unless they list it. */
  readonly strict: readonly { directive: ir.Directive; listed: ReadonlySet<string> }[];
  readonly parallel?: ir.Directive;
}

const keysOf = (args: readonly ir.Node[] = []): string[] => args.flatMap((one) => baseNameOf(one) ?? []).map(keyOf);

const sharingIn = memoise((construct: ir.Associate): Sharing => {
  const privatised = new Map<string, ir.Node>();
  const strict: Sharing['strict'][number][] = [];
  let parallel: ir.Directive | undefined;
  walk(construct.body, (node) => {
    if (isRemark(node) || plainContentsOf(node)) return false;
    const isStandard = node.kind === 'directive' && (node.sentinel === '$omp' || node.sentinel === '$acc');
    const clauses = isStandard ? node.clauses : node.kind === 'concurrent-control' ? node.localities : [];
    for (const { name, args } of clauses) {
      if (PRIVATISING.test(name)) for (const key of keysOf(args)) privatised.set(key, node);
    }
    if (!isStandard || isEndDirective(node)) return true;
    const find = (pattern: RegExp): ir.Clause | undefined => node.clauses.find(({ name }) => pattern.test(name));
    if (wordsOf(node).some((word) => /^(parallel|teams|task|taskloop)$/.test(word))) parallel ??= node;
    const policy = find(/^default$/i)?.modifier?.toLowerCase() ?? (find(/^task(loop)?$/i) ? 'firstprivate' : 'shared');
    if (policy === 'shared' || policy === 'present') return true;
    const lists = node.clauses.filter(({ name }) => /^(shared|present|p?copy(in|out)?|p?create)$/i.test(name));
    strict.push({ directive: node, listed: new Set(lists.flatMap(({ args }) => keysOf(args))) });
    return true;
  });
  return { privatised, strict, parallel };
});

/**
 * An associate name stays bound to what it selected on entry, also in a thread. This finds the directive under
 * which a variable of the expression would be another one, or would have to be listed.
 */
export function findPrivatiser(construct: ir.Associate, expression: ir.Node, scope: Scope): ir.Node | undefined {
  const { privatised, strict, parallel } = sharingIn(construct);
  if (privatised.size === 0 && strict.length === 0 && !parallel) return undefined;
  for (const name of findAll(expression, 'name')) {
    const symbol = resolve(name, scope);
    // The name of an outer ASSOCIATE is shared like the one that it would replace.
    if (symbol.category !== 'variable' && symbol.category !== 'unknown') continue;
    const found =
      privatised.get(keyOf(name)) ??
      strict.find(({ listed }) => !listed.has(keyOf(name)))?.directive ??
      (parallel && isThreadPrivate(symbol) ? parallel : undefined);
    if (found) return found;
  }
  return undefined;
}

/** The directive that would not share a new variable. */
export const findStrictDirective = (construct: ir.Associate): ir.Directive | undefined =>
  sharingIn(construct).strict[0]?.directive;

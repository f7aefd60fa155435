import { suggest } from '../source/spelling.ts';
import { describeOptionFaults } from '../steps/option-faults.ts';
import type { LintSettings } from './options.ts';
import type { Rule } from './rule.ts';

export interface ChosenRule {
  readonly rule: Rule;
  readonly options: Record<string, unknown>;
}

export interface RuleSelection {
  readonly chosen: readonly ChosenRule[];
  /** A sentence for each unknown rule, and for each rule that is left out for its wrong options. */
  readonly faults: readonly string[];
}

/** The rules of the preset, changed by the settings of single rules. */
export function selectRules(available: readonly Rule[], { preset = 'general', rules }: LintSettings): RuleSelection {
  const settings = new Map(Object.entries(rules ?? {}));
  const ids = available.map(({ id }) => id);
  const faults = [...settings.keys()]
    .filter((id) => !ids.includes(id))
    .map((id) => `There is no rule \`${id}\`.${suggest(id, ids)}`);
  const chosen: ChosenRule[] = [];
  for (const rule of available) {
    const setting = settings.get(rule.id) ?? (preset === 'all' || rule.presets.includes(preset));
    if (setting === false) continue;
    const options = setting === true ? {} : setting;
    const { error } = rule.schema.safeParse(options);
    if (error) faults.push(describeOptionFaults(rule, error));
    else chosen.push({ rule, options });
  }
  return { chosen, faults };
}

import { ChevronDown, ChevronRight, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { RuleDescription } from '../../engine/lint/linter.ts';
import { formatCount } from '../../source/wording.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { Checkbox } from '../controls/Checkbox.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { SettingsButton } from '../controls/SettingsButton.tsx';
import { readMembers } from '../forms/field-model.ts';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { isRecord, isSameValue } from '../state/values.ts';
import { useWorkspace } from '../state/workspace.ts';
import { isInPreset, setRule, updateLintSettings, type RuleSetting } from './lint-actions.ts';
import { useLint } from './lint-run.ts';

const GROUPS = [
  { title: 'General', holds: ({ presets }: RuleDescription) => presets.includes('general') },
  { title: 'IFS, as in Loki', holds: ({ presets }: RuleDescription) => presets.join() === 'ifs' },
  { title: 'Others', holds: ({ presets }: RuleDescription) => presets.length === 0 },
];

export function RuleSettings(): ReactElement {
  const isChanged = useWorkspace(({ lint }) => lint?.rules !== undefined || lint?.disable !== undefined);
  return (
    <SettingsButton label="Lint rules" isChanged={isChanged} dialogClassName="rule-settings">
      <RuleGroups />
    </SettingsButton>
  );
}

function RuleGroups(): ReactElement {
  const lint = useWorkspace((workspace) => workspace.lint);
  const { rules, finished } = useLint();
  if (!rules) return <p>The rules have not loaded yet.</p>;
  const counts = new Map<string, number>();
  for (const { rule } of finished?.result.problems ?? []) counts.set(rule, (counts.get(rule) ?? 0) + 1);
  const unknown = Object.keys(lint?.rules ?? {}).filter((id) => !rules.some((rule) => rule.id === id));
  const baselineSize = Object.keys(lint?.disable ?? {}).length;
  return (
    <>
      <div className="view-dialog-heading">
        <h2>Lint rules</h2>
        <Button variant="outlined" isDisabled={!lint?.rules} onPress={() => updateLintSettings({ rules: undefined })}>
          Reset to the preset
        </Button>
      </div>
      {baselineSize > 0 && (
        <div className="unknown-option">
          <p>A baseline hides problems in {formatCount(baselineSize, 'file')}.</p>
          <IconButton icon={X} label="Remove the baseline" onPress={() => updateLintSettings({ disable: undefined })} />
        </div>
      )}
      {unknown.map((id) => (
        <div key={id} className="unknown-option">
          <p>
            Unknown rule <code>{id}</code>
          </p>
          <IconButton icon={X} label={`Remove ${id}`} onPress={() => setRule(id, undefined)} />
        </div>
      ))}
      {GROUPS.filter(({ holds }) => rules.some(holds)).map(({ title, holds }) => (
        <section key={title} aria-label={title}>
          <h3 className="menu-heading">{title}</h3>
          {rules.filter(holds).map((rule) => (
            <RuleRow
              key={rule.id}
              rule={rule}
              setting={lint?.rules?.[rule.id] ?? isInPreset(rule, lint)}
              count={counts.get(rule.id)}
            />
          ))}
        </section>
      ))}
    </>
  );
}

interface RuleProps {
  readonly rule: RuleDescription;
  readonly setting: RuleSetting;
}

function RuleRow({ rule, setting, count }: RuleProps & { readonly count?: number }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <div className="rule">
      <div className="rule-heading">
        <Checkbox isChecked={setting !== false} onChange={(isOn) => setRule(rule.id, isOn)}>
          {rule.id}
        </Checkbox>
        {count !== undefined && <span className="badge">{count.toLocaleString('en')}</span>}
        <span className="spacer" />
        <IconButton
          icon={isOpen ? ChevronDown : ChevronRight}
          label={`Details of ${rule.id}`}
          aria-expanded={isOpen}
          onPress={() => setOpen(!isOpen)}
        />
      </div>
      <div className="rule-details">
        <p>
          <QuotedText text={isOpen ? `${rule.summary} ${rule.why}` : rule.summary} />
        </p>
        {isOpen && <RuleOptions rule={rule} setting={setting} />}
      </div>
    </div>
  );
}

/** Setting an option also turns the rule on. */
function RuleOptions({ rule, setting }: RuleProps): ReactElement {
  const members = readMembers(rule.options);
  // The form has no way to hint at the default of a map, so that is filled in.
  const maps = members.filter(({ field }) => field.kind === 'map' && field.defaultValue !== undefined);
  const defaults = Object.fromEntries(maps.map(({ name, field }) => [name, field.defaultValue]));
  function change(values: Record<string, unknown> = {}): void {
    const emptied = Object.fromEntries(maps.map(({ name }) => [name, {}]));
    const own = Object.entries({ ...emptied, ...values }).filter(
      ([name, value]) => !isSameValue(value, defaults[name]),
    );
    setRule(rule.id, own.length > 0 ? Object.fromEntries(own) : true);
  }
  return <SchemaForm members={members} value={{ ...defaults, ...(isRecord(setting) && setting) }} onChange={change} />;
}

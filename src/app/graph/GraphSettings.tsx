import type { ReactElement } from 'react';
import { ITEM_KINDS, type ItemKind } from '../../graph/options.ts';
import { Button } from '../controls/Button.tsx';
import { Checkbox } from '../controls/Checkbox.tsx';
import { SettingsButton } from '../controls/SettingsButton.tsx';
import type { Field } from '../forms/field-model.ts';
import { FormField } from '../forms/SchemaForm.tsx';
import { updateWorkspace } from '../state/workspace.ts';
import { updateGraphOptions, useGraphOptions } from './graph-state.ts';

const LISTS = [
  { name: 'seeds', placeholder: 'everything', description: 'The graph grows from these.' },
  { name: 'disable', placeholder: 'such as dr_hook, mpi_*', description: 'Left out.' },
  { name: 'block', placeholder: 'none', description: 'Shown, but not followed.' },
  { name: 'ignore', placeholder: 'none', description: 'Greyed, and no step touches them.' },
] as const;

const DEPTH: Field = { kind: 'number', isInteger: true, minimum: 0, isRequired: false };

export function GraphSettings({ isFolded }: { isFolded: boolean }): ReactElement {
  const options = useGraphOptions();
  const isFiltered = (['seeds', 'disable', 'block', 'ignore', 'kinds', 'maxDepth'] as const).some(
    (name) => options[name] !== undefined,
  );
  return (
    <SettingsButton label="Graph options" isChanged={isFiltered} dialogClassName="view-dialog">
      <SettingsForm isFolded={isFolded} />
    </SettingsButton>
  );
}

function SettingsForm({ isFolded }: { isFolded: boolean }): ReactElement {
  const options = useGraphOptions();
  const { kinds = ITEM_KINDS, clusters = true, contained = false } = options;
  const group = options.level === 'file' ? 'folder' : 'module';

  function setKind(kind: ItemKind, isKept: boolean): void {
    const kept = ITEM_KINDS.filter((other) => (other === kind ? isKept : kinds.includes(other)));
    updateGraphOptions({ kinds: kept.length < ITEM_KINDS.length ? kept : undefined });
  }

  return (
    <div className="form">
      {LISTS.map(({ name, placeholder, description }) => (
        <FormField
          key={name}
          label={name}
          field={{ kind: 'list', isRequired: false, description }}
          placeholder={placeholder}
          value={options[name]}
          onChange={(value) => updateGraphOptions({ [name]: Array.isArray(value) ? value.map(String) : undefined })}
        />
      ))}
      <FormField
        label="greatest depth"
        field={DEPTH}
        placeholder="any"
        value={options.maxDepth}
        onChange={(value) => updateGraphOptions({ maxDepth: typeof value === 'number' ? value : undefined })}
      />
      <fieldset className="kind-choices">
        <legend className="field-label">kinds</legend>
        {ITEM_KINDS.map((kind) => (
          <Checkbox key={kind} isChecked={kinds.includes(kind)} onChange={(isKept) => setKind(kind, isKept)}>
            {kind}
          </Checkbox>
        ))}
      </fieldset>
      <Checkbox
        isSwitch
        isChecked={contained}
        onChange={(isOn) => updateGraphOptions({ contained: isOn || undefined })}
      >
        Show contained procedures
      </Checkbox>
      <Checkbox
        isSwitch
        isChecked={clusters}
        onChange={(isOn) => updateGraphOptions({ clusters: isOn ? undefined : false })}
      >
        Cluster by {group}
      </Checkbox>
      <Checkbox isSwitch isChecked={isFolded} onChange={(fold) => updateGraphOptions({ fold, unfolded: undefined })}>
        Fold each {group}
      </Checkbox>
      <Button
        variant="outlined"
        isDisabled={Object.keys(options).length === 0}
        onPress={() => updateWorkspace({ graph: undefined })}
      >
        Reset
      </Button>
    </div>
  );
}

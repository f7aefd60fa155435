import { useState, type ReactElement } from 'react';
import type { Workspace } from '../../engine/workspace.ts';
import { Checkbox } from '../controls/Checkbox.tsx';
import type { Field, FieldOf } from '../forms/field-model.ts';
import { MapInput } from '../forms/MapInput.tsx';
import { FormField } from '../forms/SchemaForm.tsx';
import { withFields } from '../state/values.ts';
import { updateWorkspace, useWorkspace } from '../state/workspace.ts';

type Output = NonNullable<Workspace['output']>;
type Preprocess = NonNullable<Workspace['preprocess']>;

/** As with `-DNAME`, a macro without a value is 1. */
const DEFINES: FieldOf<'map'> = {
  kind: 'map',
  isRequired: false,
  values: { kind: 'string', isRequired: false, defaultValue: '1' },
};

const STYLE: Field = {
  kind: 'choice',
  isRequired: false,
  choices: ['conservative', 'regenerate'],
  defaultValue: 'conservative',
};
const WIDTH: Field = { kind: 'number', isRequired: false, isInteger: true, minimum: 30, defaultValue: 132 };

const STYLE_HELP = {
  conservative: 'What no step touched stays byte for byte.',
  regenerate: 'Every statement is printed afresh, in free form.',
};

export function PreprocessorSettings(): ReactElement {
  const preprocess = useWorkspace((workspace) => workspace.preprocess);
  // Switching off removes the field, but the defines should be there when it is switched on again.
  const [setAside, setSetAside] = useState<Preprocess>({});

  function toggle(isOn: boolean): void {
    if (preprocess) setSetAside(preprocess);
    updateWorkspace({ preprocess: isOn ? setAside : undefined });
  }

  return (
    <section className="step-section divided" aria-label="Preprocessor">
      <div className="field switched">
        <Checkbox isSwitch isChecked={preprocess !== undefined} onChange={toggle}>
          <span className="field-label">Run the preprocessor</span>
        </Checkbox>
        <p className="field-help">
          {preprocess
            ? 'It runs first, with these macros defined.'
            : 'Off: # lines stay, and the result holds for any macros.'}
        </p>
      </div>
      {preprocess && (
        <MapInput
          label="defines"
          sign="="
          field={DEFINES}
          value={preprocess.defines}
          onChange={(defines) =>
            updateWorkspace({ preprocess: withFields(preprocess, { defines: defines as Preprocess['defines'] }) })
          }
        />
      )}
    </section>
  );
}

export function OutputSettings(): ReactElement {
  const output = useWorkspace((workspace) => workspace.output) ?? {};
  const change = (fields: Output): void => updateWorkspace({ output: withFields(output, fields) });
  return (
    <section className="step-section divided" aria-label="Output settings">
      <FormField
        label="Output style"
        field={{ ...STYLE, description: STYLE_HELP[output.style ?? 'conservative'] }}
        value={output.style}
        onChange={(style) => change({ style: style as Output['style'] })}
      />
      <FormField
        label="Line width"
        field={WIDTH}
        value={output.width}
        onChange={(width) => change({ width: width as Output['width'] })}
      />
    </section>
  );
}

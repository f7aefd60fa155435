import { X } from 'lucide-react';
import { useId, type ReactElement, type ReactNode } from 'react';
import { IconButton } from '../controls/Button.tsx';
import { Checkbox } from '../controls/Checkbox.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { isRecord, withOptionalFields } from '../state/values.ts';
import type { FieldOf, NamedField } from './field-model.ts';
import { summariseOptions } from './field-text.ts';
import './forms.css';
import { MapInput } from './MapInput.tsx';
import { ValueInput, type ValueProps } from './ValueInput.tsx';

interface SchemaFormProps {
  readonly members: readonly NamedField[];
  readonly value: unknown;
  /** An object with nothing set is `undefined`. */
  readonly onChange: (value: Record<string, unknown> | undefined) => void;
}

/** The fields of an object. Members that the schema lacks are kept, and shown so that they can be removed. */
export function SchemaForm({ members, value, onChange }: SchemaFormProps): ReactElement {
  const values = isRecord(value) ? value : {};
  const unknownNames = Object.keys(values).filter((name) => !members.some((member) => member.name === name));

  function change(name: string, member: unknown): void {
    onChange(withOptionalFields(values, { [name]: member }));
  }

  return (
    <div className="form">
      {members.map(({ name, field }) => (
        <FormField
          key={name}
          label={name}
          field={field}
          value={values[name]}
          onChange={(member) => change(name, member)}
        />
      ))}
      {unknownNames.map((name) => (
        <div key={name} className="unknown-option">
          <p>
            Unknown option <code>{summariseOptions({ [name]: values[name] })}</code>
          </p>
          <IconButton icon={X} label={`Remove ${name}`} onPress={() => change(name, undefined)} />
        </div>
      ))}
    </div>
  );
}

/** A value with its label and its help text. */
export function FormField({ field, ...props }: ValueProps & { placeholder?: string }): ReactElement {
  const { label, value, onChange } = props;
  const id = useId();
  const helpId = field.description ? `${id}-help` : undefined;
  const help = field.description && (
    <p id={helpId} className="field-help">
      <QuotedText text={field.description} />
    </p>
  );
  const title = (
    <>
      {label}
      {field.isRequired && <span className="field-required"> required</span>}
    </>
  );
  const group = (content: ReactNode): ReactElement => (
    <fieldset className={`field ${field.kind}`} aria-describedby={helpId}>
      <legend className="field-label">{title}</legend>
      {content}
      {help}
    </fieldset>
  );

  switch (field.kind) {
    case 'object': {
      const form = <SchemaForm members={field.members} value={value ?? field.defaultValue} onChange={onChange} />;
      // Unfolded, the required members of an optional object would look as if they had to be filled in.
      if (field.isRequired || !field.members.some((member) => member.field.isRequired)) return group(form);
      return (
        <details className="field object">
          <summary className="field-label">
            {label}
            {value !== undefined && <span className="field-required"> set</span>}
          </summary>
          {help}
          {form}
        </details>
      );
    }
    case 'map':
      return group(<MapInput {...props} field={field} />);
    case 'tuple':
      return group(<TupleInput {...props} field={field} />);
    case 'boolean':
      return (
        <div className="field boolean">
          <Checkbox
            isChecked={(value ?? field.defaultValue) === true}
            describedBy={helpId}
            onChange={(isOn) => onChange(isOn === field.defaultValue ? undefined : isOn)}
          >
            <span className="field-label">{label}</span>
          </Checkbox>
          {help}
        </div>
      );
    default:
      return (
        <div className={`field ${field.kind}`}>
          <label className="field-label" htmlFor={id}>
            {title}
          </label>
          <ValueInput {...props} id={id} field={field} describedBy={helpId} />
          {help}
        </div>
      );
  }
}

function TupleInput({ label, field, value, onChange }: ValueProps<FieldOf<'tuple'>>): ReactElement {
  const shown = value ?? field.defaultValue;
  const items = field.items.map((_item, index): unknown =>
    Array.isArray(shown) ? (shown[index] ?? undefined) : undefined,
  );

  function change(index: number, item: unknown): void {
    const changed = items.with(index, item);
    // JSON has no gaps in lists, so an item yet to be typed is null.
    onChange(changed.every((other) => other === undefined) ? undefined : changed.map((other) => other ?? null));
  }

  return (
    <div className="tuple-input">
      {field.items.map((item, index) => (
        <ValueInput
          key={index}
          label={`${label} ${index + 1}`}
          field={item}
          placeholder={item.description}
          value={items[index]}
          onChange={(typed) => change(index, typed)}
        />
      ))}
    </div>
  );
}

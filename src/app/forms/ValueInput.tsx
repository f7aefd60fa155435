import { useId, type ReactElement } from 'react';
import { isSameValue } from '../state/values.ts';
import type { Field, FieldOf } from './field-model.ts';
import { readValue, writeValue } from './field-text.ts';
import { useDraft } from './use-draft.ts';

export interface ValueProps<Kind extends Field = Field> {
  readonly label: string;
  readonly field: Kind;
  readonly value: unknown;
  readonly onChange: (value: unknown) => void;
}

interface InputProps<Kind extends Field = Field> extends ValueProps<Kind> {
  readonly id?: string;
  readonly describedBy?: string;
  readonly placeholder?: string;
}

const BLANK_NAMES = new Map([
  [' ', 'space'],
  ['\t', 'tab'],
]);

/** One control for a value that fits on a line. */
export function ValueInput({ field, ...props }: InputProps): ReactElement {
  if (field.kind === 'choice') return <ChoiceInput {...props} field={field} />;
  if (field.kind === 'boolean')
    return <ChoiceInput {...props} field={{ ...field, kind: 'choice', choices: [true, false] }} />;
  return <TextInput {...props} field={field} />;
}

function TextInput({ id, label, field, value, onChange, describedBy, placeholder }: InputProps): ReactElement {
  const [text, setText] = useDraft(value, () => writeValue(field, value));
  const { fault } = readValue(field, text);
  const faultId = useId();

  function handleInput(typed: string): void {
    const reading = readValue(field, typed);
    const meaning = reading.fault === undefined ? reading.value : value;
    setText(typed, meaning);
    if (!isSameValue(meaning, value)) onChange(meaning);
  }

  return (
    <div className="value-input">
      <input
        id={id}
        className="input mono"
        aria-label={label}
        aria-invalid={fault !== undefined}
        aria-required={field.isRequired}
        aria-describedby={fault ? faultId : describedBy}
        autoCapitalize="off"
        autoComplete="off"
        spellCheck={false}
        inputMode={field.kind === 'number' && field.isInteger ? 'numeric' : undefined}
        placeholder={placeholder ?? suggestValue(field)}
        value={text}
        onChange={(event) => handleInput(event.target.value)}
      />
      {fault && (
        <p id={faultId} className="field-fault">
          {fault}
        </p>
      )}
    </div>
  );
}

function suggestValue(field: Field): string {
  const defaultText = writeValue(field, field.defaultValue);
  return (BLANK_NAMES.get(defaultText) ?? defaultText) || (field.kind === 'list' ? 'name, name…' : '');
}

function ChoiceInput({ id, label, field, value, onChange, describedBy }: InputProps<FieldOf<'choice'>>): ReactElement {
  const shown = value ?? field.defaultValue;
  // A value that the schema does not allow is still shown as it is.
  const choices = shown === undefined || field.choices.includes(shown) ? field.choices : [...field.choices, shown];
  function choose(index: number): void {
    onChange(choices[index] === field.defaultValue ? undefined : choices[index]);
  }
  return (
    <select
      id={id}
      className="input"
      aria-label={label}
      aria-describedby={describedBy}
      value={choices.indexOf(shown)}
      onChange={(event) => choose(Number(event.target.value))}
    >
      {field.defaultValue === undefined && <option value={-1}>{field.isRequired ? 'Choose…' : 'not set'}</option>}
      {choices.map((choice, index) => (
        <option key={index} value={index}>
          {BLANK_NAMES.get(String(choice)) ?? writeValue(field, choice)}
        </option>
      ))}
    </select>
  );
}

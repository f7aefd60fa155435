import { useId, type ReactElement } from 'react';
import type { Symptom } from '../../engine/shrink/symptom.ts';
import { QuotedText } from '../controls/QuotedText.tsx';
import { keyOfSymptom, type Choice } from './choices.ts';
import { chooseSymptom } from './report-state.ts';

const OUTPUT = 'output';
const LONGEST_LABEL = 90;

interface SymptomFieldProps {
  readonly symptom: Symptom | undefined;
  readonly choices: readonly Choice[];
  readonly isDisabled: boolean;
}

function writeLabel({ line, symptom }: Choice): string {
  const label = `Line ${line}: ${symptom.text.replaceAll('`', '')}`;
  return label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label;
}

export function SymptomField({ symptom, choices, isDisabled }: SymptomFieldProps): ReactElement {
  const id = useId();
  const groups = [...new Set(choices.map(({ group }) => group))];
  const value = symptom?.kind === 'output' ? OUTPUT : symptom ? keyOfSymptom(symptom) : '';

  function choose(key: string): void {
    chooseSymptom(
      key === OUTPUT ? { kind: 'output', text: '' } : choices.find((choice) => choice.key === key)?.symptom,
    );
  }

  return (
    <div className="report-field">
      <label htmlFor={id}>What goes wrong</label>
      <select
        id={id}
        className="input"
        value={value}
        disabled={isDisabled}
        onChange={(event) => choose(event.target.value)}
      >
        <option value="">Nothing chosen</option>
        <option value={OUTPUT}>A wrong text in the output…</option>
        {groups.map((group) => (
          <optgroup key={group} label={group}>
            {choices
              .filter((choice) => choice.group === group)
              .map((choice) => (
                <option key={choice.key} value={choice.key}>
                  {writeLabel(choice)}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
      {symptom?.kind === 'output' && (
        <textarea
          className="input mono"
          aria-label="Text in the output"
          placeholder="Paste a piece of the output, exactly as it stands."
          rows={2}
          spellCheck={false}
          disabled={isDisabled}
          value={symptom.text}
          onChange={(event) => chooseSymptom({ kind: 'output', text: event.target.value })}
        />
      )}
      {symptom && symptom.kind !== 'output' && (
        <p className="report-quote" data-testid="report-symptom">
          <QuotedText text={symptom.text} />
        </p>
      )}
    </div>
  );
}

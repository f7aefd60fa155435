import type { ReactElement } from 'react';
import { ToggleButton, ToggleButtonGroup } from 'react-aria-components';

interface SegmentedProps<Value extends string> {
  readonly label: string;
  readonly choices: readonly { readonly value: Value; readonly label: string }[];
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

/** One of a few choices, all in view. Each has the role `radio`. */
export function Segmented<Value extends string>({
  label,
  choices,
  value,
  onChange,
}: SegmentedProps<Value>): ReactElement {
  return (
    <ToggleButtonGroup className="segmented" aria-label={label} selectedKeys={[value]} disallowEmptySelection>
      {choices.map((choice) => (
        <ToggleButton key={choice.value} id={choice.value} onPress={() => onChange(choice.value)}>
          {choice.label}
        </ToggleButton>
      ))}
    </ToggleButtonGroup>
  );
}

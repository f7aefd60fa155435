import type { ReactElement, ReactNode } from 'react';

interface CheckboxProps {
  readonly isChecked: boolean;
  readonly onChange: (isChecked: boolean) => void;
  /** Draws it as a switch. */
  readonly isSwitch?: boolean;
  readonly describedBy?: string;
  readonly children: ReactNode;
}

export function Checkbox({ isChecked, onChange, isSwitch, describedBy, children }: CheckboxProps): ReactElement {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        role={isSwitch ? 'switch' : undefined}
        aria-describedby={describedBy}
        checked={isChecked}
        onChange={(event) => onChange(event.target.checked)}
      />
      {children}
    </label>
  );
}

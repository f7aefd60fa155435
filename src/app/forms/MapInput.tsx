import { Plus, X } from 'lucide-react';
import { useId, type ReactElement } from 'react';
import { Button, IconButton } from '../controls/Button.tsx';
import { isRecord, isSameValue } from '../state/values.ts';
import type { FieldOf } from './field-model.ts';
import { useDraft } from './use-draft.ts';
import { ValueInput, type ValueProps } from './ValueInput.tsx';

interface Row {
  readonly id: number;
  readonly name: string;
  readonly value: unknown;
  readonly takesFocus?: boolean;
}

interface MapProps extends ValueProps<FieldOf<'map'>> {
  /** What stands between a name and its value. */
  readonly sign?: string;
}

let rowCount = 0;

/** Rows of a name and a value. A row counts once it has both, or once it has a name if values have a default. */
export function MapInput({ label, field, value, onChange, sign = '→' }: MapProps): ReactElement {
  const [rows, setRows] = useDraft(value, () => makeRows(value));
  const namesId = useId();
  const repeated = findRepeatedName(rows);

  function change(newRows: readonly Row[]): void {
    const meaning = readRows(newRows, field.values.defaultValue);
    setRows(newRows, meaning);
    if (!isSameValue(meaning, value)) onChange(meaning);
  }
  const changeRow = (row: Row, fields: Partial<Row>): void =>
    change(rows.map((other) => (other === row ? { ...row, ...fields } : other)));

  return (
    <div className="map-input">
      {rows.map((row, index) => (
        <div key={row.id} className="map-row">
          <input
            className="input mono"
            aria-label={`${label} name ${index + 1}`}
            aria-invalid={row.name === repeated}
            autoCapitalize="off"
            autoComplete="off"
            autoFocus={row.takesFocus}
            spellCheck={false}
            list={field.keys && namesId}
            placeholder="name"
            value={row.name}
            onChange={(event) => changeRow(row, { name: event.target.value.trim() })}
          />
          <span className="map-sign" aria-hidden>
            {sign}
          </span>
          <ValueInput
            label={`${label} value ${index + 1}`}
            field={field.values}
            value={row.value}
            onChange={(typed) => changeRow(row, { value: typed })}
          />
          <IconButton
            icon={X}
            label={`Remove ${row.name || 'this row'}`}
            onPress={() => change(rows.filter((other) => other !== row))}
          />
        </div>
      ))}
      {repeated && <p className="field-fault">{repeated} is there twice. The last one counts.</p>}
      {field.keys && (
        <datalist id={namesId}>
          {field.keys.map((key) => (
            <option key={key} value={key} />
          ))}
        </datalist>
      )}
      <Button
        icon={Plus}
        aria-label={`Add to ${label}`}
        onPress={() => change([...rows, { ...makeRow('', undefined), takesFocus: true }])}
      >
        Add
      </Button>
    </div>
  );
}

function makeRow(name: string, value: unknown): Row {
  return { id: ++rowCount, name, value };
}

function makeRows(value: unknown): readonly Row[] {
  const entries = isRecord(value) ? Object.entries(value) : [];
  return entries.length > 0 ? entries.map(([name, member]) => makeRow(name, member)) : [makeRow('', undefined)];
}

function readRows(rows: readonly Row[], defaultValue: unknown): Record<string, unknown> | undefined {
  const entries = rows.map(({ name, value }) => [name, value ?? defaultValue] as const);
  const complete = entries.filter(([name, value]) => name !== '' && value !== undefined);
  return complete.length > 0 ? Object.fromEntries(complete) : undefined;
}

function findRepeatedName(rows: readonly Row[]): string | undefined {
  const seen = new Set<string>();
  for (const { name } of rows) {
    if (name !== '' && seen.has(name)) return name;
    seen.add(name);
  }
  return undefined;
}

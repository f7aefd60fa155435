import type { Row } from './part.ts';

const formatNumber = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

function compare({ value, unit = 'ms', against, goal, most }: Row): string {
  if (most !== undefined) return `goal at most ${most} ${value <= most ? 'met' : 'MISSED'}`;
  if (!against) return '';
  if (against.value === undefined) return `${against.name}: not timed`;
  const ratio = against.value / value;
  const verdict = goal === undefined ? '' : `, goal ${formatNumber(goal)} ${ratio >= goal ? 'met' : 'MISSED'}`;
  return `${against.name}: ${formatNumber(against.value)} ${unit}, ratio ${formatNumber(ratio)}${verdict}`;
}

export function formatRow(row: Row): string {
  const figure = `${formatNumber(row.value).padStart(7)} ${row.unit ?? 'ms'}`;
  return `${row.what.padEnd(40)} ${figure}   ${compare(row)}`.trimEnd();
}

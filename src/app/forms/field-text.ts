import { isRecord } from '../state/values.ts';
import type { Field, FieldOf } from './field-model.ts';

/** An `undefined` value leaves the option out, so that its default holds. */
export type Reading = { readonly value: unknown; readonly fault?: undefined } | { readonly fault: string };

/** A value as it is typed. One of the wrong type, from a link, is shown as JSON. */
export function writeValue(field: Field, value: unknown): string {
  if (value === undefined) return '';
  if (field.kind === 'json' || isRecord(value)) return JSON.stringify(value);
  return Array.isArray(value) ? value.join(', ') : String(value);
}

export function readValue(field: Field, text: string): Reading {
  // A blank can be the whole of a string, as in the character to indent with.
  if (field.kind === 'string') return { value: text === '' ? undefined : text.trim() || text };
  if (text.trim() === '') return { value: undefined };
  if (field.kind === 'number') return readNumber(field, text);
  if (field.kind === 'list') return { value: splitList(text) };
  try {
    return { value: JSON.parse(text) };
  } catch {
    return { fault: 'Write this as JSON.' };
  }
}

function splitList(text: string): string[] | undefined {
  // Commas in parentheses belong to a name, as in `cfg(1, 2)%debug`.
  const items = text.match(/(?:\([^)]*\)?|[^\s,;(])+/g);
  return items ?? undefined;
}

function readNumber({ isInteger, minimum, maximum }: FieldOf<'number'>, text: string): Reading {
  const value = Number(text);
  if (isInteger ? !Number.isSafeInteger(value) : !Number.isFinite(value)) {
    return { fault: isInteger ? 'Give a whole number.' : 'Give a number.' };
  }
  if (minimum !== undefined && value < minimum) return { fault: `Give ${minimum} or more.` };
  if (maximum !== undefined && value > maximum) return { fault: `Give ${maximum} or less.` };
  return { value };
}

/** A step's options on one line, such as "names: a, b · simplify". */
export function summariseOptions(options: Record<string, unknown>): string {
  return Object.entries(options)
    .map(([name, value]) => (value === true ? name : `${name}: ${summariseValue(value)}`))
    .join(' · ');
}

function summariseValue(value: unknown): string {
  if (Array.isArray(value)) return value.map(summariseValue).join(', ');
  if (!isRecord(value)) return String(value);
  return Object.entries(value)
    .map(([key, member]) => `${key} → ${summariseValue(member)}`)
    .join(', ');
}

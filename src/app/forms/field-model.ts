import { isRecord } from '../state/values.ts';

interface FieldBase {
  readonly description?: string;
  readonly defaultValue?: unknown;
  readonly isRequired: boolean;
}

export interface NamedField {
  readonly name: string;
  readonly field: Field;
}

type Shape =
  | { readonly kind: 'boolean' }
  | { readonly kind: 'number'; readonly isInteger: boolean; readonly minimum?: number; readonly maximum?: number }
  | { readonly kind: 'string' }
  | { readonly kind: 'choice'; readonly choices: readonly unknown[] }
  | { readonly kind: 'list' }
  | { readonly kind: 'tuple'; readonly items: readonly Field[] }
  | { readonly kind: 'map'; readonly keys?: readonly string[]; readonly values: Field }
  | { readonly kind: 'object'; readonly members: readonly NamedField[] }
  /** Whatever has no control of its own is edited as JSON. */
  | { readonly kind: 'json' };

/** What a form needs to know of a JSON Schema. */
export type Field = FieldBase & Shape;
export type FieldOf<Kind extends Field['kind']> = Extract<Field, { kind: Kind }>;

type Schema = Record<string, unknown>;

export function readField(schema: unknown, isRequired = false): Field {
  if (!isRecord(schema)) return { kind: 'json', isRequired };
  return {
    ...readShape(schema),
    description: typeof schema.description === 'string' ? schema.description : undefined,
    defaultValue: schema.default,
    isRequired: isRequired && schema.default === undefined,
  };
}

export function readMembers(schema: Schema): NamedField[] {
  const required = readList(schema.required);
  const properties = isRecord(schema.properties) ? schema.properties : {};
  return Object.entries(properties).map(([name, member]) => ({
    name,
    field: readField(member, required.includes(name)),
  }));
}

function readShape(schema: Schema): Shape {
  const choices = readChoices(schema);
  if (choices) return { kind: 'choice', choices };
  switch (schema.type) {
    case 'boolean':
    case 'string':
      return { kind: schema.type };
    case 'integer':
    case 'number':
      return readNumber(schema);
    case 'array':
      if (schema.prefixItems)
        return { kind: 'tuple', items: readList(schema.prefixItems).map((item) => readField(item, true)) };
      return isText(readField(schema.items)) ? { kind: 'list' } : { kind: 'json' };
    case 'object':
      return schema.properties ? { kind: 'object', members: readMembers(schema) } : readMap(schema);
    default:
      return readAlternatives(schema);
  }
}

function readChoices(schema: Schema): unknown[] | undefined {
  if (Array.isArray(schema.enum)) return readList(schema.enum);
  const alternatives = readList(schema.anyOf);
  const constants = alternatives.filter(isRecord).filter((alternative) => 'const' in alternative);
  return constants.length > 0 && constants.length === alternatives.length
    ? constants.map((constant) => constant.const)
    : undefined;
}

function readNumber({ type, minimum, maximum, exclusiveMinimum }: Schema): Shape {
  const isInteger = type === 'integer';
  const lowest = isInteger && typeof exclusiveMinimum === 'number' ? exclusiveMinimum + 1 : minimum;
  return { kind: 'number', isInteger, minimum: readBound(lowest), maximum: readBound(maximum) };
}

/** Zod gives an integer without bounds those of JavaScript, which are no use to a reader. */
function readBound(bound: unknown): number | undefined {
  return typeof bound === 'number' && Math.abs(bound) < Number.MAX_SAFE_INTEGER ? bound : undefined;
}

function readMap({ propertyNames, additionalProperties }: Schema): Shape {
  const keys = isRecord(propertyNames) ? readChoices(propertyNames)?.map(String) : undefined;
  return { kind: 'map', keys, values: readField(additionalProperties) };
}

/** One name or a list of names is edited as a list, and a name or a special word as text. */
function readAlternatives({ anyOf }: Schema): Shape {
  const alternatives = readList(anyOf).map((alternative) => readField(alternative));
  if (alternatives.length === 0) return { kind: 'json' };
  if (alternatives.every(isText)) return { kind: 'string' };
  return alternatives.every((field) => isText(field) || field.kind === 'list') ? { kind: 'list' } : { kind: 'json' };
}

function isText(field: Field): boolean {
  return (
    field.kind === 'string' || (field.kind === 'choice' && field.choices.every((choice) => typeof choice === 'string'))
  );
}

function readList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

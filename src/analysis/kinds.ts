// gfortran's kinds on 64-bit x86.

export const INTEGER_MODELS = [
  { kind: 1, range: 2 },
  { kind: 2, range: 4 },
  { kind: 4, range: 9 },
  { kind: 8, range: 18 },
  { kind: 16, range: 38 },
] as const;

export const REAL_MODELS = [
  { kind: 4, precision: 6, range: 37, digits: 24 },
  { kind: 8, precision: 15, range: 307, digits: 53 },
  { kind: 10, precision: 18, range: 4931, digits: 64 },
  { kind: 16, precision: 33, range: 4931, digits: 113 },
] as const;

/** Negative where no kind has that range. */
export const selectIntegerKind = (range: number): number =>
  INTEGER_MODELS.find((model) => model.range >= range)?.kind ?? -1;

/** Negative where no kind has that precision, that range, or either. */
export function selectRealKind(precision: number, range: number): number {
  const model = REAL_MODELS.find((candidate) => candidate.precision >= precision && candidate.range >= range);
  const lacksPrecision = REAL_MODELS.every((candidate) => candidate.precision < precision);
  const lacksRange = REAL_MODELS.every((candidate) => candidate.range < range);
  return model?.kind ?? -(Number(lacksPrecision) + 2 * Number(lacksRange));
}

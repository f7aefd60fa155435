import { useState } from 'react';
import { isSameValue } from '../state/values.ts';

/**
 * Holds what the user has typed, which may be unfinished ("a, " or a row without a name), beside the value it stands for.
 * The draft is made afresh only when the value changes from elsewhere.
 */
export function useDraft<Draft>(
  value: unknown,
  makeDraft: () => Draft,
): [Draft, (draft: Draft, meaning: unknown) => void] {
  const [state, setState] = useState(() => ({ draft: makeDraft(), meaning: value, seen: value }));
  if (!isSameValue(state.seen, value)) {
    setState({ draft: isSameValue(state.meaning, value) ? state.draft : makeDraft(), meaning: value, seen: value });
  }
  return [state.draft, (draft, meaning) => setState({ draft, meaning, seen: value })];
}

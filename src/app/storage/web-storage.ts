// Even naming `localStorage` throws where storage is blocked.
type Area = 'localStorage' | 'sessionStorage';

export function readItem(area: Area, key: string): unknown {
  try {
    return JSON.parse(window[area].getItem(key) ?? '');
  } catch {
    return undefined;
  }
}

/** Tells whether that worked. `undefined` removes the item. */
export function writeItem(area: Area, key: string, value: unknown): boolean {
  try {
    if (value === undefined) window[area].removeItem(key);
    else window[area].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function listKeys(area: Area): string[] {
  try {
    return Object.keys(window[area]);
  } catch {
    return [];
  }
}

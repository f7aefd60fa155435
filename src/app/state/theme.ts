import { create } from 'zustand';
import { embeddedTheme, isEmbedded } from '../embed/embedding.ts';

type Theme = 'light' | 'dark';

const STORAGE_KEY = 'refort.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

export const useTheme = create<Theme>(() => readChoice() ?? readSystemTheme());

/** Follows the system's theme until the user picks the other one. */
export function followTheme(): void {
  document.documentElement.dataset.theme = useTheme.getState();
  useTheme.subscribe((theme) => (document.documentElement.dataset.theme = theme));
  systemIsDark.addEventListener('change', () => useTheme.setState(readChoice() ?? readSystemTheme(), true));
}

export function toggleTheme(): void {
  const theme = useTheme.getState() === 'dark' ? 'light' : 'dark';
  useTheme.setState(theme, true);
  if (isEmbedded) return;
  try {
    if (theme === readSystemTheme()) localStorage.removeItem(STORAGE_KEY);
    else localStorage.setItem(STORAGE_KEY, theme);
  } catch {
    // With storage blocked, the choice lasts for this visit.
  }
}

function readSystemTheme(): Theme {
  return systemIsDark.matches ? 'dark' : 'light';
}

function readChoice(): Theme | undefined {
  if (isEmbedded) return embeddedTheme;
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    return stored === 'light' || stored === 'dark' ? stored : undefined;
  } catch {
    return undefined;
  }
}

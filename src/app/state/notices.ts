import { create } from 'zustand';

export interface Notice {
  readonly kind: 'info' | 'error';
  readonly message: string;
  readonly action?: { readonly label: string; readonly run: () => void };
}

const INFO_MILLISECONDS = 4000;

export const useNotices = create<{ readonly notices: readonly Notice[] }>(() => ({ notices: [] }));

/** Shows a message in place of the last of its sort. Errors, and those with an action, stay until dismissed. */
export function showNotice(notice: Notice): void {
  const isOtherSort = (shown: Notice): boolean => shown.kind !== notice.kind || !shown.action !== !notice.action;
  useNotices.setState(({ notices }) => ({ notices: [...notices.filter(isOtherSort), notice] }));
  if (notice.kind === 'info' && !notice.action) setTimeout(() => dismissNotice(notice), INFO_MILLISECONDS);
}

export function dismissNotice(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((shown) => shown !== notice) }));
}

export function dismissErrors(): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter(({ kind }) => kind !== 'error') }));
}

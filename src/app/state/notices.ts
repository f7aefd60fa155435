import { create } from 'zustand';

interface NoticeContent {
  readonly kind: 'info' | 'error';
  readonly message: string;
  readonly action?: { readonly label: string; readonly run: () => void };
  /** It stays until dismissed, as every error does. */
  readonly isLasting?: boolean;
}

export interface Notice extends NoticeContent {
  readonly id: number;
}

const READING_MILLISECONDS = 4000;
const DECIDING_MILLISECONDS = 20_000;

export const useNotices = create<{ readonly notices: readonly Notice[] }>(() => ({ notices: [] }));
let noticeCount = 0;

/** A new message takes the place of older ones of its kind, but never of one that offers an action. */
export function showNotice(content: NoticeContent): void {
  const notice = { ...content, id: ++noticeCount };
  const isKept = ({ kind, action }: Notice): boolean => kind !== notice.kind || action !== undefined;
  useNotices.setState(({ notices }) => ({ notices: [...notices.filter(isKept), notice] }));
  if (notice.kind === 'error' || notice.isLasting) return;
  setTimeout(() => dismissNotice(notice), notice.action ? DECIDING_MILLISECONDS : READING_MILLISECONDS);
}

export function dismissNotice(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((shown) => shown !== notice) }));
}

export function dismissErrors(): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter(({ kind }) => kind !== 'error') }));
}

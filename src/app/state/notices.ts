import { create } from 'zustand';
import { describeError } from '../../source/wording.ts';

interface NoticeContent {
  readonly kind: 'info' | 'error';
  readonly message: string;
  readonly action?: { readonly label: string; readonly run: () => void };
  /** It takes the place of an older notice on this topic. */
  readonly topic?: string;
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
  const isKept = ({ kind, action, topic }: Notice): boolean =>
    topic === undefined ? kind !== notice.kind || action !== undefined : topic !== notice.topic;
  useNotices.setState(({ notices }) => ({ notices: [...notices.filter(isKept), notice] }));
  if (notice.kind === 'error' || notice.isLasting) return;
  setTimeout(() => dismissNotice(notice), notice.action ? DECIDING_MILLISECONDS : READING_MILLISECONDS);
}

export function showError(error: unknown): void {
  showNotice({ kind: 'error', message: describeError(error) });
}

export function dismissNotice(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((shown) => shown !== notice) }));
}

export function dismissTopic(topic: string): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((shown) => shown.topic !== topic) }));
}

/** Those on a topic are not about the workspace, and stay. */
export function dismissErrors(): void {
  useNotices.setState(({ notices }) => ({
    notices: notices.filter(({ kind, topic }) => kind !== 'error' || topic !== undefined),
  }));
}

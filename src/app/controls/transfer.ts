import { showNotice } from '../state/notices.ts';

/** The browser may read the blob some time after the click. */
const DOWNLOAD_GRACE_MILLISECONDS = 60_000;

export function downloadFile(name: string, content: Uint8Array | Blob | string): void {
  const part = content instanceof Uint8Array ? new Uint8Array(content) : content;
  const link = document.createElement('a');
  // With a text type, some browsers add ".txt" to a name whose ending they don't know.
  link.href = URL.createObjectURL(new Blob([part], { type: 'application/octet-stream' }));
  link.download = name.slice(name.lastIndexOf('/') + 1);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_GRACE_MILLISECONDS);
}

/** Copies text, and tells the user whether that worked. `wayOut` is what they can do if it did not. */
export async function copyText(text: string, copiedMessage: string, wayOut = ''): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    showNotice({ kind: 'info', message: copiedMessage });
  } catch {
    showNotice({ kind: 'error', message: `The browser did not allow copying. ${wayOut}`.trim() });
  }
}

import { showError } from '../state/notices.ts';

/** A file, or a dropped folder. A chosen folder comes as its files, each with its `webkitRelativePath`. */
export type Picked = File | FileSystemEntry;

/** The readers of folders and archives are fetched when they are first needed. */
export function openPicked(picked: readonly Picked[]): void {
  if (picked.length === 0) return;
  import('./import-files.ts').then(({ importFiles }) => importFiles(picked), showError);
}

/** A drop gives its entries only while its event lasts. */
export function listDropped({ items }: DataTransfer): Picked[] {
  return [...items].flatMap((item) => {
    const entry = item.kind === 'file' ? item.webkitGetAsEntry() : null;
    return entry?.isDirectory ? entry : (item.getAsFile() ?? []);
  });
}

export function pickFolder(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', webkitdirectory: true });
  input.addEventListener('change', () => openPicked([...(input.files ?? [])]));
  input.click();
}

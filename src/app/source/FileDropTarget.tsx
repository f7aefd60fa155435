import { FileUp } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { EmptyState } from '../controls/EmptyState.tsx';
import { importFiles } from './import-files.ts';

/** Takes files dropped anywhere on the page. It listens before Monaco does, which would paste their names. */
export function FileDropTarget(): ReactElement | null {
  const [isOver, setOver] = useState(false);

  useEffect(() => {
    function handleDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      setOver(event.type === 'dragover');
      if (event.type === 'drop') void importFiles([...event.dataTransfer.files]);
    }
    const controller = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, handleDrag, { capture: true, signal: controller.signal });
    }
    return () => controller.abort();
  }, []);

  if (!isOver) return null;
  return (
    <div className="drop-target">
      <EmptyState icon={FileUp}>Drop Fortran files to open them</EmptyState>
    </div>
  );
}

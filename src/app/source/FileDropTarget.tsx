import { FileUp } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { EmptyState } from '../controls/EmptyState.tsx';
import { listDropped, openPicked } from './picking.ts';

/** Takes files dropped anywhere on the page. It listens before Monaco does, which would paste their names. */
export function FileDropTarget(): ReactElement | null {
  const [isOver, setOver] = useState(false);

  useEffect(() => {
    function handleDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      setOver(event.type === 'dragover');
      if (event.type === 'drop') openPicked(listDropped(event.dataTransfer));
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
      <EmptyState icon={FileUp}>Drop Fortran files, a folder, a zip or a saved workspace</EmptyState>
    </div>
  );
}

import { ChevronRight } from 'lucide-react';
import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { splitLabel, type Outline } from '../../print/outline/outline.ts';
import { listAncestry, pathOf } from '../../print/outline/paths.ts';
import { chooseRow, updateIrOptions, useIrOptions } from './ir-state.ts';

interface FooterProps {
  readonly files: readonly string[];
  readonly file: string | undefined;
  readonly children?: ReactNode;
}

export function IrFooter({ files, file, children }: FooterProps): ReactElement {
  return (
    <div className="ir-footer">
      {files.length > 1 && (
        <select
          className="input"
          aria-label="File"
          value={file}
          onChange={({ target }) => updateIrOptions({ file: target.value, root: undefined })}
        >
          {files.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      )}
      {children}
    </div>
  );
}

function nameCrumb(label: string): string {
  const { kind, text } = splitLabel(label);
  if (kind === 'Sourcefile') return 'file';
  if (kind === 'Section') return text;
  return /^(Module|Program|Subroutine|Function|TypeDef|Loop|Call)$/.test(kind) ? `${kind} ${text}` : kind;
}

/** The path of the chosen node. In the diagram, a click on it also draws from there. */
export function NodePath({ outline, chosen }: { outline: Outline; chosen: number }): ReactElement {
  const { format } = useIrOptions();
  const path = useRef<HTMLElement>(null);
  useEffect(() => {
    path.current?.scrollTo({ left: path.current.scrollWidth });
  }, [chosen]);

  function choose(id: number): void {
    chooseRow(outline, id);
    if (format === 'dot') updateIrOptions({ file: outline.fileNames[0], root: pathOf(outline, id) });
  }

  return (
    <nav ref={path} className="ir-path" aria-label="Path of the chosen node">
      {listAncestry(outline, chosen).map((id, index) => (
        <span key={id}>
          {index > 0 && <ChevronRight aria-hidden />}
          <button
            type="button"
            className="truncated"
            aria-current={id === chosen || undefined}
            onClick={() => choose(id)}
          >
            {nameCrumb(outline.labels[id] ?? '')}
          </button>
        </span>
      ))}
    </nav>
  );
}

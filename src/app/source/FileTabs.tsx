import { Puzzle, X } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { closeFile } from '../state/files.ts';
import { openFile } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { useChangedNames, useFileNames } from './file-names.ts';

const MOST_VISITED = 3;

interface FileTabsProps {
  readonly openName: string;
  /** A list shows all the files, so tabs are only for those last opened. */
  readonly isPartial: boolean;
  readonly onRename: () => void;
}

/** React Aria's tabs would give each file a panel of its own, but one editor serves them all. */
export function FileTabs({ openName, isPartial, onRename }: FileTabsProps): ReactElement {
  const allNames = useFileNames();
  const [visited, setVisited] = useState([openName]);
  if (!visited.includes(openName)) setVisited([...visited, openName].slice(-MOST_VISITED));
  const pluginNames = useWorkspace(useShallow(({ plugins = [] }) => plugins.map(({ name }) => name)));
  const fileNames = isPartial ? visited.filter((name) => allNames.includes(name)) : allNames;
  const names = [...new Set([...fileNames, ...pluginNames])];
  const changed = useChangedNames();
  const openTab = useRef<HTMLDivElement>(null);
  const followsKeys = useRef(false);

  useEffect(() => {
    openTab.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    if (followsKeys.current) openTab.current?.focus();
    followsKeys.current = false;
  }, [openName]);

  function handleKey(event: KeyboardEvent): void {
    const index = names.indexOf(openName);
    const targets: Record<string, string | undefined> = {
      ArrowLeft: names.at(index - 1),
      ArrowRight: names[index + 1] ?? names[0],
      Home: names[0],
      End: names.at(-1),
    };
    const target = targets[event.key];
    if (event.key === 'F2') onRename();
    else if (event.key === 'Delete') closeFile(openName);
    else if (target !== undefined) openFile(target);
    else return;
    followsKeys.current = event.key !== 'F2' && target !== openName;
    event.preventDefault();
  }

  return (
    <div
      className="tab-list"
      role="tablist"
      aria-label="Files"
      onKeyDown={handleKey}
      onWheel={(event) => event.currentTarget.scrollBy(event.deltaY, 0)}
    >
      {names.map((name) => {
        const isOpen = name === openName;
        return (
          <div
            key={name}
            ref={isOpen ? openTab : undefined}
            className="tab file-tab"
            role="tab"
            title={name}
            tabIndex={isOpen ? 0 : -1}
            aria-selected={isOpen}
            aria-keyshortcuts="F2 Delete"
            aria-description={changed.has(name) ? 'Changed by the steps' : undefined}
            data-selected={isOpen || undefined}
          >
            <span className="truncated file-name" onClick={() => openFile(name)} onDoubleClick={onRename}>
              {changed.has(name) && <span className="changed-mark" />}
              {pluginNames.includes(name) && <Puzzle className="plugin-mark" aria-hidden />}
              {isPartial ? name.slice(name.lastIndexOf('/') + 1) : name}
            </span>
            {/* For the pointer alone: a tab may hold no button. Delete and the file's menu do the same. */}
            {(!isPartial || pluginNames.includes(name)) && (
              <span className="file-close" title={`Close ${name}`} aria-hidden onClick={() => closeFile(name)}>
                <X />
              </span>
            )}
          </div>
        );
      })}
    </div>
  );
}

import { FileCode2, FolderOpen, Plus } from 'lucide-react';
import { useRef, useState, type ReactElement } from 'react';
import { FileTrigger } from 'react-aria-components';
import { Button, IconButton } from '../controls/Button.tsx';
import { EmptyState } from '../controls/EmptyState.tsx';
import { PaneBoundary } from '../controls/PaneBoundary.tsx';
import { SourceEditor } from '../editor/lazy-editors.ts';
import { addEmptyFile } from '../state/files.ts';
import { useOpenFileName } from '../state/view.ts';
import { FileMenu } from './FileMenu.tsx';
import { FileTabs } from './FileTabs.tsx';
import { importFiles } from './import-files.ts';
import { RenameDialog } from './RenameDialog.tsx';
import './source.css';

export function SourcePane(): ReactElement {
  const openName = useOpenFileName();
  const [isRenaming, setRenaming] = useState(false);
  const toolbar = useRef<HTMLDivElement>(null);
  const rename = (): void => setRenaming(true);
  return (
    <div className="pane">
      <div className="toolbar with-tabs" ref={toolbar}>
        {openName !== undefined && <FileTabs openName={openName} onRename={rename} />}
        <IconButton icon={Plus} label="New file" onPress={addEmptyFile} />
        <span className="spacer" />
        <FileTrigger allowsMultiple onSelect={(files) => void importFiles([...(files ?? [])])}>
          <IconButton icon={FolderOpen} label="Open files" />
        </FileTrigger>
        {openName !== undefined && <FileMenu fileName={openName} onRename={rename} />}
      </div>
      {isRenaming && openName !== undefined && (
        <RenameDialog fileName={openName} anchor={toolbar} onClose={() => setRenaming(false)} />
      )}
      <div className="pane-body" data-testid="source-editor">
        <PaneBoundary>{openName === undefined ? <NoFile /> : <SourceEditor fileName={openName} />}</PaneBoundary>
      </div>
    </div>
  );
}

function NoFile(): ReactElement {
  return (
    <EmptyState icon={FileCode2}>
      <p>No file is open. Drop Fortran files here, or start one to paste into.</p>
      <Button variant="outlined" icon={Plus} onPress={addEmptyFile}>
        Start a file
      </Button>
    </EmptyState>
  );
}

import { FileCode2, FileUp, FolderOpen, ListTree, Plus, Puzzle } from 'lucide-react';
import { lazy, useRef, useState, type ReactElement } from 'react';
import { FileTrigger } from 'react-aria-components';
import { Button, IconButton } from '../controls/Button.tsx';
import { EmptyState } from '../controls/EmptyState.tsx';
import { PaneBoundary } from '../controls/PaneBoundary.tsx';
import { SourceEditor } from '../editor/lazy-editors.ts';
import { startPlugin, useOpenPluginName } from '../plugins/plugin-state.ts';
import { addEmptyFile } from '../state/files.ts';
import { useOpenFileName } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { FileMenu } from './FileMenu.tsx';
import { FileTabs } from './FileTabs.tsx';
import { openPicked, pickFolder } from './picking.ts';
import { RenameDialog } from './RenameDialog.tsx';
import './source.css';

const FileList = lazy(() => import('./FileList.tsx'));
const PluginEditor = lazy(() => import('../plugins/PluginEditor.tsx'));
const MOST_TABS = 8;

export function SourcePane(): ReactElement {
  const fileName = useOpenFileName();
  const pluginName = useOpenPluginName();
  const openName = pluginName ?? fileName;
  const hasPlugins = useWorkspace(({ plugins = [] }) => plugins.length > 0);
  const [isRenaming, setRenaming] = useState(false);
  const [isListShown, setListShown] = useState(true);
  const hasMany = useWorkspace(({ files }) => files.length > MOST_TABS);
  const toolbar = useRef<HTMLDivElement>(null);
  const rename = (): void => setRenaming(true);
  return (
    <div className="pane">
      <div className="toolbar with-tabs source-toolbar" ref={toolbar}>
        {(openName !== undefined || hasPlugins) && (
          <FileTabs openName={openName ?? ''} isPartial={hasMany} onRename={rename} />
        )}
        <IconButton icon={Plus} label="New file" onPress={addEmptyFile} />
        <span className="if-roomy">
          <IconButton icon={Puzzle} label="New plugin" onPress={startPlugin} />
        </span>
        <span className="spacer" />
        {hasMany && (
          <IconButton
            icon={ListTree}
            label="List of files"
            aria-expanded={isListShown}
            onPress={() => setListShown(!isListShown)}
          />
        )}
        <FileTrigger allowsMultiple onSelect={(files) => openPicked([...(files ?? [])])}>
          <IconButton icon={FileUp} label="Open files" />
        </FileTrigger>
        <span className="if-roomy">
          <IconButton icon={FolderOpen} label="Open a folder" onPress={pickFolder} />
        </span>
        {openName !== undefined && <FileMenu fileName={openName} onRename={rename} />}
      </div>
      {isRenaming && openName !== undefined && (
        <RenameDialog fileName={openName} anchor={toolbar} onClose={() => setRenaming(false)} />
      )}
      {hasMany && isListShown && (
        <div className="file-list">
          <PaneBoundary>
            <FileList />
          </PaneBoundary>
        </div>
      )}
      <div className="pane-body" data-testid="source-editor">
        <PaneBoundary>
          {pluginName !== undefined && <PluginEditor name={pluginName} />}
          {pluginName === undefined && (fileName === undefined ? <NoFile /> : <SourceEditor fileName={fileName} />)}
        </PaneBoundary>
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

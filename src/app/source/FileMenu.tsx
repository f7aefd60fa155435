import { Check, Download, Ellipsis, FolderOpen, Pencil, Puzzle, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Header, Menu, MenuItem, MenuSection, MenuTrigger, Popover } from 'react-aria-components';
import type { WorkspaceFile } from '../../engine/workspace.ts';
import { encodeSource } from '../../source/encoding.ts';
import { IconButton } from '../controls/Button.tsx';
import { downloadFile } from '../controls/transfer.ts';
import { findPlugin, startPlugin } from '../plugins/plugin-state.ts';
import { closeFile, findFile, getEncoding, updateFile } from '../state/files.ts';
import { findForm } from '../state/source-form.ts';
import { pickFolder } from './picking.ts';

interface FileMenuProps {
  readonly fileName: string;
  readonly onRename: () => void;
}

export function FileMenu(props: FileMenuProps): ReactElement {
  return (
    <MenuTrigger>
      <IconButton icon={Ellipsis} label="File actions" />
      <Popover className="popover" placement="bottom end" offset={4}>
        <FileActions {...props} />
      </Popover>
    </MenuTrigger>
  );
}

function FileActions({ fileName, onRename }: FileMenuProps): ReactElement | null {
  const source = findFile(fileName);
  const file: WorkspaceFile | undefined = source ?? findPlugin(fileName);
  if (!file) return null;
  const forms = [
    { form: undefined, label: `Automatic (${findForm({ ...file, form: undefined })})` },
    { form: 'free', label: 'Free form' },
    { form: 'fixed', label: 'Fixed form' },
  ] as const;
  return (
    <Menu className="menu">
      <MenuSection>
        <MenuItem className="menu-item" textValue="Rename" onAction={onRename}>
          <Pencil aria-hidden /> Rename…
        </MenuItem>
        <MenuItem
          className="menu-item"
          textValue="Download"
          onAction={() => downloadFile(fileName, encodeSource(file.text, getEncoding(fileName)))}
        >
          <Download aria-hidden /> Download
        </MenuItem>
        <MenuItem className="menu-item" textValue="Close" onAction={() => closeFile(fileName)}>
          <X aria-hidden /> Close
        </MenuItem>
      </MenuSection>
      {source && (
        <MenuSection selectionMode="single" selectedKeys={[file.form ?? 'automatic']}>
          <Header className="menu-heading">Source form</Header>
          {forms.map(({ form, label }) => (
            <MenuItem
              key={label}
              id={form ?? 'automatic'}
              className="menu-item"
              textValue={label}
              onAction={() => updateFile(fileName, { form })}
            >
              <Check aria-hidden /> {label}
            </MenuItem>
          ))}
        </MenuSection>
      )}
      <MenuSection>
        <Header className="menu-heading">Workspace</Header>
        <MenuItem className="menu-item" textValue="Open a folder" onAction={pickFolder}>
          <FolderOpen aria-hidden /> Open a folder…
        </MenuItem>
        <MenuItem className="menu-item" textValue="New plugin" onAction={startPlugin}>
          <Puzzle aria-hidden /> New plugin
        </MenuItem>
      </MenuSection>
    </Menu>
  );
}

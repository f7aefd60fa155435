import { ChevronDown } from 'lucide-react';
import type { ReactElement } from 'react';
import { Menu, MenuItem, MenuTrigger, Popover, Text } from 'react-aria-components';
import { IconButton } from '../controls/Button.tsx';
import { downloadFile } from '../controls/transfer.ts';
import { saveWorkspace } from '../share/link.ts';
import { stampWorkspace } from '../share/stamp.ts';
import { useEncodings } from '../state/files.ts';
import { showError, showNotice } from '../state/notices.ts';
import { useRun, type FinishedRun } from '../state/run.ts';
import { useWorkspace } from '../state/workspace.ts';

export function DownloadMenu(): ReactElement {
  return (
    <MenuTrigger>
      <IconButton icon={ChevronDown} label="More downloads" />
      <Popover className="popover" placement="bottom end" offset={4}>
        <Downloads />
      </Popover>
    </MenuTrigger>
  );
}

function Downloads(): ReactElement {
  // A result that lags behind the source would give a patch that does not fit.
  const run = useRun(({ finished, isRunning }) => (isRunning ? undefined : finished));
  const choices = [
    {
      label: 'All files as a zip',
      description: 'After all the steps, changed or not.',
      download: run && (() => downloadResults(run, 'zip').catch(showError)),
    },
    {
      label: 'A patch',
      description: 'What all the steps changed, for git apply.',
      download: run && (() => downloadResults(run, 'patch').catch(showError)),
    },
    {
      label: 'The workspace',
      description: 'Source, steps and settings, to open again.',
      download: () => saveWorkspace(stampWorkspace(useWorkspace.getState())),
    },
  ];
  return (
    <Menu className="menu">
      {choices.map(({ label, description, download }) => (
        <MenuItem
          key={label}
          className="menu-item stacked"
          textValue={label}
          isDisabled={!download}
          onAction={download}
        >
          <Text slot="label">{label}</Text>
          <Text slot="description">{description}</Text>
        </MenuItem>
      ))}
    </Menu>
  );
}

async function downloadResults({ workspace, result }: FinishedRun, kind: 'zip' | 'patch'): Promise<void> {
  const results = { inputs: workspace.files, outputs: result.files, encodings: useEncodings.getState() };
  const { packPatch, packZip } = await import('./pack-results.ts');
  if (kind === 'zip') return downloadFile('refort.zip', packZip(results));
  const patch = packPatch(results);
  if (patch.length > 0) downloadFile('refort.patch', patch);
  else showNotice({ kind: 'info', message: 'The steps changed nothing, so there is no patch.' });
}

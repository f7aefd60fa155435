import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components';
import type { ReportFormat } from '../../lint/reports/formats.ts';
import { describeError } from '../../source/wording.ts';
import { callEngine } from '../../worker/engine-client.ts';
import { IconButton } from '../controls/Button.tsx';
import { downloadFile } from '../controls/transfer.ts';
import { showNotice } from '../state/notices.ts';
import { useWorkspace } from '../state/workspace.ts';
import { pickLintInput } from './lint-run.ts';

interface Report {
  readonly label: string;
  readonly format: ReportFormat;
  readonly fileName: string;
  readonly byFileHash?: boolean;
}

const REPORTS: readonly Report[] = [
  { label: 'Text', format: 'text', fileName: 'lint.txt' },
  { label: 'JUnit XML', format: 'junit', fileName: 'lint.xml' },
  { label: 'SARIF', format: 'sarif', fileName: 'lint.sarif' },
  { label: 'Violations, by line hashes', format: 'violations', fileName: 'violations.yml' },
  { label: 'Violations, by file hash', format: 'violations', fileName: 'violations.yml', byFileHash: true },
];

async function save({ format, fileName, byFileHash }: Report): Promise<void> {
  const workspace = pickLintInput(useWorkspace.getState());
  try {
    downloadFile(fileName, await callEngine('lintReport', [workspace, format, { byFileHash }]));
  } catch (error) {
    showNotice({ kind: 'error', message: `The report could not be made. ${describeError(error)}` });
  }
}

export function ReportMenu(): ReactElement {
  return (
    <MenuTrigger>
      <IconButton icon={Download} label="Download a lint report" />
      <Popover className="popover" placement="bottom end" offset={4}>
        <Menu className="menu">
          {REPORTS.map((report) => (
            <MenuItem key={report.label} className="menu-item" onAction={() => void save(report)}>
              {report.label}
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}

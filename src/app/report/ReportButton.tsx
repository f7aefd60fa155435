import { Bug } from 'lucide-react';
import { useState, type ComponentType, type ReactElement } from 'react';
import { describeError } from '../../source/wording.ts';
import { Button } from '../controls/Button.tsx';
import { showNotice } from '../state/notices.ts';

type ReportDialog = ComponentType<{ onClose: () => void }>;

export function ReportButton(): ReactElement {
  const [Dialog, setDialog] = useState<ReportDialog>();

  async function open(): Promise<void> {
    try {
      const { prepareDialog } = await import('./ReportDialog.tsx');
      const dialog = prepareDialog();
      setDialog(() => dialog);
    } catch (error) {
      showNotice({ kind: 'error', message: `The report could not be opened. ${describeError(error)}` });
    }
  }

  return (
    <>
      <Button icon={Bug} onPress={() => void open()}>
        <span className="wide-label">Report a bug</span>
      </Button>
      {Dialog && <Dialog onClose={() => setDialog(undefined)} />}
    </>
  );
}

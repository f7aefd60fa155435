import { Check, Copy, Download, SquareArrowOutUpRight, X } from 'lucide-react';
import { useId, useMemo, useState, type ReactElement } from 'react';
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { Button, IconButton } from '../controls/Button.tsx';
import { LINK_LIMITS } from '../share/limits.ts';
import { makeLink, saveWorkspace } from '../share/link.ts';
import { stampWorkspace } from '../share/stamp.ts';
import { useRun } from '../state/run.ts';
import { useWorkspace } from '../state/workspace.ts';
import { fitsReport, writeReport } from './markdown.ts';
import { beginReport, cancelTask, openDraft, useReport } from './report-state.ts';
import './report.css';
import { ReportPreview, type PreviewMode } from './ReportPreview.tsx';
import { AnonymiseTask, Remark, ShrinkTask } from './ReportTasks.tsx';
import { SymptomField } from './SymptomField.tsx';

/** Takes up the page's workspace, and gives the dialog that shows it. */
export function prepareDialog(): typeof ReportDialog {
  beginReport();
  return ReportDialog;
}

function ReportDialog({ onClose }: { onClose: () => void }): ReactElement {
  const { draft, expected, task, failure } = useReport();
  const { workspace, symptom, run } = draft;
  const catalogue = useRun((state) => state.catalogue);
  const isPageWorkspace = useWorkspace((current) => current === workspace);
  const [mode, setMode] = useState<PreviewMode>('code');
  const [copied, setCopied] = useState<{ markdown: string; wasRefused: boolean }>();
  const expectedId = useId();

  const stamped = useMemo(() => stampWorkspace(workspace), [workspace]);
  const link = useMemo(() => makeLink(stamped), [stamped]);
  const markdown = useMemo(
    () => (run ? writeReport({ workspace, link, catalogue, result: run.result, symptom, expected }) : ''),
    [workspace, link, catalogue, run, symptom, expected],
  );
  const isBusy = task !== undefined || !run;
  const isCopied = copied?.markdown === markdown && !copied.wasRefused;

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(markdown);
      setCopied({ markdown, wasRefused: false });
    } catch {
      setCopied({ markdown, wasRefused: true });
      setMode('markdown');
    }
  }

  function close(): void {
    cancelTask();
    onClose();
  }

  function open(): void {
    openDraft();
    close();
  }

  return (
    <ModalOverlay className="backdrop report-backdrop" isOpen isDismissable={!task} onOpenChange={close}>
      <Modal className="popover">
        <Dialog className="report-dialog">
          <header>
            <Heading slot="title">Report a bug</Heading>
            <IconButton icon={X} label="Close" onPress={close} />
          </header>
          <div className="report-body">
            <div className="report-form">
              <SymptomField symptom={symptom} choices={run?.choices ?? []} isDisabled={isBusy} />
              <div className="report-field">
                <label htmlFor={expectedId}>What you expected</label>
                <textarea
                  id={expectedId}
                  className="input"
                  rows={3}
                  placeholder="You can also write this later, in the issue."
                  value={expected}
                  onChange={(event) => useReport.setState({ expected: event.target.value })}
                />
              </div>
              <div className="report-field">
                <h3>
                  Make it small and safe <span className="muted">Your own work stays as it is.</span>
                </h3>
                <ShrinkTask />
                <AnonymiseTask />
              </div>
              <div className="report-alerts" role="alert">
                {failure !== undefined && <Remark text={failure} />}
                {copied?.wasRefused && (
                  <Remark text="The browser did not allow copying. Select the Markdown and copy it." />
                )}
                {!task && run && <LengthWarning link={link} markdown={markdown} />}
              </div>
            </div>
            <ReportPreview markdown={markdown} mode={mode} onModeChange={setMode} />
          </div>
          <footer>
            <p className="muted spacer" role="status">
              {isCopied ? 'Copied. Paste it into an issue or a mail.' : 'Nothing is sent from here.'}
            </p>
            {!isPageWorkspace && (
              <Button icon={SquareArrowOutUpRight} isDisabled={isBusy} onPress={open}>
                Open in the editor
              </Button>
            )}
            <Button icon={Download} isDisabled={isBusy} onPress={() => saveWorkspace(stamped)}>
              Save as a file
            </Button>
            <Button variant="primary" icon={isCopied ? Check : Copy} isDisabled={isBusy} onPress={() => void copy()}>
              Copy report
            </Button>
          </footer>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}

function LengthWarning({ link, markdown }: { link: string; markdown: string }): ReactElement | undefined {
  const wayOut = 'Shrink it, or attach the workspace with Save as a file.';
  if (markdown.length > LINK_LIMITS.issue) {
    return (
      <Remark
        text={`At ${markdown.length.toLocaleString('en')} characters, the report is too long for an issue. ${wayOut}`}
      />
    );
  }
  return fitsReport(link) ? undefined : (
    <Remark text={`The link is too long for an issue, and is left out. ${wayOut}`} />
  );
}

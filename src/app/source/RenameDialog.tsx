import { useId, useState, type ReactElement, type RefObject, type SyntheticEvent } from 'react';
import { Dialog, Popover } from 'react-aria-components';
import { Button } from '../controls/Button.tsx';
import { findPlugin } from '../plugins/plugin-state.ts';
import { findFile, renameFile } from '../state/files.ts';

interface RenameDialogProps {
  readonly fileName: string;
  readonly anchor: RefObject<HTMLElement | null>;
  readonly onClose: () => void;
}

export function RenameDialog({ fileName, anchor, onClose }: RenameDialogProps): ReactElement {
  const [draft, setDraft] = useState(fileName);
  const faultId = useId();
  const name = draft.trim();
  const fault = findFault(name, fileName);

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    if (fault) return;
    if (name !== fileName) renameFile(fileName, name);
    onClose();
  }

  return (
    <Popover className="popover" isOpen onOpenChange={onClose} triggerRef={anchor} placement="bottom start" offset={4}>
      <Dialog aria-label={`Rename ${fileName}`}>
        <form className="rename-form" onSubmit={submit}>
          <input
            className="input"
            aria-label="File name"
            aria-invalid={fault !== undefined}
            aria-describedby={faultId}
            autoFocus
            spellCheck={false}
            value={draft}
            onFocus={(event) => event.target.select()}
            onChange={(event) => setDraft(event.target.value)}
          />
          <Button type="submit" variant="primary" isDisabled={fault !== undefined}>
            Rename
          </Button>
          {fault && (
            <p id={faultId} className="field-fault" role="alert">
              {fault}
            </p>
          )}
        </form>
      </Dialog>
    </Popover>
  );
}

function findFault(name: string, oldName: string): string | undefined {
  if (name === '') return 'A file needs a name.';
  return name !== oldName && (findFile(name) ?? findPlugin(name))
    ? `There is already a file named ${name}.`
    : undefined;
}

import { Copy, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { encodePermalink } from '../../engine/permalink.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { Checkbox } from '../controls/Checkbox.tsx';
import { copyText } from '../controls/transfer.ts';
import { stampWorkspace } from '../share/stamp.ts';
import type { Pane } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import './embed.css';
import { EMBEDDABLE_PANES, getPageAddress, USUAL_PANES } from './embedding.ts';

const PANE_LABELS: Record<(typeof EMBEDDABLE_PANES)[number], string> = {
  guide: 'Note or lesson',
  source: 'Source',
  pipeline: 'Pipeline',
  output: 'Output',
  ir: 'IR',
  graph: 'Graph',
  problems: 'Problems',
};

function writeSnippet(address: string): string {
  const source = address.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  return `<iframe title="Refort" width="100%" height="520" style="border: 1px solid #8885" loading="lazy" allow="clipboard-write" src="${source}"></iframe>`;
}

export default function EmbedDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [{ fragment, hasGuide }] = useState(() => {
    const workspace = useWorkspace.getState();
    return {
      fragment: encodePermalink(stampWorkspace(workspace)),
      hasGuide: Boolean(workspace.note) || workspace.lesson !== undefined,
    };
  });
  const [chosen, setChosen] = useState<readonly Pane[]>(USUAL_PANES);
  const [theme, setTheme] = useState('');
  const offered = EMBEDDABLE_PANES.filter((pane) => pane !== 'guide' || hasGuide);
  const panes = offered.filter((pane) => chosen.includes(pane));
  const address = `${getPageAddress()}?embed=${panes.join()}${theme && `&theme=${theme}`}${fragment}`;
  const snippet = panes.length > 0 ? writeSnippet(address) : '';

  function copy(): void {
    void copyText(snippet, 'Copied. Paste the HTML into your page.', 'Select the HTML and copy it yourself.');
  }

  return (
    <ModalOverlay className="backdrop" isOpen isDismissable onOpenChange={onClose}>
      <Modal className="popover">
        <Dialog className="embed-dialog">
          <header>
            <Heading slot="title">Embed this workspace</Heading>
            <IconButton icon={X} label="Close" onPress={onClose} />
          </header>
          <p className="muted">Readers of your page can edit and run it there. Their own saved work is left alone.</p>
          <fieldset>
            <legend>Panes</legend>
            {offered.map((pane) => (
              <Checkbox
                key={pane}
                isChecked={chosen.includes(pane)}
                onChange={(isOn) => setChosen(isOn ? [...chosen, pane] : chosen.filter((one) => one !== pane))}
              >
                {PANE_LABELS[pane]}
              </Checkbox>
            ))}
          </fieldset>
          <label>
            Theme
            <select className="input" value={theme} onChange={(event) => setTheme(event.target.value)}>
              <option value="">The reader’s</option>
              <option value="light">Light</option>
              <option value="dark">Dark</option>
            </select>
          </label>
          <textarea
            className="input mono"
            aria-label="HTML to embed"
            placeholder="Choose at least one pane."
            readOnly
            value={snippet}
            onFocus={(event) => event.target.select()}
          />
          <footer>
            {snippet && (
              <a href={address} target="_blank" rel="noopener">
                Preview
              </a>
            )}
            <Button variant="primary" icon={Copy} isDisabled={!snippet} onPress={copy}>
              Copy HTML
            </Button>
          </footer>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}

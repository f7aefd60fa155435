import { Pencil, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button, IconButton } from '../controls/Button.tsx';
import { isEmbedded } from '../embed/embedding.ts';
import { updateWorkspace, useWorkspace } from '../state/workspace.ts';
import { useNoteView } from './guide-state.ts';
import { Markdown } from './Markdown.tsx';
import './note.css';

const PLACEHOLDER = '# A title\n\nWrite in Markdown. The note travels in the link that Share makes.';

export function NotePane(): ReactElement {
  const note = useWorkspace((workspace) => workspace.note) ?? '';
  const isEdited = useNoteView(({ mode }) => mode === 'edited');
  return (
    <div className="pane note" data-testid="note">
      <div className="toolbar">
        <h2>Note</h2>
        <span className="spacer" />
        {isEdited && (
          <Button variant="outlined" onPress={() => useNoteView.setState({ mode: 'shown' })}>
            Done
          </Button>
        )}
        {!isEdited && !isEmbedded && (
          <>
            <IconButton icon={Pencil} label="Edit the note" onPress={() => useNoteView.setState({ mode: 'edited' })} />
            <IconButton icon={X} label="Hide the note" onPress={() => useNoteView.setState({ mode: 'hidden' })} />
          </>
        )}
      </div>
      {isEdited && (
        <textarea
          className="note-draft mono"
          aria-label="The note, in Markdown"
          placeholder={PLACEHOLDER}
          autoFocus
          value={note}
          onChange={(event) => updateWorkspace({ note: event.target.value || undefined })}
        />
      )}
      <article className="pane-body scrolls guide-text" tabIndex={0} aria-label={isEdited ? 'Preview' : 'Note'}>
        {note ? <Markdown text={note} /> : <p className="muted">This workspace has no note yet.</p>}
      </article>
    </div>
  );
}

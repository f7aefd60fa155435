import { Download, FilePlus2, Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { GridList, GridListItem } from 'react-aria-components';
import { formatCount } from '../../source/wording.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { EmptyState } from '../controls/EmptyState.tsx';
import { EMPTY_WORKSPACE } from '../examples/examples.ts';
import { findLessonEntry } from '../lessons/contents.ts';
import { showError } from '../state/notices.ts';
import { openSavedWork, openWorkspace, useSession } from '../state/session.ts';
import type { SavedWork } from './database.ts';
import './recent.css';
import { downloadWork, listRecentWork, removeWork } from './recent.ts';

const TIME_FORMAT = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const DAY_FORMAT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });

export default function RecentList({ onClose }: { onClose: () => void }): ReactElement {
  const [recent, setRecent] = useState<readonly SavedWork[]>();
  const shownId = useSession(({ id }) => id);
  useEffect(() => void listRecentWork().then(setRecent), []);

  function open(id: string): void {
    onClose();
    if (id !== shownId) void openSavedWork(id);
  }
  function startAfresh(): void {
    onClose();
    openWorkspace(EMPTY_WORKSPACE, 'a new workspace');
  }
  async function remove(work: SavedWork): Promise<void> {
    await removeWork(work, findTitle(work)).catch(showError);
    // Its Undo, or the reason why it stays, lies outside this dialog.
    onClose();
  }

  return (
    <div className="recent">
      {recent?.length === 0 && <EmptyState>Whatever you edit is saved in this browser, and listed here.</EmptyState>}
      {recent && recent.length > 0 && (
        <GridList className="recent-list" aria-label="Saved work" autoFocus="first" onAction={(id) => open(String(id))}>
          {recent.map((work) => (
            <RecentRow key={work.id} work={work} isShown={work.id === shownId} onRemove={() => void remove(work)} />
          ))}
        </GridList>
      )}
      <footer>
        <Button icon={FilePlus2} onPress={startAfresh}>
          New workspace
        </Button>
      </footer>
    </div>
  );
}

interface RecentRowProps {
  readonly work: SavedWork;
  readonly isShown: boolean;
  readonly onRemove: () => void;
}

function RecentRow({ work, isShown, onRemove }: RecentRowProps): ReactElement {
  const title = findTitle(work);
  const facts = [formatTime(work.changedAt), formatCount(work.fileCount, 'file'), formatCount(work.stepCount, 'step')];
  return (
    <GridListItem id={work.id} className="recent-row" textValue={`${title} ${work.preview}`}>
      <div className="recent-text">
        <p className="truncated">
          <strong>{title}</strong> <span className="mono muted">{work.preview}</span>
        </p>
        <p className="truncated muted">{work.changedAt > 0 ? facts.join(' · ') : 'Its record is damaged.'}</p>
      </div>
      {isShown && <span className="badge">Current</span>}
      <IconButton icon={Download} label="Download" onPress={() => void downloadWork(work).catch(showError)} />
      <IconButton icon={Trash2} label="Delete" isDisabled={isShown} onPress={onRemove} />
    </GridListItem>
  );
}

function findTitle({ lesson, fileName }: SavedWork): string {
  return findLessonEntry(lesson)?.title ?? (fileName || 'Untitled');
}

function formatTime(time: number): string {
  const day = DAY_FORMAT.format(time);
  return `${day === DAY_FORMAT.format(Date.now()) ? 'Today' : day}, ${TIME_FORMAT.format(time)}`;
}

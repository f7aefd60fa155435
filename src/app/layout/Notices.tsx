import { CircleAlert, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button, IconButton } from '../controls/Button.tsx';
import { dismissNotice, useNotices, type Notice } from '../state/notices.ts';

const MOST_SHOWN = 3;

/** As a top layer, they are read out and can be pressed while a dialog is open. */
export function Notices(): ReactElement {
  const { notices } = useNotices();
  return (
    <div className="notices" aria-live="polite" data-testid="notices" data-react-aria-top-layer>
      {notices.slice(-MOST_SHOWN).map((notice) => (
        <NoticeCard key={notice.id} notice={notice} />
      ))}
    </div>
  );
}

function NoticeCard({ notice }: { notice: Notice }): ReactElement {
  const { kind, message, action } = notice;
  function act(): void {
    dismissNotice(notice);
    action?.run();
  }
  return (
    <div className={`notice ${kind}`}>
      {kind === 'error' && <CircleAlert aria-hidden />}
      <p role={kind === 'error' ? 'alert' : undefined}>{message}</p>
      {action && (
        <Button variant="outlined" onPress={act}>
          {action.label}
        </Button>
      )}
      <IconButton icon={X} label="Dismiss" onPress={() => dismissNotice(notice)} />
    </div>
  );
}

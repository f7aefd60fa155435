import { ChevronDown, History } from 'lucide-react';
import { lazy, type ReactElement } from 'react';
import { Dialog, DialogTrigger, Popover } from 'react-aria-components';
import { Button } from '../controls/Button.tsx';
import { PaneBoundary } from '../controls/PaneBoundary.tsx';

const RecentList = lazy(() => import('./RecentList.tsx'));

export function RecentMenu(): ReactElement {
  return (
    <DialogTrigger>
      <Button>
        <History className="narrow-only" aria-hidden />
        <span className="wide-label">Recent</span>
        <ChevronDown className="wide-only" aria-hidden />
      </Button>
      <Popover className="popover recent-popover" placement="bottom start" offset={4}>
        <Dialog aria-label="Recent workspaces">
          {({ close }) => (
            <PaneBoundary>
              <RecentList onClose={close} />
            </PaneBoundary>
          )}
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}

import { SlidersHorizontal } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Dialog, DialogTrigger, Popover } from 'react-aria-components';
import { IconButton } from './Button.tsx';
import { placeBeside } from './placement.ts';

interface SettingsButtonProps {
  readonly label: string;
  /** A dot then says that the pane may not show all there is. */
  readonly isChanged: boolean;
  readonly dialogClassName: string;
  readonly children: ReactNode;
}

/** Opens the settings of a pane beside it. */
export function SettingsButton({ label, isChanged, dialogClassName, children }: SettingsButtonProps): ReactElement {
  return (
    <span className="settings-button" data-active={isChanged || undefined}>
      <DialogTrigger>
        <IconButton icon={SlidersHorizontal} label={label} />
        <Popover className="popover" placement={placeBeside('left')} offset={4}>
          <Dialog className={dialogClassName} aria-label={label}>
            {children}
          </Dialog>
        </Popover>
      </DialogTrigger>
    </span>
  );
}

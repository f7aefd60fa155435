import type { LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Button as AriaButton, Tooltip, TooltipTrigger, type ButtonProps } from 'react-aria-components';

type BaseProps = Omit<ButtonProps, 'className' | 'children'>;

interface TextButtonProps extends BaseProps {
  readonly icon?: LucideIcon;
  readonly variant?: 'quiet' | 'outlined' | 'primary';
  readonly children: ReactNode;
}

export function Button({ icon: Icon, variant = 'quiet', children, ...props }: TextButtonProps): ReactElement {
  return (
    <AriaButton {...props} className={`button ${variant}`}>
      {Icon && <Icon aria-hidden />}
      {children}
    </AriaButton>
  );
}

interface IconButtonProps extends BaseProps {
  readonly icon: LucideIcon;
  /** Its accessible name and its tooltip. */
  readonly label: string;
  /** The key that does the same. */
  readonly shortcut?: string;
}

export function IconButton({ icon: Icon, label, shortcut, ...props }: IconButtonProps): ReactElement {
  return (
    <TooltipTrigger delay={600} closeDelay={0}>
      <AriaButton {...props} aria-label={label} className="button quiet icon-only">
        <Icon aria-hidden />
      </AriaButton>
      <Tooltip className="tooltip" placement="bottom" offset={6}>
        {label}
        {shortcut && <kbd className="shortcut">{shortcut}</kbd>}
      </Tooltip>
    </TooltipTrigger>
  );
}

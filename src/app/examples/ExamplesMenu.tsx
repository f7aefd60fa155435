import { ChevronDown } from 'lucide-react';
import type { ReactElement } from 'react';
import { Menu, MenuItem, MenuTrigger, Popover, Text } from 'react-aria-components';
import { Button } from '../controls/Button.tsx';
import { openWorkspace } from '../state/session.ts';
import { EXAMPLES } from './examples.ts';

export function ExamplesMenu(): ReactElement {
  return (
    <MenuTrigger>
      <Button>
        Examples <ChevronDown aria-hidden />
      </Button>
      <Popover className="popover" placement="bottom start" offset={4}>
        <Menu className="menu">
          {EXAMPLES.map(({ title, summary, workspace }) => (
            <MenuItem
              key={title}
              className="menu-item stacked"
              textValue={title}
              onAction={() => openWorkspace(workspace, `“${title}”`)}
            >
              <Text slot="label">{title}</Text>
              <Text slot="description">{summary}</Text>
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}

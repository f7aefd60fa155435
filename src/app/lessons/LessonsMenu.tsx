import { ChevronDown, Code, NotebookPen } from 'lucide-react';
import { lazy, Suspense, useState, type ReactElement } from 'react';
import { Header, Menu, MenuItem, MenuSection, MenuTrigger, Popover } from 'react-aria-components';
import { Button } from '../controls/Button.tsx';
import { openNote } from '../note/guide-state.ts';
import { useWorkspace } from '../state/workspace.ts';

const EmbedDialog = lazy(() => import('../embed/EmbedDialog.tsx'));

export function LessonsMenu(): ReactElement {
  const [isEmbedding, setEmbedding] = useState(false);
  const hasNote = useWorkspace(({ note }) => Boolean(note));
  return (
    <>
      <MenuTrigger>
        <Button>
          Lessons <ChevronDown aria-hidden />
        </Button>
        <Popover className="popover" placement="bottom start" offset={4}>
          <Menu className="menu">
            <MenuSection>
              <Header className="menu-heading">Teach with this workspace</Header>
              <MenuItem className="menu-item" textValue="Note" onAction={openNote}>
                <NotebookPen aria-hidden />
                {hasNote ? 'Show the note' : 'Write a note'}
              </MenuItem>
              <MenuItem className="menu-item" textValue="Embed" onAction={() => setEmbedding(true)}>
                <Code aria-hidden />
                Embed in a page…
              </MenuItem>
            </MenuSection>
          </Menu>
        </Popover>
      </MenuTrigger>
      <Suspense>{isEmbedding && <EmbedDialog onClose={() => setEmbedding(false)} />}</Suspense>
    </>
  );
}

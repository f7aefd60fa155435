import { ChevronDown, CircleCheck, Code, NotebookPen } from 'lucide-react';
import { lazy, useState, type ReactElement } from 'react';
import { Header, Menu, MenuItem, MenuSection, MenuTrigger, Popover, Text } from 'react-aria-components';
import { Button } from '../controls/Button.tsx';
import { OnDemand } from '../controls/OnDemand.tsx';
import { openNote } from '../note/guide-state.ts';
import { useWorkspace } from '../state/workspace.ts';
import { LESSONS } from './contents.ts';
import './lessons-menu.css';
import { goToLesson } from './open-lesson.ts';
import { useProgress } from './progress.ts';

const EmbedDialog = lazy(() => import('../embed/EmbedDialog.tsx'));

export function LessonsMenu(): ReactElement {
  const [isEmbedding, setEmbedding] = useState(false);
  const hasNote = useWorkspace(({ note }) => Boolean(note));
  const current = useWorkspace(({ lesson }) => lesson);
  const { done } = useProgress();
  return (
    <>
      <MenuTrigger>
        <Button>
          Lessons <ChevronDown aria-hidden />
        </Button>
        <Popover className="popover" placement="bottom start" offset={4}>
          <Menu className="menu">
            <MenuSection aria-label="Lessons">
              {LESSONS.map(({ id, title, summary }, index) => (
                <MenuItem
                  key={id}
                  className="menu-item lesson-item"
                  textValue={title}
                  data-current={id === current || undefined}
                  onAction={() => goToLesson(id)}
                >
                  <span className="lesson-number">{done.includes(id) ? <CircleCheck aria-hidden /> : index + 1}</span>
                  <div>
                    <Text slot="label">
                      {title}
                      {done.includes(id) && <span className="visually-hidden"> (done)</span>}
                    </Text>
                    <Text slot="description">{summary}</Text>
                  </div>
                </MenuItem>
              ))}
            </MenuSection>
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
      {isEmbedding && (
        <OnDemand onFailure={() => setEmbedding(false)}>
          <EmbedDialog onClose={() => setEmbedding(false)} />
        </OnDemand>
      )}
    </>
  );
}

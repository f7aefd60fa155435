import type { ReactElement } from 'react';
import { NotePane } from './NotePane.tsx';

export default function GuidePane(): ReactElement {
  return <NotePane />;
}

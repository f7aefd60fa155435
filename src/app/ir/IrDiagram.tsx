import { GitFork } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { printOutlineDot } from '../../print/outline/forms.ts';
import { subtreeOf } from '../../print/outline/outline.ts';
import { findRoots, pathOf } from '../../print/outline/paths.ts';
import { IconButton } from '../controls/Button.tsx';
import { DotView } from '../graph/drawing/DotView.tsx';
import { chooseRow, updateIrOptions, useIrOptions } from './ir-state.ts';
import type { OutlineViewProps } from './IrTree.tsx';

/** More can't be read in a pane. A node says how many it holds that are not drawn. */
const MOST_NODES = 150;

export default function IrDiagram({ outline, chosen }: OutlineViewProps): ReactElement {
  const { root = 0 } = useIrOptions();
  const top = useMemo(() => findRoots(outline, root)[0] ?? 0, [outline, root]);
  const dot = useMemo(() => printOutlineDot(outline, [subtreeOf(outline, top)], MOST_NODES), [outline, top]);
  const highlight = useMemo(() => (chosen === undefined ? undefined : { chosen: `node-${chosen}` }), [chosen]);
  const file = outline.fileNames[0];
  return (
    <DotView
      dot={dot}
      label="IR diagram"
      exportName="ir"
      subject={`${file} ${root}`}
      highlight={highlight}
      onChoose={(id) => id?.startsWith('node-') && chooseRow(outline, Number(id.slice('node-'.length)))}
    >
      <IconButton
        icon={GitFork}
        label="Draw from the chosen node"
        isDisabled={chosen === undefined || chosen === top}
        onPress={() => updateIrOptions({ file, root: pathOf(outline, chosen ?? 0) })}
      />
    </DotView>
  );
}

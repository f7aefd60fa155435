import { Info } from 'lucide-react';
import type { ReactElement } from 'react';
import { Dialog, DialogTrigger, Popover } from 'react-aria-components';
import { NODE_LOOKS } from '../../graph/dot.ts';
import type { GraphNode } from '../../graph/graph.ts';
import { IconButton } from '../controls/Button.tsx';

const BOX = 'M1 2H29V14H1Z';
const ROUNDED = 'M6 2H24a5 5 0 0 1 5 5V9a5 5 0 0 1-5 5H6a5 5 0 0 1-5-5V7a5 5 0 0 1 5-5Z';
const LINE = 'M1 8H22';
const ARROW = `${LINE}V5L29 8L22 11V8`;
const OPEN_ARROW = 'M1 8H21M22 5L29 8L22 11';

interface Sample {
  readonly meaning: string;
  readonly path: string;
  readonly className: string;
}

const sampleKind = (kind: GraphNode['kind'], path: string, meaning: string = kind, look = ''): Sample => ({
  meaning,
  path,
  className: `tone-${NODE_LOOKS[kind].tone} ${look}`,
});

const NODES: readonly Sample[] = [
  sampleKind('program', BOX),
  sampleKind('procedure', ROUNDED),
  sampleKind('module', 'M1 4H29V15H1V1H9V4'),
  sampleKind('type', 'M3 2H29V14H3ZM1 4H6V7H1ZM1 9H6V12H1Z', 'derived type'),
  sampleKind('binding', 'M1 2H23L29 8L23 14H1Z'),
  sampleKind('interface', `${BOX}M1 6L5 2M25 2L29 6M29 10L25 14M5 14L1 10`),
  sampleKind('file', 'M1 2H24L29 7V14H1ZM24 2V7H29'),
  sampleKind('external', ROUNDED, 'external', 'dashed'),
  sampleKind('module', 'M1 4L4 1H29V12L26 15H1ZM1 4H26V15M26 4L29 1', 'folded'),
  sampleKind('procedure', ROUNDED, 'seed or focus', 'bold'),
  { meaning: 'ignored', path: ROUNDED, className: 'tone-grey' },
];

const EDGES: readonly Sample[] = [
  { meaning: 'calls', path: ARROW, className: 'tone-plain solid' },
  { meaning: 'passes as an argument', path: `${LINE}a3 3 0 1 1 6 0a3 3 0 1 1-6 0`, className: 'tone-plain' },
  { meaning: 'leads on to', path: ARROW, className: 'tone-plain' },
  { meaning: 'uses the type', path: OPEN_ARROW, className: 'tone-plain dotted' },
  { meaning: 'imports', path: OPEN_ARROW, className: 'tone-plain dashed' },
  { meaning: 'recursion', path: ARROW, className: 'tone-pink solid bold' },
  { meaning: '+ added by the pipeline', path: ARROW, className: 'tone-green solid bold' },
  { meaning: '− removed by it', path: ARROW, className: 'tone-red solid bold' },
];

export function Legend(): ReactElement {
  return (
    <DialogTrigger>
      <IconButton icon={Info} label="Legend" />
      <Popover className="popover" placement="top end" offset={6}>
        <Dialog className="legend" aria-label="Legend">
          {[NODES, EDGES].map((samples, column) => (
            <ul key={column}>
              {samples.map(({ meaning, path, className }) => (
                <li key={meaning}>
                  <svg width="30" height="16" className={className} aria-hidden>
                    <path d={path} />
                  </svg>
                  {meaning}
                </li>
              ))}
            </ul>
          ))}
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}

import { CircleAlert, Minus, Plus, Scan } from 'lucide-react';
import {
  useEffect,
  useLayoutEffect,
  useRef,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { IconButton } from '../../controls/Button.tsx';
import { EmptyState } from '../../controls/EmptyState.tsx';
import './drawing.css';
import { ExportMenu } from './ExportMenu.tsx';
import { useDrawing } from './use-drawing.ts';
import { Viewport } from './viewport.ts';

/** Elements go by the `id` attributes that the DOT gives them. */
export interface Highlight {
  readonly chosen: string;
  /** If given, all else is dimmed, unless `keepsOthers`. */
  readonly related?: readonly string[];
  readonly keepsOthers?: boolean;
  /** Each new value pans to the chosen element. */
  readonly revealToken?: object;
}

interface DotViewProps {
  readonly dot: string;
  /** Its accessible name. */
  readonly label: string;
  /** Of exported files, without the ending. */
  readonly exportName: string;
  /** A picture of a new subject is fitted, whereas an edit of the same one keeps the user's pan and zoom. */
  readonly subject?: string;
  readonly highlight?: Highlight;
  /** With the id of the node or edge clicked, or none for the background. */
  readonly onChoose?: (id: string | undefined) => void;
  /** More controls, ahead of those for zoom and export. */
  readonly children?: ReactNode;
}

const ZOOM_STEP = 1.4;
const PAN_STEP = 60;

const KEYS: Readonly<Record<string, (viewport: Viewport) => void>> = {
  '+': (viewport) => viewport.zoomBy(ZOOM_STEP),
  '=': (viewport) => viewport.zoomBy(ZOOM_STEP),
  '-': (viewport) => viewport.zoomBy(1 / ZOOM_STEP),
  '0': (viewport) => viewport.fit(),
  ArrowLeft: (viewport) => viewport.panBy(PAN_STEP, 0),
  ArrowRight: (viewport) => viewport.panBy(-PAN_STEP, 0),
  ArrowUp: (viewport) => viewport.panBy(0, PAN_STEP),
  ArrowDown: (viewport) => viewport.panBy(0, -PAN_STEP),
};

/** Draws any DOT text, with pan, zoom, fit and export. A `class` of `tone-…` makes an element follow the theme. */
export function DotView({
  dot,
  label,
  exportName,
  subject,
  highlight,
  onChoose,
  children,
}: DotViewProps): ReactElement {
  const { drawing, error } = useDrawing(dot);
  const current = drawing?.dot === dot ? drawing : undefined;
  const frame = useRef<HTMLDivElement>(null);
  const viewport = useRef<Viewport>(undefined);
  const shown = useRef<{ element?: SVGSVGElement; subject?: string; revealToken?: object }>({});

  useLayoutEffect(() => {
    const created = frame.current ? new Viewport(frame.current) : undefined;
    viewport.current = created;
    return () => created?.dispose();
  }, []);

  useLayoutEffect(() => {
    if (!current || shown.current.element === current.element) return;
    viewport.current?.show(current.element, shown.current.subject !== subject);
    shown.current = { ...shown.current, element: current.element, subject };
  }, [current, subject]);

  useEffect(() => {
    const svg = current?.element;
    const chosen = svg && highlight && svg.getElementById(highlight.chosen);
    if (!svg || !chosen) return undefined;
    if (highlight.revealToken && highlight.revealToken !== shown.current.revealToken) viewport.current?.reveal(chosen);
    shown.current.revealToken = highlight.revealToken;
    return markElements(svg, highlight);
  }, [current, highlight]);

  function choose({ target }: MouseEvent): void {
    // The ids of an older picture would mean other nodes.
    if (current) onChoose?.((target as Element).closest('.node, .edge')?.id);
  }

  function handleKey(event: KeyboardEvent): void {
    if (event.key === 'Escape') onChoose?.(undefined);
    const act = KEYS[event.key];
    if (!act || !viewport.current || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act(viewport.current);
  }

  const isBusy = !current && error === undefined;
  return (
    <div className="drawing" data-state={current ? 'ready' : isBusy ? 'running' : 'error'}>
      <div
        ref={frame}
        className="drawing-frame"
        role="group"
        aria-label={label}
        aria-busy={isBusy}
        tabIndex={0}
        onClick={choose}
        onKeyDown={handleKey}
      />
      {error !== undefined && (
        <EmptyState icon={CircleAlert}>
          <p role="alert">{error}</p>
        </EmptyState>
      )}
      {isBusy && <p className="drawing-status">Laying out…</p>}
      <div className="drawing-controls">
        {children}
        <IconButton icon={Minus} label="Zoom out" onPress={() => viewport.current?.zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon={Plus} label="Zoom in" onPress={() => viewport.current?.zoomBy(ZOOM_STEP)} />
        <IconButton icon={Scan} label="Fit" onPress={() => viewport.current?.fit()} />
        <ExportMenu name={exportName} dot={dot} svg={current?.svg} />
      </div>
    </div>
  );
}

/** Gives the way to undo it. */
function markElements(svg: SVGSVGElement, { chosen, related, keepsOthers }: Highlight): () => void {
  const ids = new Set([chosen, ...(related ?? [])]);
  const elements = [...svg.querySelectorAll('.node, .edge')].filter(({ id }) => ids.has(id));
  for (const element of elements) element.classList.add(element.id === chosen ? 'chosen' : 'related');
  svg.classList.toggle('dimmed', related !== undefined && !keepsOthers);
  return () => {
    for (const element of elements) element.classList.remove('chosen', 'related');
    svg.classList.remove('dimmed');
  };
}

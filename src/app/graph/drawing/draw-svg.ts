import { graphviz } from 'd3-graphviz';

/** d3-graphviz builds a model of every element, which past this much SVG would freeze the page for a second. */
const LONGEST_SVG_FOR_D3 = 200_000;

type LayoutCallback = (this: unknown, result: { type: 'done'; svg: string }) => void;

/** The elements for a DOT text that the worker has laid out as `svg`. */
export async function drawSvg(dot: string, svg: string): Promise<SVGSVGElement> {
  const holder = document.createElement('div');
  if (svg.length <= LONGEST_SVG_FOR_D3) await drawWithD3(holder, dot, svg);
  else holder.append(new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement);
  const drawing = holder.querySelector('svg');
  if (!drawing) throw new Error('Graphviz gave no picture.');
  return drawing;
}

function drawWithD3(holder: HTMLElement, dot: string, svg: string): Promise<void> {
  const options = {
    useWorker: false,
    zoom: false,
    fade: false,
    tweenPaths: false,
    tweenShapes: false,
    growEnteringEdges: false,
  };
  // Its own worker mode can't run under the page's security policy. `layout` is internal, so its version is pinned.
  const renderer = Object.assign(graphviz(holder, { ...options, keyMode: 'index' }), {
    layout(_dot: string, _engine: string, _options: unknown, finish: LayoutCallback): void {
      finish.call(renderer, { type: 'done', svg });
    },
  });
  return new Promise((resolve) => renderer.renderDot(dot, () => resolve()));
}

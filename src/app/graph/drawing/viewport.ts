import { select, type Selection } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent, type ZoomTransform } from 'd3-zoom';

const SCALES = { least: 0.005, most: 6, fitted: 1.2, readable: 0.9 };
const MARGIN = 10;

/** Pans and zooms the Graphviz picture in an element. Until the user moves it, it is kept fitted. */
export class Viewport {
  readonly #frame: HTMLElement;
  readonly #selection: Selection<HTMLElement, unknown, null, undefined>;
  readonly #zoom = zoom<HTMLElement, unknown>().scaleExtent([SCALES.least, SCALES.most]).clickDistance(4);
  readonly #observer = new ResizeObserver(() => this.#isFitted && this.fit());
  #picture: { layer: Element; offset: string; width: number; height: number } | undefined;
  #isFitted = true;

  constructor(frame: HTMLElement) {
    this.#frame = frame;
    this.#selection = select(frame);
    this.#zoom.on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
      if (sourceEvent) this.#isFitted = false;
      this.#apply(transform);
    });
    this.#selection.call(this.#zoom).on('dblclick.zoom', null);
    this.#observer.observe(frame);
  }

  dispose(): void {
    this.#observer.disconnect();
    this.#selection.on('.zoom', null);
  }

  show(svg: SVGSVGElement, refits: boolean): void {
    const layer = svg.querySelector('g') ?? svg;
    const { width, height } = svg.viewBox.baseVal;
    this.#picture = { layer, offset: layer.getAttribute('transform') ?? '', width, height };
    for (const attribute of ['viewBox', 'width', 'height']) svg.removeAttribute(attribute);
    // It would show the graph's name as a tooltip everywhere.
    layer.querySelector(':scope > title')?.remove();
    this.#frame.replaceChildren(svg);
    if (refits || this.#isFitted) this.fit();
    else this.#apply(zoomTransform(this.#frame));
  }

  fit(): void {
    this.#isFitted = true;
    if (!this.#picture) return;
    const { width, height } = this.#picture;
    const { clientWidth, clientHeight } = this.#frame;
    const scale = Math.min(SCALES.fitted, (clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height);
    this.#centre(width / 2, height / 2, Math.max(SCALES.least, scale));
  }

  zoomBy(factor: number): void {
    this.#isFitted = false;
    this.#zoom.scaleBy(this.#selection, factor);
  }

  /** In pixels of the screen. */
  panBy(x: number, y: number): void {
    this.#isFitted = false;
    const { k } = zoomTransform(this.#frame);
    this.#zoom.translateBy(this.#selection, x / k, y / k);
  }

  /** Brings an element to the middle at a readable size, unless it can be read where it is. */
  reveal(element: Element): void {
    const transform = zoomTransform(this.#frame);
    const frame = this.#frame.getBoundingClientRect();
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const isInside = left >= frame.left && right <= frame.right && top >= frame.top && bottom <= frame.bottom;
    if (isInside && transform.k >= SCALES.readable * 0.75) return;
    const [x, y] = transform.invert([(left + right) / 2 - frame.left, (top + bottom) / 2 - frame.top]);
    this.#isFitted = false;
    this.#centre(x, y, Math.max(transform.k, SCALES.readable));
  }

  #centre(x: number, y: number, scale: number): void {
    const middle = zoomIdentity.translate(this.#frame.clientWidth / 2, this.#frame.clientHeight / 2);
    this.#zoom.transform(this.#selection, middle.scale(scale).translate(-x, -y));
  }

  #apply(transform: ZoomTransform): void {
    this.#picture?.layer.setAttribute('transform', `${transform.toString()} ${this.#picture.offset}`);
  }
}

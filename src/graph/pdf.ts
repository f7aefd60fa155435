// Replays Graphviz's drawing operations on a PDF page. Both measure in points, upwards from the bottom left.
import * as pdf from '@cantoo/pdf-lib';

type Point = readonly [x: number, y: number];

/** The operations of Graphviz's `xdot` that our graphs give rise to. Capitals fill their shapes. */
type Operation =
  | { readonly op: 'c' | 'C'; readonly color: string }
  | { readonly op: 'S'; readonly style: string }
  | { readonly op: 'p' | 'P' | 'L' | 'b' | 'B'; readonly points: readonly Point[] }
  | { readonly op: 'e' | 'E'; readonly rect: readonly [x: number, y: number, xRadius: number, yRadius: number] }
  | { readonly op: 'F'; readonly size: number }
  | {
      readonly op: 'T';
      readonly pt: Point;
      readonly align: 'l' | 'c' | 'r';
      readonly width: number;
      readonly text: string;
    };

const LAYERS = ['_draw_', '_hdraw_', '_tdraw_', '_ldraw_'] as const;
type Drawn = Partial<Record<(typeof LAYERS)[number], readonly Operation[]>>;

interface Layout {
  readonly bb?: string;
  /** Clusters, then nodes. */
  readonly objects?: readonly Drawn[];
  readonly edges?: readonly Drawn[];
}

const MARGIN = 12;
/** The largest page that readers must support. */
const LONGEST_SIDE = 14_400;
const DASHES: Readonly<Record<string, number[]>> = { dashed: [5, 2], dotted: [1, 3], solid: [] };

/** From a layout in Graphviz's `json` format. */
export async function drawPdf(json: string): Promise<Uint8Array> {
  const { bb = '0,0,0,0', objects = [], edges = [] } = JSON.parse(json) as Layout;
  const [left = 0, bottom = 0, right = 0, top = 0] = bb.split(',').map(Number);
  const [width, height] = [right - left + 2 * MARGIN, top - bottom + 2 * MARGIN];
  const scale = Math.min(1, LONGEST_SIDE / Math.max(width, height));
  // Without dates, one graph always gives the same bytes.
  const file = await pdf.PDFDocument.create({ updateMetadata: false });
  const page = file.addPage([width * scale, height * scale]);
  const font = await file.embedFont(pdf.StandardFonts.Helvetica);
  const pen = new Pen(page, font);
  page.pushOperators(pdf.scale(scale, scale), pdf.translate(MARGIN - left, MARGIN - bottom));
  for (const part of [...objects, ...edges]) for (const layer of LAYERS) pen.draw(part[layer] ?? []);
  return file.save();
}

function readColour(hex: string): pdf.RGB {
  const channel = (at: number): number => parseInt(hex.slice(at, at + 2), 16) / 255;
  return pdf.rgb(channel(1), channel(3), channel(5));
}

class Pen {
  readonly #page: pdf.PDFPage;
  readonly #font: pdf.PDFFont;
  readonly #fontKey: pdf.PDFName;
  readonly #characters: ReadonlySet<number>;
  #colour = readColour('#000000');
  #fontSize = 11;

  constructor(page: pdf.PDFPage, font: pdf.PDFFont) {
    this.#page = page;
    this.#font = font;
    this.#fontKey = page.node.newFontDictionary(font.name, font.ref);
    this.#characters = new Set(font.getCharacterSet());
  }

  draw(operations: readonly Operation[]): void {
    if (operations.length === 0) return;
    const operators = operations.flatMap((operation) => this.#translate(operation));
    for (const operator of [pdf.pushGraphicsState(), ...operators, pdf.popGraphicsState()])
      this.#page.pushOperators(operator);
  }

  #translate(operation: Operation): pdf.PDFOperator[] {
    switch (operation.op) {
      case 'c':
        this.#colour = readColour(operation.color);
        return [pdf.setStrokingColor(this.#colour)];
      case 'C':
        return [pdf.setFillingColor(readColour(operation.color))];
      case 'S':
        return translateStyle(operation.style);
      case 'F':
        this.#fontSize = operation.size;
        return [];
      case 'T':
        return this.#write(operation);
      case 'e':
      case 'E': {
        const [x, y, xScale, yScale] = operation.rect;
        return [...traceCurve(listEllipsePoints(x, y, xScale, yScale)), paint(operation.op)];
      }
      case 'b':
      case 'B':
        return [...traceCurve(operation.points), paint(operation.op)];
      case 'p':
      case 'P':
      case 'L': {
        const path = operation.points.map((point, index) => (index === 0 ? pdf.moveTo : pdf.lineTo)(...point));
        return operation.op === 'L' ? [...path, pdf.stroke()] : [...path, pdf.closePath(), paint(operation.op)];
      }
      default:
        return [];
    }
  }

  #write({ pt: [x, y], align, width: room, text }: Extract<Operation, { op: 'T' }>): pdf.PDFOperator[] {
    const shown = [...text].map((character) => this.#spell(character)).join('');
    const natural = this.#font.widthOfTextAtSize(shown, this.#fontSize);
    // Spelled-out characters take more room than the layout left.
    const fit = shown.length > text.length ? Math.min(1, room / natural) : 1;
    return pdf.drawText(this.#font.encodeText(shown), {
      x: x - natural * fit * { l: 0, c: 0.5, r: 1 }[align],
      y,
      size: this.#fontSize * fit,
      font: this.#fontKey,
      color: this.#colour,
      rotate: pdf.degrees(0),
      xSkew: pdf.degrees(0),
      ySkew: pdf.degrees(0),
    });
  }

  /** The standard fonts hold only Western European letters. */
  #spell(character: string): string {
    const code = character.codePointAt(0) ?? 0;
    if (character === '−') return '–';
    return this.#characters.has(code) ? character : `\\u${code.toString(16).padStart(4, '0')}`;
  }
}

const paint = (op: string): pdf.PDFOperator => (op === op.toUpperCase() ? pdf.fillAndStroke() : pdf.stroke());

function translateStyle(style: string): pdf.PDFOperator[] {
  const width = /^setlinewidth\((.*)\)/.exec(style)?.[1];
  if (width !== undefined) return [pdf.setLineWidth(Number(width))];
  const dashes = DASHES[style];
  return dashes ? [pdf.setDashPattern(dashes, 0)] : [];
}

/** A start, then three points for each cubic Bézier piece. */
function traceCurve(points: readonly Point[]): pdf.PDFOperator[] {
  return points.flatMap((end, index) => {
    const [first, second] = [points[index - 2], points[index - 1]];
    if (index === 0) return [pdf.moveTo(...end)];
    return index % 3 === 0 && first && second ? [pdf.appendBezierCurve(...first, ...second, ...end)] : [];
  });
}

/** Two halves, which is close enough for the small circles of arrowheads. */
function listEllipsePoints(x: number, y: number, xRadius: number, yRadius: number): Point[] {
  const [left, right, reach] = [x - xRadius, x + xRadius, (4 / 3) * yRadius];
  return [
    [left, y],
    [left, y + reach],
    [right, y + reach],
    [right, y],
    [right, y - reach],
    [left, y - reach],
    [left, y],
  ];
}

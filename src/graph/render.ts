// Graphviz and the PDF writer are large, so this file is imported only on demand.
import { Graphviz } from '@hpcc-js/wasm-graphviz';

async function layOut(dot: string, format: 'svg' | 'json'): Promise<string> {
  const graphviz = await Graphviz.load();
  try {
    return graphviz.layout(dot, format, 'dot');
  } catch (error) {
    // After a failure its memory can't be trusted.
    Graphviz.unload();
    const cause = error instanceof Error ? error.message.trim() : String(error);
    throw new Error(`Graphviz could not lay the graph out: ${cause}`, { cause: error });
  }
}

export const layOutAsSvg = (dot: string): Promise<string> => layOut(dot, 'svg');

export async function layOutAsPdf(dot: string): Promise<Uint8Array> {
  const { drawPdf } = await import('./pdf.ts');
  return drawPdf(await layOut(dot, 'json'));
}

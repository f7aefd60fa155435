import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { choosePngScale } from '../../graph/png-scale.ts';

const readFromPackage = (path: string): Promise<Buffer> => readFile(createRequire(import.meta.url).resolve(path));

/** With a font of its own that has Helvetica's widths, so that it looks the same on a machine without fonts. */
export async function drawPng(svg: string): Promise<Uint8Array> {
  await initWasm(readFromPackage('@resvg/resvg-wasm/index_bg.wasm'));
  const fontBuffers = [await readFromPackage('@fontsource/arimo/files/arimo-latin-400-normal.woff2')];
  const { width, height } = new Resvg(svg);
  const fitTo = { mode: 'zoom', value: choosePngScale(width, height) } as const;
  return new Resvg(svg, { fitTo, font: { fontBuffers } }).render().asPng();
}

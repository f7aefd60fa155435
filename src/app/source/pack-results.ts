import { Zip, ZipDeflate } from 'fflate';
import type { OutputFile } from '../../engine/results.ts';
import { createPatch, type PatchSide } from '../../print/unified-diff.ts';
import { encodeSource, type SourceEncoding } from '../../source/encoding.ts';
import { isSafeName, makeSafeNames } from '../../source/safe-names.ts';

export interface Results {
  readonly inputs: readonly OutputFile[];
  /** The inputs' counterparts in their order, then any new files. */
  readonly outputs: readonly OutputFile[];
  readonly encodings: ReadonlyMap<string, SourceEncoding>;
}

export function packZip(results: Results): Blob {
  const pieces: BlobPart[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(new Uint8Array(piece));
  });
  const names = makeSafeNames(results.outputs.map(({ name }) => name));
  for (const [index, { name, text }] of results.outputs.entries()) {
    const entry = new ZipDeflate(names[index] ?? name);
    zip.add(entry);
    entry.push(encodeSource(text, findEncoding(results, index)), true);
  }
  zip.end();
  return new Blob(pieces);
}

/** From the inputs to the outputs. Empty where nothing changed. */
export function packPatch(results: Results): Uint8Array {
  const changes = results.outputs.flatMap((output, index) => {
    const input = results.inputs[index];
    if (input?.text === output.text && input.name === output.name) return [];
    const encoding = findEncoding(results, index);
    return { before: input && describeSide(input, encoding), after: describeSide(output, encoding) };
  });
  return createPatch(changes);
}

function findEncoding({ inputs, encodings }: Results, index: number): SourceEncoding {
  return encodings.get(inputs[index]?.name ?? '') ?? 'utf-8';
}

function describeSide({ name, text }: OutputFile, encoding: SourceEncoding): PatchSide {
  if (!isSafeName(name))
    throw new Error(`A patch cannot change “${name}”, which is not below its folder. Rename the file.`);
  return { path: name.replace(/^(?:\.\/)+/, ''), bytes: encodeSource(text, encoding) };
}

import { BYTE_ORDER_MARK } from './source-text.ts';

export type SourceEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin-1' | 'windows-1252';

export interface DecodedSource {
  /** A byte-order mark stays, as U+FEFF, and line ends stay as they are. */
  readonly text: string;
  readonly encoding: SourceEncoding;
}

/**
 * Bytes 0x80 to 0x9F in Windows-1252, which is Latin-1 everywhere else. The five unassigned bytes stand for themselves.
 * TextDecoder won't do: some releases of Node read this range as Latin-1.
 */
const WINDOWS_CHARACTERS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const FIRST_WINDOWS_BYTE = 0x80;
const UTF8_MARK = [0xef, 0xbb, 0xbf];
const SAMPLE_BYTES = 4096;

/** Tells the encoding from the bytes. Whatever they are, `encodeSource` gives them back exactly. */
export function decodeSource(bytes: Uint8Array): DecodedSource {
  const wideEncoding = detectUtf16(bytes);
  if (wideEncoding) return { text: decodeUtf16(bytes, wideEncoding === 'utf-16le'), encoding: wideEncoding };
  try {
    return { text: new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes), encoding: 'utf-8' };
  } catch {
    return decodeSingleBytes(bytes);
  }
}

/** Text that a one-byte encoding can't hold is written as UTF-8, so that no character is lost. */
export function encodeSource(text: string, encoding: SourceEncoding): Uint8Array<ArrayBuffer> {
  switch (encoding) {
    case 'utf-8':
      return new TextEncoder().encode(text);
    case 'utf-16le':
    case 'utf-16be':
      return encodeUtf16(text, encoding === 'utf-16le');
    case 'latin-1':
    case 'windows-1252':
      return encodeSingleBytes(text) ?? encodeSource(text, 'utf-8');
  }
}

function detectUtf16(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes.length % 2 === 1) return undefined;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';

  // Fortran is mostly ASCII, whose high byte is zero. Comments in other scripts may take up most of the rest.
  const end = Math.min(bytes.length, SAMPLE_BYTES);
  let zerosFirst = 0;
  let zerosSecond = 0;
  for (let at = 0; at < end; at += 2) {
    if (bytes[at] === 0) zerosFirst++;
    if (bytes[at + 1] === 0) zerosSecond++;
  }
  const lead = end / 8;
  if (zerosSecond - zerosFirst > lead) return 'utf-16le';
  if (zerosFirst - zerosSecond > lead) return 'utf-16be';
  return undefined;
}

/** By hand, because TextDecoder replaces unpaired surrogates. */
function decodeUtf16(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const units = new Uint16Array(bytes.length / 2);
  for (let at = 0; at < units.length; at++) units[at] = view.getUint16(2 * at, littleEndian);
  return joinCodeUnits(units);
}

function encodeUtf16(text: string, littleEndian: boolean): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(2 * text.length);
  const view = new DataView(bytes.buffer);
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), littleEndian);
  return bytes;
}

/** A UTF-8 mark may stand before such bytes, where two editors have had the file. It is still a mark. */
function decodeSingleBytes(bytes: Uint8Array): DecodedSource {
  const isMarked = UTF8_MARK.every((byte, at) => bytes[at] === byte);
  const latin = isMarked ? BYTE_ORDER_MARK + joinCodeUnits(bytes.subarray(UTF8_MARK.length)) : joinCodeUnits(bytes);
  const text = latin.replace(/[\x80-\x9f]/g, (control) => {
    return WINDOWS_CHARACTERS.charAt(control.charCodeAt(0) - FIRST_WINDOWS_BYTE);
  });
  return { text, encoding: text === latin ? 'latin-1' : 'windows-1252' };
}

function encodeSingleBytes(text: string): Uint8Array<ArrayBuffer> | undefined {
  const characters = text.startsWith(BYTE_ORDER_MARK) ? String.fromCharCode(...UTF8_MARK) + text.slice(1) : text;
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < characters.length; at++) {
    const code = characters.charCodeAt(at);
    if (code <= 0xff) {
      bytes[at] = code;
      continue;
    }
    const place = WINDOWS_CHARACTERS.indexOf(characters.charAt(at));
    if (place < 0) return undefined;
    bytes[at] = FIRST_WINDOWS_BYTE + place;
  }
  return bytes;
}

/** In pieces, since a call takes only so many arguments. */
function joinCodeUnits(units: Uint8Array | Uint16Array): string {
  const pieceLength = 8192;
  const pieces: string[] = [];
  for (let at = 0; at < units.length; at += pieceLength) {
    pieces.push(String.fromCharCode(...units.subarray(at, at + pieceLength)));
  }
  return pieces.join('');
}

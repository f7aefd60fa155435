import { deflateSync, FlateErrorCode, Inflate, strFromU8, strToU8 } from 'fflate';
import { LIMITS } from '../source/limits.ts';
import { formatMegabytes } from '../source/wording.ts';
import { parseWorkspace, WorkspaceError, type Workspace } from './workspace.ts';

const LINK_VERSION = 1;
const FRAGMENT = /^v(\d+)\.(.*)$/s;
/** Deflate packs at most about 1,000 to 1, so a piece overshoots the limit by 8 MB at worst. */
const PIECE_BYTES = 8192;

const CUT_OFF = 'This link is cut off: its end is missing. Copy the whole link, or ask for the saved workspace.';
const DAMAGED = 'This link is damaged and cannot be read. Copy it again, or ask for the saved workspace.';

/** The fragment of a link to this workspace, from the `#` on. */
export function encodePermalink(workspace: Workspace): string {
  const json = JSON.stringify({ ...workspace, version: workspace.version ?? LINK_VERSION });
  const base64 = btoa(strFromU8(deflateSync(strToU8(json), { level: 9 }), true));
  return `#v${LINK_VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** Reads a whole link or its fragment. Throws a `WorkspaceError` that says what is wrong with it. */
export function decodePermalink(linkOrFragment: string, maxBytes: number = LIMITS.pageWorkspaceSize): Workspace {
  const [, version, payload = ''] = FRAGMENT.exec(findFragment(linkOrFragment)) ?? [];
  if (version === undefined) {
    throw new WorkspaceError(`This is not a Refort link: the part after "#" should start with "v${LINK_VERSION}.".`);
  }
  if (Number(version) > LINK_VERSION) {
    throw new WorkspaceError(
      `This link has format version ${version}, from a later version of Refort. This one reads version ${LINK_VERSION}.`,
    );
  }
  return parseWorkspace(parseJson(inflateAtMost(decodeBase64(payload), maxBytes)));
}

/** Whether the text is meant as a permalink, of any version, sound or not. */
export const isPermalink = (linkOrFragment: string): boolean =>
  linkOrFragment.includes('#') && FRAGMENT.test(findFragment(linkOrFragment));

const findFragment = (link: string): string => link.slice(link.indexOf('#') + 1).trim();

function decodeBase64(payload: string): Uint8Array {
  // Mail wraps long links, and prose puts punctuation after them.
  const digits = /^([\w-]*)(?:[=.,;:!?)\]>"']|%3D)*$/.exec(payload.replace(/\s|%20|%0A|%0D/gi, ''))?.[1];
  if (digits === undefined) throw new WorkspaceError(payload.endsWith('…') ? CUT_OFF : DAMAGED);
  if (digits.length === 0 || digits.length % 4 === 1) throw new WorkspaceError(CUT_OFF);
  return strToU8(atob(digits.replaceAll('-', '+').replaceAll('_', '/')), true);
}

function inflateAtMost(deflated: Uint8Array, maxBytes: number): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  try {
    for (let at = 0; at < deflated.length && size <= maxBytes; at += PIECE_BYTES) {
      inflater.push(deflated.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= deflated.length);
    }
  } catch (error) {
    const isCutOff = (error as { code?: unknown }).code === FlateErrorCode.UnexpectedEOF;
    throw new WorkspaceError(isCutOff ? CUT_OFF : DAMAGED, { cause: error });
  }
  if (size > maxBytes) {
    throw new WorkspaceError(`This link holds more than ${formatMegabytes(maxBytes)}, the limit for a workspace.`);
  }
  return pieces;
}

function parseJson(pieces: readonly Uint8Array[]): unknown {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    return JSON.parse(pieces.map((piece) => decoder.decode(piece, { stream: true })).join(''));
  } catch (error) {
    throw new WorkspaceError(DAMAGED, { cause: error });
  }
}

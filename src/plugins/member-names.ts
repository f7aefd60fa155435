import { HANDLE_CLASSES } from './handles/open-tree.ts';
import { SymbolView } from './handles/symbol-handle.ts';
import { membersOf } from './sandbox/bridge.ts';

/** The members that some handle has. */
export const MEMBER_NAMES: ReadonlySet<string> = new Set(
  [...Object.values(HANDLE_CLASSES), SymbolView].flatMap(({ prototype }) => Object.values(membersOf(prototype)).flat()),
);

// The hashes by which Loki's violations files know a file and a line.
import { md5 } from '@noble/hashes/legacy.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';

export const hashText = (text: string): string => bytesToHex(md5(utf8ToBytes(text)));

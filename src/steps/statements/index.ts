import type { Step } from '../step.ts';
import { resolveAssociates } from './resolve-associates/resolve-associates.ts';

export const STATEMENT_STEPS: readonly Step[] = [resolveAssociates];

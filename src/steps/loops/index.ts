import type { Step } from '../step.ts';
import { hoistInvariants } from './hoist-invariants/hoist-invariants.ts';
import { loopFission } from './loop-fission/loop-fission.ts';
import { loopFusion } from './loop-fusion/loop-fusion.ts';
import { loopInterchange } from './loop-interchange.ts';
import { loopTile } from './loop-tile.ts';
import { loopUnroll } from './loop-unroll/loop-unroll.ts';
import { parallelise } from './parallelise/parallelise.ts';
import { singleColumn } from './single-column/single-column.ts';

export const LOOP_STEPS: readonly Step[] = [
  loopInterchange,
  loopFusion,
  loopFission,
  loopUnroll,
  loopTile,
  hoistInvariants,
  parallelise,
  singleColumn,
];

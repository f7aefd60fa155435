import type { ActionStatement } from './actions.ts';
import type { Branch, Construct, Program, SourceFile } from './constructs.ts';
import type { Expression, Identifier, LoopControl, Text } from './expressions.ts';
import type { Divider, End, Entry, Heading } from './headings.ts';
import type { Part } from './parts.ts';
import type { SpecificationStatement } from './specifications.ts';
import type { Macro, Trivia, Unparsed } from './trivia.ts';

export type * from './actions.ts';
export type * from './constructs.ts';
export type * from './expressions.ts';
export type * from './headings.ts';
export type * from './origin.ts';
export type * from './parts.ts';
export type * from './specifications.ts';
export type * from './trivia.ts';

export type Statement = SpecificationStatement | ActionStatement | Heading | Divider | End | Entry | Macro | Unparsed;

/** What the printer puts on lines of its own. */
export type Line = Statement | Trivia;

/** What a list of statements holds. */
export type Item = Line | Construct;

export type Node = Item | Branch | SourceFile | Program | Expression | Part | Identifier | LoopControl | Text;

export type Kind = Node['kind'];
export type NodeOf<K extends Kind> = Extract<Node, { kind: K }>;

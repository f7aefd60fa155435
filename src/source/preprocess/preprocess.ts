import type { Position } from '../diagnostic.ts';
import { conditionalRole } from '../hash-lines.ts';
import { LIMITS } from '../limits.ts';
import { byteOrderMarkOf, findLineStarts, type SourceForm } from '../source-text.ts';
import { formatMegabytes } from '../wording.ts';
import { Branches } from './branches.ts';
import { evaluateCondition } from './condition.ts';
import { Cursor, Refusal, type NamedText } from './cursor.ts';
import { expandLine, expandOperand, type ExpansionHost } from './expand.ts';
import { parseIncludeLine } from './include-line.ts';
import { isSameDefinition, MACRO_NAME, parseDefinition } from './macros.ts';
import { Output, type Preprocessed } from './output.ts';
import { createPredefinedMacros, type MacroTable } from './predefined.ts';

export interface PreprocessOptions {
  /** A key may have parameters, as in `MAX(a,b)`. */
  readonly defines: Readonly<Record<string, string>>;
  findInclude(path: string, from: string): NamedText | undefined;
  readonly form: SourceForm;
}

interface Directive {
  readonly keyword: string;
  /** With a `\n` for each comment. */
  readonly operand: string;
  /** The whole directive on one line. */
  readonly line: string;
  readonly lineEnd: string;
  readonly position: Position;
  readonly cursor: Cursor;
}

/** What an include counts for beyond its text, so that a flood of empty files meets the limit soon too. */
const INCLUDE_CHARGE = 400;

/**
 * Runs the C preprocessor in traditional mode, as `gfortran -cpp` does, and puts in the files of INCLUDE lines.
 * Past a limit, or a comment or call that never ends, the file comes back as it was, with one error.
 */
export function preprocess(file: NamedText, options: PreprocessOptions): Preprocessed {
  try {
    return new Preprocessor(file, options).run();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const lines = findLineStarts(file.text).slice(1);
    return {
      text: file.text,
      lineOrigins: lines.map((_, index) => ({ file: file.name, line: index + 1 })),
      diagnostics: [{ ...error.position, severity: 'error', message: error.message }],
    };
  }
}

class Preprocessor implements ExpansionHost {
  readonly macros: MacroTable;
  private readonly file: NamedText;
  private readonly options: PreprocessOptions;
  private readonly output = new Output();
  private readonly includedOnce = new Set<string>();
  private includeLevel = 0;
  private growth = 0;

  constructor(file: NamedText, options: PreprocessOptions) {
    this.file = file;
    this.options = options;
    this.macros = createPredefinedMacros(file.name, () => this.includeLevel);
  }

  run(): Preprocessed {
    for (const [name, value] of Object.entries(this.options.defines)) {
      const macro = parseDefinition(`${name} ${value}`.replace(/[\r\n]/g, ' ').replaceAll('/**/', '\n'));
      const start = { file: this.file.name, line: 1, column: 1 };
      if (typeof macro === 'string') this.reportError(`The define \`${name}\` is not valid. ${macro}`, start);
      else this.macros.set(macro.name, macro);
    }
    this.readFile(this.file);
    return this.output.finish(byteOrderMarkOf(this.file.text));
  }

  reportError(message: string, position: Position): void {
    this.output.report('error', message, position);
  }

  charge(length: number, position: Position): void {
    this.growth += length;
    if (this.growth <= LIMITS.grownFileSize) return;

    throw new Refusal(
      `Macros and includes grow this file past ${formatMegabytes(LIMITS.grownFileSize)}, which is the limit.`,
      position,
    );
  }

  private readFile(file: NamedText): void {
    const cursor = new Cursor(file);
    const branches = new Branches((message, position) => this.reportError(message, position));
    while (!cursor.isAtEnd) {
      // In traditional mode, only a `#` in the first column starts a directive.
      if (cursor.text[cursor.at] === '#') {
        const directive = readDirective(cursor);
        const { keyword, position } = directive;
        if (conditionalRole(keyword)) branches.follow(keyword, position, () => this.testCondition(directive));
        else if (branches.isLive) this.runDirective(directive);
      } else if (branches.isLive) {
        this.readCodeLine(cursor);
      } else {
        cursor.readWithoutComments();
        cursor.readLineEnd();
      }
    }
    branches.finish();
  }

  private readCodeLine(cursor: Cursor): void {
    const start = cursor.at;
    const line = expandLine(cursor, this);
    const hasVanished = line.trim() === '' && line.length !== cursor.at - start;
    const lineEnd = cursor.readLineEnd();
    if (!hasVanished) this.addCodeLine(line, lineEnd, cursor.positionAt(start));
  }

  private addCodeLine(line: string, lineEnd: string, position: Position): void {
    const include = parseIncludeLine(line, this.options.form);
    const included = include && this.findFile(include.path, position);
    if (!included) {
      this.output.addLine(line, lineEnd, position);
      return;
    }
    if (include.comment) this.output.addLine(include.comment, lineEnd || '\n', position);
    this.enterFile(included, lineEnd, position, () => this.copyFile(included));
  }

  /** The compiler reads the file of an INCLUDE line after the preprocessor has finished. */
  private copyFile(file: NamedText): void {
    const cursor = new Cursor(file, false);
    while (!cursor.isAtEnd) {
      const position = cursor.positionAt(cursor.at);
      const line = cursor.readRestOfLine();
      const lineEnd = cursor.readLineEnd();
      if (line.startsWith('#')) {
        const message =
          'This directive is ignored, as gfortran ignores it: the file of an INCLUDE line is not preprocessed.';
        this.output.report('warning', `${message} Use \`#include\` to have it run.`, position);
      } else {
        this.addCodeLine(line, lineEnd, position);
      }
    }
  }

  private findFile(path: string, position: Position): NamedText | undefined {
    const file = this.options.findInclude(path, position.file);
    if (!file) this.output.report('warning', `The included file \`${path}\` is not in the workspace.`, position);
    return file;
  }

  private enterFile(file: NamedText, lineEnd: string, position: Position, read: () => void): void {
    if (++this.includeLevel > LIMITS.nestingDepth) {
      const message = `Includes nest more than ${LIMITS.nestingDepth} deep, which is the limit.`;
      throw new Refusal(`${message} Does \`${file.name}\` include itself?`, position);
    }
    this.charge(INCLUDE_CHARGE + file.text.length, position);
    read();
    this.output.closeLine(lineEnd || '\n');
    this.includeLevel--;
  }

  private testCondition(directive: Directive): boolean {
    const { keyword, position } = directive;
    const isDefined = (name: string): boolean => this.macros.has(name) || name === '__has_include';
    if (keyword.endsWith('def')) {
      const name = this.readMacroName(directive);
      return name !== undefined && isDefined(name) !== keyword.endsWith('ndef');
    }
    const hasInclude = (path: string): boolean => this.options.findInclude(path, position.file) !== undefined;
    const result = evaluateCondition(this.expand(directive), { isDefined, hasInclude });
    if (typeof result === 'string') this.reportError(`This \`#${keyword}\` cannot be evaluated: ${result}.`, position);
    return result === true;
  }

  private runDirective(directive: Directive): void {
    const { keyword, operand, line, lineEnd, position } = directive;
    switch (keyword) {
      case 'define':
        return this.define(directive);
      case 'undef':
        this.macros.delete(this.readMacroName(directive) ?? '');
        return;
      case 'include':
        return this.include(directive);
      case 'error':
      case 'warning':
        return this.output.report(keyword, line.trim(), position);
      case 'line':
        return this.renumber(directive);
      case 'pragma':
      case 'ident':
        if (operand.trim() === 'once') this.includedOnce.add(position.file);
        else this.output.addLine(line, lineEnd, position);
        return;
      default:
        if (keyword === '' && operand.trim() === '') return;
        // `# 12 "file"` is how a preprocessor writes `#line`.
        if (keyword === '' && /^\d/.test(operand)) return this.renumber(directive);
        this.reportError(`\`${/^#\s*\S*/.exec(line)?.[0]}\` is not a directive of the C preprocessor.`, position);
        this.output.addLine(line, lineEnd, position);
    }
  }

  private define({ operand, position }: Directive): void {
    const macro = parseDefinition(operand);
    if (typeof macro === 'string') return this.reportError(macro, position);
    const earlier = this.macros.get(macro.name);
    if (earlier && (typeof earlier === 'function' || !isSameDefinition(earlier, macro))) {
      this.output.report('warning', `Macro \`${macro.name}\` is defined again, differently.`, position);
    }
    this.macros.set(macro.name, macro);
  }

  private include(directive: Directive): void {
    const { operand, line, lineEnd, position } = directive;
    const isLiteral = /^\s*["<]/.test(operand);
    const [spelling, quoted, bracketed] =
      /^\s*(?:"([^"]+)"|<([^>]+)>)/.exec(isLiteral ? operand : this.expand(directive)) ?? [];
    const path = quoted ?? bracketed;
    if (path === undefined) this.reportError('`#include` needs a file name, as "name" or <name>.', position);
    const file = path === undefined ? undefined : this.findFile(path, position);
    if (!file) {
      // The macro that gave the name is gone from the result, so the line that stays must spell it out.
      this.output.addLine(isLiteral || !spelling ? line : `#include ${spelling.trim()}`, lineEnd, position);
    } else if (!this.includedOnce.has(file.name)) {
      this.enterFile(file, lineEnd, position, () => this.readFile(file));
    }
  }

  private renumber(directive: Directive): void {
    const { cursor, position } = directive;
    const [, number, name] = /^\s*(\d+)\s*(?:"([^"]*)")?/.exec(this.expand(directive)) ?? [];
    if (number === undefined) return this.reportError('`#line` needs a line number.', position);
    cursor.lineShift = Number(number) - cursor.positionAt(cursor.at).line;
    cursor.presumedFile = name ?? cursor.presumedFile;
  }

  private readMacroName({ keyword, operand, position }: Directive): string | undefined {
    const name = MACRO_NAME.exec(operand.trimStart())?.[0];
    if (name === undefined) this.reportError(`\`#${keyword}\` needs the name of a macro.`, position);
    return name;
  }

  private expand({ operand, cursor, position }: Directive): string {
    return expandOperand(operand, cursor, this, position);
  }
}

function readDirective(cursor: Cursor): Directive {
  const position = cursor.positionAt(cursor.at);
  const text = cursor.readWithoutComments();
  const afterHash = text.slice(1).trimStart();
  const keyword = MACRO_NAME.exec(afterHash)?.[0] ?? '';
  const operand = afterHash.slice(keyword.length);
  return { keyword, operand, line: text.replaceAll('\n', ' '), lineEnd: cursor.readLineEnd(), position, cursor };
}

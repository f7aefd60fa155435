import { InvalidArgumentError, Option, type Command } from 'commander';
import { addPluginFlag, type PluginFlags } from './plugin-files.ts';

/** A `--step` with the flags that follow it. */
export interface StepFlags {
  readonly id: string;
  readonly options: (readonly [name: string, value: string])[];
  readonly routines: string[];
  trust?: true;
  reachedOnly?: true;
}

export interface WorkspaceFlags extends PluginFlags {
  readonly config?: string;
  readonly step?: readonly StepFlags[];
  readonly seed?: string[];
  readonly disable?: string[];
  readonly block?: string[];
  readonly ignore?: string[];
  readonly define?: readonly string[];
  readonly include?: readonly string[];
  readonly preprocess?: boolean;
  readonly style?: 'conservative' | 'regenerate';
  readonly width?: number;
  readonly out?: string;
}

/** Gathers a flag that may be given several times. */
export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

/** The PATHs and flags from which `readInputs` makes a workspace. */
export function addWorkspaceFlags(command: Command): Command {
  const steps: StepFlags[] = [];
  function findLastStep(): StepFlags {
    const step = steps.at(-1);
    if (!step) throw new InvalidArgumentError('It must follow a --step.');
    return step;
  }

  command
    .argument('<path...>', 'a source file, a folder, a zip, a saved workspace, a permalink, or - for standard input')
    .option('--config <file>', 'a workspace without its files, as JSON or YAML')
    .option('--step <id>', 'add a step to the pipeline; `refort steps` lists them', (id) => {
      steps.push({ id, options: [], routines: [] });
      return steps;
    })
    .option('--option <name=value>', 'an option of the last --step: factor=4, names=a,b or map.old=new', (setting) => {
      findLastStep().options.push(splitSetting(setting, 'true'));
    })
    .option('--routine <name>', 'limit the last --step to this program unit', (name) => {
      findLastStep().routines.push(name);
    })
    .option('--trust', 'let the last --step take missing files and procedures as harmless', () => {
      findLastStep().trust = true;
    })
    .option('--reached-only', "limit the last --step to what the graph's seeds reach", () => {
      findLastStep().reachedOnly = true;
    })
    .option('--seed <name>', 'grow the graph from this procedure, module or file', collect)
    .option('--disable <pattern>', 'leave these out of the graph', collect)
    .option('--block <pattern>', 'show these in the graph, but do not follow them', collect)
    .option('--ignore <pattern>', 'let no step touch these', collect);
  return addPreprocessorFlags(addPluginFlag(command))
    .addOption(new Option('--style <style>', 'how to print the code').choices(['conservative', 'regenerate']))
    .option('--width <columns>', 'the longest line to write', parseWholeNumber);
}

export function addPreprocessorFlags(command: Command): Command {
  return command
    .option('-D, --define <name[=value]>', 'define a macro, and run the C preprocessor first', collect)
    .option('--preprocess', 'run the C preprocessor first, even with no -D')
    .option('-I, --include <folder>', 'look for included files here too', collect);
}

export function splitSetting(setting: string, valueIfAbsent: string): [name: string, value: string] {
  const equals = setting.indexOf('=');
  return equals < 0 ? [setting, valueIfAbsent] : [setting.slice(0, equals), setting.slice(equals + 1)];
}

export function parseWholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

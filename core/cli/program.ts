import { Command } from 'commander';
import { adaptToAddressLimit } from '../project/address-limit.ts';
import { describeFailure } from '../project/file-errors.ts';
import { COMMANDS } from './command-list.ts';
import { Interrupted } from './foreground.ts';

/** Only the command that `args` name is loaded. The others are there to be listed and suggested. */
async function addCommands(program: Command, args: readonly string[]): Promise<void> {
  const [first, second] = args.filter((arg) => !arg.startsWith('-'));
  const named = first === 'help' ? second : first;
  for (const { name, operands, summary, load } of COMMANDS) {
    if (name === named) {
      adaptToAddressLimit();
      (await load())(program);
    } else program.command(`${name} ${operands}`).description(summary).option('--json');
  }
}

export async function runProgram(
  args: readonly string[],
  { version, description }: { readonly version: string; readonly description: string },
): Promise<void> {
  const program = new Command('selvage')
    .description(description)
    .version(version)
    // Commander puts its suggestion on a second line.
    .configureOutput({
      outputError: (text, write) => write(`${text.trim().replace(/\n/g, ' ')}\n`),
    });
  try {
    await addCommands(program, args);
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    const isInterrupted = error instanceof Interrupted;
    console.error(isInterrupted ? error.message : `error: ${describeFailure(error)}`);
    if (process.env.SELVAGE_DEBUG) console.error(error);
    process.exitCode = isInterrupted ? error.exitCode : 1;
  }
}

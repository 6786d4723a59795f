// The entry of the command line. It imports little, so that each run loads only what it uses.
import { readFileSync } from 'node:fs';

const manifest = readFileSync(new URL(import.meta.resolve('selvage/package.json')), 'utf8');
const { version, description } = JSON.parse(manifest) as { version: string; description: string };
const args = process.argv.slice(2);

// A reader that has seen enough, such as `head`, is no reason to stop the work.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 1;
  });
}

if (args[0] === '--version') console.log(version);
else {
  const { runProgram } = await import('./program.ts');
  await runProgram(args, { version, description });
}

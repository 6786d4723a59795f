import { test } from 'vitest';
import { useShippedApp } from './shipped-app.ts';
import { runWholeJob } from './whole-job.ts';

const inApp = useShippedApp();

test("the desktop app's files run the whole job under Node, and serve the window", () =>
  runWholeJob([process.execPath, inApp('dist/core/cli/main.js')]));

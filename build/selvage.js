#!/usr/bin/env node
// The installed `selvage` command. better-sqlite3 crashes on a Node older than this.
import { runOnNewEnoughNode } from './relaunch.js';

await runOnNewEnoughNode(new URL('../dist/core/cli/main.js', import.meta.url), [22, 12]);

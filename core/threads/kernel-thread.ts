import { workerData } from 'node:worker_threads';
import { joinWorkspace, type WorkspaceInvitation } from '../kernels/workspace.ts';

joinWorkspace(workerData as WorkspaceInvitation);

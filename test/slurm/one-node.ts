// A Slurm of one node, with its key, settings and state in one folder.
import { randomBytes } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { type Daemons, listeningAddresses, run, until } from './daemons.ts';

export const SLURM_ADDRESSES = ['127.0.0.1:6817', '127.0.0.1:6818'];

function configuration(folder: string): string {
  return `
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
# cred_expire is also how long a requeued job waits.
AuthInfo=socket=${folder}/munge.socket,cred_expire=10
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=2,batch_sched_delay=0
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=main Nodes=localhost Default=YES State=UP
PartitionName=other Nodes=localhost State=UP
`;
}

/** From here on, Slurm's commands in this process and its children go to this cluster. */
export async function startSlurm(daemons: Daemons, folder: string): Promise<void> {
  const at = (name: string) => path.join(folder, name);
  for (const name of Object.keys(process.env)) {
    if (/^(SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name)) Reflect.deleteProperty(process.env, name);
  }
  process.env.SLURM_CONF = at('slurm.conf');
  chmodSync(folder, 0o755);
  for (const name of ['state', 'spool']) mkdirSync(at(name));
  writeFileSync(at('slurm.conf'), configuration(folder));
  writeFileSync(at('munge.key'), randomBytes(128), { mode: 0o600 });
  const files = ['key', 'pid', 'seed'].map((kind) => `--${kind}-file=${at(`munge.${kind}`)}`);
  const munged = ['munged', '--foreground', `--socket=${at('munge.socket')}`, ...files];
  await daemons.start(at('munged.log'), munged, () => existsSync(at('munge.socket')));
  for (const [index, name] of ['slurmctld', 'slurmd'].entries()) {
    await daemons.start(at(`${name}.log`), [name, '-D'], () => listeningAddresses().length > index);
  }
  await until('the node', () => run('sinfo', '--noheader', '--format=%t') === 'idle', 60);
}

/** A field of squeue's for a job, or for each task of an array, whether or not it has ended. */
export function jobField(id: string, field: string): string[] {
  const args = ['--noheader', '--array', '--states=all', '--sort=i', `--Format=${field}:200`];
  return run('squeue', ...args, `--jobs=${id}`)
    .split('\n')
    .map((line) => line.trim());
}

export function queueEmpties(): Promise<unknown> {
  return until('the queue to empty', () => run('squeue', '--noheader') === '');
}

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { SMTPServer } from 'smtp-server';
import { vi } from 'vitest';
import { startEmbedded } from '../../apps/api/dist/platform/database/embedded.js';
import { IS_LONG } from '../support/long.js';
import { operate, ready, stop } from '../support/processes.js';
import { sqlOn, temporaryFolder } from '../support/server.js';
import { startRelay } from './relay.js';

export const SOLVER_MB = 48;
const portOf = (url) => Number(new URL(url).port);

function childrenOf(pid) {
  if (process.platform !== 'linux') return execFileSync('pgrep', ['-P', pid], { encoding: 'utf8' }).match(/\d+/g);
  const parentOf = (other) => {
    try {
      return /^PPid:\s+(\d+)/m.exec(fs.readFileSync(`/proc/${other}/status`, 'utf8'))[1];
    } catch {
      return undefined;
    }
  };
  return fs.readdirSync('/proc').filter((other) => parentOf(other) === pid);
}

/** Two servers behind a balancer, two workers, a PostgreSQL that writes to disk, and a mail server, all on loopback. */
export class Installation {
  folder = temporaryFolder();
  processes = { serve: [], worker: [] };
  mail = { isDown: false, refused: 0, recipients: [] };

  async start() {
    const { mail, processes } = this;
    let turn = 0;
    this.database = await startEmbedded(this.folder);
    this.toDatabase = await startRelay(() => portOf(this.database.url));
    this.balancer = await startRelay(() => portOf(processes.serve[turn++ % 2].url));
    this.url = `http://127.0.0.1:${this.balancer.port}`;
    this.smtp = new SMTPServer({
      authOptional: true,
      disableReverseLookup: true,
      disabledCommands: ['STARTTLS'],
      onConnect: (_, done) => done(mail.isDown ? (mail.refused++, new Error('Down')) : undefined),
      onData: (stream, { envelope }, done) =>
        stream.resume().on('end', () => (mail.recipients.push(envelope.rcptTo[0].address), done())),
    }).on('error', () => undefined);
    await once(this.smtp.listen(0, '127.0.0.1'), 'listening');
    await Promise.all(
      ['serve', 'worker'].flatMap((command) => [0, 1].map((which) => this.startProcess(command, which))),
    );
  }

  async startProcess(command, which) {
    const run = operate([command], {
      DATABASE_URL: Object.assign(new URL(this.database.url), { port: this.toDatabase.port }).href,
      SMTP_URL: `smtp://127.0.0.1:${this.smtp.server.address().port}`,
      CHAINPLAN_URL: this.url,
      CHAINPLAN_RATE_LIMIT: '1000000',
      CHAINPLAN_SOLVES: command === 'serve' ? '0' : '3',
      CHAINPLAN_SOLVER_MB: String(SOLVER_MB),
      // Each process would start a thread for the one wide dataset.
      ...(!IS_LONG && { CHAINPLAN_LARGE_CHAIN: '1000000' }),
    });
    this.processes[command][which] = await ready(run);
  }

  async killAndRestart(command, which) {
    const { child, ended } = this.processes[command][which];
    child.kill('SIGKILL');
    await ended;
    await this.startProcess(command, which);
  }

  /** All of its processes at once. It starts again by itself. */
  async killDatabase() {
    const postmaster = fs.readFileSync(path.join(this.folder, 'postgres/data/postmaster.pid'), 'utf8').split('\n')[0];
    process.kill(Number(postmaster), 'SIGSTOP');
    for (const pid of [...childrenOf(postmaster), postmaster]) process.kill(Number(pid), 'SIGKILL');
    await vi.waitFor(() => this.sql('SELECT 1'), { timeout: 60_000, interval: 200 });
  }

  sql(statement, ...values) {
    return sqlOn(this.database.url, statement, ...values);
  }

  get all() {
    return Object.values(this.processes).flat();
  }

  async stop() {
    await Promise.all(this.all.map((run) => (run.child.kill('SIGCONT'), stop(run))));
    for (const relay of [this.balancer, this.toDatabase]) relay.stop();
    this.smtp.close();
    await this.database.stop();
    fs.rmSync(this.folder, { recursive: true });
  }
}

// The entry of the threads that work beside the one that answers requests. Each has database connections of its own,
// so no row passes that one. It loads the rest once it has given way, and only as its tasks need it.
import { workerData } from 'node:worker_threads';
import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import type { FileTask } from '../../platform/app/in-thread.js';
import type { Operation } from '../../platform/graphql/operation.js';
import type { JobTask } from '../../platform/queue/long-job.js';
import { takeTasks, workBesideServer } from '../../platform/threads/parent.js';

const port = workBesideServer();
const { appInThread, whileListening } = await import('./thread-app.js');
const app = appInThread(workerData);
let schema: GraphQLSchema | undefined;

takeTasks(port, {
  file: async (task: FileTask) => (await import('./file-work.js')).workOnFiles(app, task),
  async operation(operation: Operation) {
    schema ??= (await import('./schema.js')).createSchema();
    return (await import('../../platform/graphql/operation.js')).executeOperation(app, schema, operation);
  },
  async job(task: JobTask, stopping) {
    const { goOnWithJob } = await import('./jobs.js');
    return whileListening(app, (listening) => goOnWithJob(listening, task, stopping));
  },
});
